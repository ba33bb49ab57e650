"""How the direct back end behaves on a desktop's sound server. The argument is PulseAudio or PipeWire."""

import os
import pty
import subprocess
import time
import unittest

from live_rig import EARSHOT, OnPipeWire, OnPulseAudio

ALC_SURROUND_5_1_SOFT = 0x1504


class Desktop:
    def playing_game(self, opening="open", name="game", **variables):
        return self.game(name, **variables).do(opening, "loop noise.f32")

    def until_shown(self, program, field, value, kind="sink-inputs"):
        self.until(lambda: self.stream(program, kind).get(field) == value, f"{field} of {program} is {value}")

    def move(self, program, kind, device):
        """WirePlumber drops a move that comes just as it links the stream, so this asks until it has happened."""
        streams = {"sink": "sink-input", "source": "source-output"}[kind]
        numbers = {line.split()[1]: line.split()[0] for line in self.pactl("list", "short", f"{kind}s").splitlines()}

        def has_moved():
            self.pactl(f"move-{streams}", self.stream(program, f"{streams}s")["index"], device)
            return self.stream(program, f"{streams}s")[kind.title()] == numbers[device]

        self.until(has_moved, f"{program} is on {device}")

    def until_remembered(self, text):
        """PulseAudio remembers at once. WirePlumber does so a little later, and then writes it down."""
        if isinstance(self, OnPipeWire):
            state = self.folder / ".local/state/wireplumber"
            self.until(lambda: any(text in path.read_text() for path in state.glob("*stream*") if not path.suffix),
                       f"{text} is remembered")

    def test_a_suspended_sink_is_outlived(self):
        game = self.playing_game()
        play = self.earshot("play", "s.json")
        record = self.earshot("record", "in.wav", "--device", "headphones.monitor")
        self.until_shown("earshot", "Corked", "no")
        self.until_grown("in.wav")
        self.until(lambda: game.get("clock") > 2e8, "the game plays")
        self.pactl("suspend-sink", "headphones", "1")
        time.sleep(5)  # longer than a device may give no sign of life
        self.pactl("suspend-sink", "headphones", "0")
        clock = game.get("clock")
        self.until(lambda: game.get("clock") > clock + 2e8 or not game.get("connected"), "the game plays on")
        self.assertEqual((game.get("connected"), game.get("playing")), (1, 1))
        # A suspension can silence the monitor of a PipeWire 0.3 sink for good, even between pacat and parec.
        if not isinstance(self, OnPipeWire):
            game.leave()
            self.until_heard("headphones")
        self.until_grown("in.wav")
        self.assert_ends_on_request(play)
        self.assert_ends_on_request(record)

    def test_pulse_sink_chooses_the_default_and_its_speakers(self):
        game = self.playing_game(PULSE_SINK="cinema")
        self.assertEqual(game.get("mode"), ALC_SURROUND_5_1_SOFT)
        self.until_heard("cinema")
        self.assertIn("*  0  other (pulse, 2 channels, 48000 Hz)", self.must(EARSHOT, "devices", PULSE_SINK="other"))
        self.earshot("play", "s.json", PULSE_SINK="other")
        self.until_heard("other")

    def test_a_moved_program_returns_to_its_sink_with_its_speakers(self):
        game = self.playing_game("open-listed")
        self.until_shown("game", "Corked", "no")
        self.move("game", "sink", "cinema")
        self.until_heard("cinema")
        self.until_remembered("cinema")
        game.leave()
        for opening in ["open", "open-listed"]:
            game = self.playing_game(opening)
            self.until_heard("cinema")
            # WirePlumber 0.4 at times links a stream to the default sink, and only then to the remembered one.
            if not isinstance(self, OnPipeWire):
                self.assertEqual(game.get("mode"), ALC_SURROUND_5_1_SOFT)
            game.leave()

    def test_muting_one_program_leaves_another_alone(self):
        game = self.playing_game()
        self.until_shown("game", "Corked", "no")
        self.assertEqual(self.stream("game")["application.name"], '"game"')
        self.pactl("set-sink-input-mute", self.stream("game")["index"], "1")
        self.until_remembered("true")
        game.leave()
        self.playing_game()
        self.until_shown("game", "Mute", "yes")
        self.playing_game(name="radio")
        self.until_heard("headphones")
        self.assertEqual(self.stream("radio")["Mute"], "no")

    def test_a_named_device_that_goes_is_lost_and_the_default_is_replaced(self):
        self.set_default("sink", "other")
        self.set_default("source", "other.monitor")
        named, default = self.playing_game(EARSHOT_DEVICE="other"), self.playing_game()
        commands = [self.earshot("play", "s.json", "--device", "other"), self.earshot("record", "default.wav"),
                    self.earshot("record", "named.wav", "--device", "other.monitor")]
        self.until_shown("earshot", "Corked", "no")
        self.until_grown("default.wav")
        self.until_grown("named.wav")
        self.pactl("unload-module", self.modules["other"])
        for command in commands:
            self.assert_ends(command, 3, "has gone away")
        self.until(lambda: not named.get("connected"), "the named device is lost")
        self.set_default("sink", "headphones")
        self.until_heard("headphones")
        self.assertEqual(default.get("connected"), 1)

    def test_record_says_when_the_user_moves_it(self):
        record = self.earshot("record", "in.wav", PULSE_SOURCE="other.monitor")
        self.until_grown("in.wav")
        self.move("earshot", "source", "headphones.monitor")
        self.playing_game()
        self.until(lambda: any((self.folder / "in.wav").read_bytes()[-4000:]), "the other input is recorded")
        self.until_grown("in.wav")
        self.assert_ends_on_request(record, "the input was moved to `headphones.monitor`")

    def test_a_paused_device_and_a_stopped_microphone_are_corked(self):
        game = self.playing_game().do("open-microphone")
        self.until_shown("game", "Corked", "yes", "source-outputs")
        for _ in range(2):
            game.do("resume", "start-microphone")
            self.until_heard("headphones")
            self.until(lambda: game.get("captured") > 0, "input comes")
            game.do("pause", "stop-microphone")
            self.until_shown("game", "Corked", "yes")
            self.until_shown("game", "Corked", "yes", "source-outputs")

    def test_play_is_corked_while_it_is_paused(self):
        keys, terminal = pty.openpty()
        self.addCleanup(os.close, keys)
        self.start("setsid", "--ctty", EARSHOT, "play", "s.json", stdin=terminal, stderr=subprocess.DEVNULL)
        os.close(terminal)
        self.until_heard("headphones")
        os.write(keys, b" ")
        self.until_shown("earshot", "Corked", "yes")
        os.write(keys, b" ")
        self.until_heard("headphones")

    def test_latency_is_the_servers(self):
        game = self.playing_game(PULSE_LATENCY_MSEC="600")
        # The server's buffer empties by a half or so before it asks for more.
        for query in ["latency", "source-latency"]:
            self.until(lambda query=query: 0.3 < game.get(query) / 1e9 < 0.9, f"{query} is near 0.6 s")


class PulseAudio(Desktop, OnPulseAudio):
    def test_a_device_closes_while_its_sink_is_suspended(self):
        """Not on PipeWire, which takes a suspended sink's sound all the same."""
        self.pactl("suspend-sink", "headphones", "1")
        game = self.playing_game()
        self.until_shown("game", "Corked", "no")
        clocks = []
        self.until(lambda: clocks.append(game.get("clock")) or clocks[-3:-1] == clocks[-1:] * 2, "the mixer waits")
        game.leave()


class PipeWire(Desktop, OnPipeWire):
    pass


unittest.main()
