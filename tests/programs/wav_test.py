"""`wav:` devices keep all that was played, whatever a program does with its devices."""

import unittest

import numpy as np
from live_rig import Live, noise, read_floats, sounding


class WavDevices(Live):
    def setUp(self):
        super().setUp()
        for seed in (1, 2):
            noise(seed).tofile(self.folder / f"{seed}.f32")

    def player(self, **variables):
        return self.game(EARSHOT_DEVICE="wav:out.wav", **variables)

    def assert_files(self, expected):
        """`expected` gives the seeds of the noises in each WAV file."""
        self.assertEqual({str(path.relative_to(self.folder)) for path in self.folder.rglob("*.wav")}, set(expected))
        for name, seeds in expected.items():
            np.testing.assert_array_equal(sounding(read_floats(self.folder / name)), np.vstack([*map(noise, seeds)]))

    def test_a_change_of_format_goes_on_in_the_next_file(self):
        game = self.player().do("open").play_through("1.f32")
        game.do("reset 44100", "reset 48000").play_through("2.f32").leave()
        self.assert_files({"out.wav": [1], "out-2.wav": [2]})

    def test_a_reset_or_reopening_in_the_same_format_keeps_the_file(self):
        game = self.player().do("open").play_through("1.f32")
        game.do("reset 48000", "reopen").play_through("2.f32").leave()
        self.assert_files({"out.wav": [1, 2]})

    def test_a_device_that_plays_nothing_takes_no_file(self):
        game = self.player().do("probe", "open")
        self.until(lambda: game.get("clock") > 0, "silence is written")
        game.do("close", "open", "probe").play_through("1.f32").do("probe", "close", "probe")
        self.assert_files({"out.wav": [1]})

    def test_a_second_opening_has_the_next_free_number(self):
        noise(3).tofile(self.folder / "out-2.wav")
        self.player().do("open").play_through("1.f32").do("close", "open").play_through("2.f32").leave()
        self.assert_files({"out.wav": [1], "out-2.wav": [3], "out-3.wav": [2]})

    def test_two_devices_at_once_have_a_file_each(self):
        self.player().do("open").play_through("1.f32").do("open").play_through("2.f32").leave()
        self.assert_files({"out.wav": [1], "out-2.wav": [2]})

    def test_two_processes_at_once_have_a_file_each(self):
        first = self.player().do("open")
        self.player().do("open").play_through("2.f32").leave()
        first.play_through("1.f32").leave()
        self.assert_files({"out.wav": [1], "out-2.wav": [2]})

    def test_a_later_run_replaces_the_file_but_a_later_process_of_a_launch_does_not(self):
        self.player().do("open").play_through("2.f32").leave()
        self.player().do("open").play_through("1.f32").leave()
        self.player(EARSHOT_KEEP_WAV="1").do("open").play_through("2.f32").leave()
        self.assert_files({"out.wav": [1], "out-2.wav": [2]})

    def test_the_path_does_not_follow_the_working_directory(self):
        (self.folder / "data").mkdir()
        game = self.player().do("cd data", "open").play_through("../1.f32")
        game.do("reset 44100", "reset 48000").play_through("../2.f32").leave()
        self.assert_files({"out.wav": [1], "out-2.wav": [2]})


unittest.main()
