"""Playing and recording on a JACK server of the test's own."""

import re
import shutil
import unittest

from live_rig import EARSHOT, QUIET, OnJack, read_floats


class Jack(OnJack):
    def client(self, name):
        """Another program, with two ports in each direction."""
        process = self.start(shutil.which("jack_thru") or "jack_thru_client", name, **QUIET)
        self.until(lambda: f"{name}:output_2" in self.jack_lsp(), f"{name} has its ports")
        return process

    def test_play_goes_on_with_the_users_connections_when_the_period_changes(self):
        self.start_server()
        play = self.earshot("play", "s.json")
        self.until_connected("system:playback_2", "Earshot:outport 1")
        record = self.earshot("record", "in.wav", "--device", "Earshot")
        self.until_grown("in.wav")
        self.must("jack_connect", "Earshot:outport 0", "system:playback_2")
        self.until_grown("in.wav")
        self.assert_ends_on_request(record)
        for period in [4096, 256]:
            self.must("jack_bufsize", str(period))
            self.until_connected("system:playback_2", "Earshot:outport 0")
            self.until_connected("system:playback_2", "Earshot:outport 1")
            record = self.earshot("record", f"{period}.wav", "--device", "Earshot")

            def has_whole_periods(period=period):
                """A dropout would leave runs of zeros, where the sine has only single ones."""
                left = read_floats(self.folder / f"{period}.wav")[-2 * period:, 0]
                return len(left) == 2 * period and abs(left).max() > 0.3 and (abs(left[1:]) + abs(left[:-1])).all()

            self.until(has_whole_periods, f"the sine is whole at a period of {period}")
            self.assert_ends_on_request(record)
        self.assert_ends_on_request(play)

    def test_record_goes_on_when_the_period_changes_and_counts_the_gap(self):
        self.start_server()
        record = self.earshot("record", "in.wav")
        self.until_grown("in.wav")
        self.must("jack_bufsize", "2048")
        self.until_grown("in.wav", 4 * 48000)
        self.assert_ends_on_request(record, "so the input has gaps")

    def test_each_client_has_its_own_ports_whatever_its_name(self):
        self.start_server()
        for name in ["Interface (3rd Gen)", "system-eq"]:
            self.client(name)
        devices = ["*  0  system (jack, 2 channels, 48000 Hz)",
                   "   1  Interface (3rd Gen) (jack, 2 channels, 48000 Hz)",
                   "   2  system-eq (jack, 2 channels, 48000 Hz)"]
        self.assertEqual(self.must(EARSHOT, "devices"), ["outputs:", *devices, "inputs:", *devices])
        self.earshot("play", "s.json", "--device", "3rd Gen")
        self.until_connected("Interface (3rd Gen):input_2", "Earshot:outport 1")
        self.assertEqual(self.connections("Earshot:outport 0"), ["Interface (3rd Gen):input_1"])

    def test_a_client_that_ends_is_a_lost_device(self):
        self.start_server()
        client = self.client("effects")
        play = self.earshot("play", "s.json", "--device", "effects")
        self.until_connected("effects:input_2", "Earshot:outport 1")
        record = self.earshot("record", "in.wav", "--device", "effects")
        game = self.game().do("open effects", "loop noise.f32")
        self.until_grown("in.wav")
        client.terminate()
        for command in [play, record]:
            self.assert_ends(command, 3, "the device `effects` has gone away")
        self.until(lambda: not game.get("connected"), "the game's device is lost")

    def test_another_program_is_recorded_only_by_name(self):
        self.start_server("-C", "0")
        self.start("jack_metro", "-b", "600", "-D", "20", "-n", "clicks (left", **QUIET)
        self.until(lambda: "clicks" in self.jack_lsp(), "the other program plays")
        self.assert_ends(self.earshot("record", "in.wav", "--duration", "0.3"), 3, "there is no input hardware")
        self.assert_ends(self.earshot("record", "in.wav", "--duration", "0.3", "--device", "clicks"), 0)
        self.assertTrue(read_floats(self.folder / "in.wav").any())

    def test_latency_is_the_ports_and_the_rings(self):
        self.start_server("-p", "4096")
        game = self.game().do("open", "loop noise.f32")
        port = int(re.search(r"playback latency = \[ \d+ (\d+)", self.jack_lsp("-l", "system:playback_1"))[1])
        self.assertGreater(port, 0)
        # At its fullest, the ring has three periods, and the mixer a block of 256 frames.
        self.until(lambda: round(game.get("latency") * 48000 / 1e9) == port + 3 * 4096 + 256, "the latency is that")

    def test_a_game_outlives_its_server(self):
        self.start_server()
        game = self.game().do("open", "loop noise.f32")
        self.until_connected("system:playback_2", "Earshot:outport 1")
        self.server.terminate()
        self.until(lambda: not game.get("connected"), "the device is lost")
        self.server.wait()
        self.start_server()
        game.do("reopen")
        self.until_connected("system:playback_2", "Earshot:outport 1")
        game.leave()


unittest.main()
