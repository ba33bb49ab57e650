"""Streams and callback buffers in takes."""

import subprocess
import unittest

from rendering import BUILD, RATE, encode_wav, figure, np
from take_case import GAMES, TakeCase

DOPPLER = 1 / (1 - 0.1)  # of the game's stream, which comes at a tenth of the speed of sound
EDGE = 100  # frames around a start or an end, in which the resampler rings
SOUND = {"file": "a.wav"}


class TakeStreams(TakeCase):
    def tune(self, *changes):
        done = self.earshot("render", "take.json", "-o", "out.wav", *(f"--set={change}" for change in changes))
        return self.read("out.wav")[:, 0], done.stderr

    def messages_at_double_speed(self, *later_calls, status=0):
        """For a source that starts with a queue of 0.2 s."""
        self.write("a.wav", encode_wav(np.full(RATE // 5, 0.5)))
        calls = [{"do": "create"}, {"do": "queue", "sounds": [SOUND]}, {"do": "play"}, *later_calls]
        calls = [{"at": 0, "source": "a", **call} for call in calls]
        return self.messages({"calls": [*calls, {"at": 0.5}], "defaults": {"pitch": 2}}, status=status)

    def test_a_suspension_begins_at_its_own_frame_in_any_block(self):
        self.write("a.wav", encode_wav(np.full(RATE, 0.5)))
        calls = [{"at": 0, "source": "a", **call}
                 for call in ({"do": "create"}, {"do": "queue", "sounds": [SOUND]}, {"do": "play"})]
        calls += [{"at": {"frame": 256}, "world": True, "do": "suspend", "after": {"frame": 4800}}, {"at": 0.2}]
        self.write("take.json", {"calls": calls})
        for block in (256, 997, 8192):
            self.assertEqual(np.flatnonzero(self.render("take.json", "--block", block)[:, 0])[-1] + 1, 256 + 4800)

    def assert_is_the_sine(self, got, speed, first=0):
        """`got` is the game's sine from its frame `first` on. A gap or a skip would leave an error near 0.25."""
        sine = 0.25 * np.sin(2 * np.pi * 441 * (first + speed * np.arange(len(got))) / RATE)
        self.assertLess(np.abs(got - sine)[EDGE:-EDGE].max(), 1e-3)

    def test_a_callback_buffer_may_be_unqueued(self):
        self.assert_renders_as("take.json", self.save("callback"))

    def test_a_callback_buffer_whose_stop_is_on_its_way_gives_the_same_bits(self):
        self.assert_renders_as("take.json", self.save("callback", "delayed"))

    def test_a_slower_stream_plays_on(self):
        self.assert_renders_as("take.json", self.save("stream"))
        for change, speed in [("world.doppler_factor=0", 1), ("defaults.pitch=0.5", DOPPLER / 2),
                              ("listener.velocity=[0,0,68.66]", DOPPLER * 0.8),
                              ("world.speed_of_sound=686.6", 1 / 0.95)]:
            with self.subTest(change):
                got, messages = self.tune(change)
                self.assert_is_the_sine(got, speed)
                self.assertNotIn("warning", messages)

    def test_a_faster_stream_plays_on_until_its_sound_runs_out(self):
        self.save("stream")
        saved_frames = (self.folder / "take.calls.jsonl").read_text().count('"do":"queue"') * 960
        end = int(saved_frames / (DOPPLER * 1.25))
        got, messages = self.tune("sources.source1.pitch=1.25")
        self.assert_is_the_sine(got[:end], DOPPLER * 1.25)
        self.assertFalse(got[end + EDGE:].any())
        self.assertAlmostEqual(float(messages.split("saved sound runs out at ")[1].split()[0]), end / RATE, delta=0.02)

    def test_a_tuned_stream_has_the_same_bits_in_any_block_and_in_its_stem(self):
        self.save("stream")
        self.edit(world={"doppler_factor": 0})
        self.assert_same_bits_in_any_block_and_instruction_set(self.scene())
        mix = self.render("take.json", "--stems", "stems")
        self.assertTrue(np.array_equal(self.read("stems/source1.wav"), mix))

    def test_a_tuned_stream_resumes_where_it_was_paused(self):
        self.save("stream", "pause")
        got, _ = self.tune("world.doppler_factor=0")
        self.assert_is_the_sine(got[:RATE], 1)
        self.assertFalse(got[RATE + EDGE:RATE * 11 // 10].any())
        self.assert_is_the_sine(got[RATE * 11 // 10:], 1, first=RATE)

    def test_a_tuned_stream_reaches_the_loop_that_the_game_left_it(self):
        self.save("stream", "loop")
        end = (self.folder / "take.calls.jsonl").read_text().count('"do":"queue"') * 960
        got, _ = self.tune("world.doppler_factor=0")
        self.assert_is_the_sine(got[:end], 1)
        loop = 3 * 960
        np.testing.assert_allclose(got[end:], np.resize(got[end - loop:end], len(got) - end), atol=1e-6)

    def test_a_delay_leaves_no_gap(self):
        self.save("stream", "hitch")
        got, _ = self.tune("world.distance_delay=true", "defaults.position=[0,0,-68.66]", "defaults.rolloff_factor=0")
        self.assert_is_the_sine(got[RATE // 5:RATE * 6 // 5], 1)

    def test_tuning_that_leaves_the_speed_keeps_the_bits_and_the_games_own_gap(self):
        heard = self.save("stream", "hitch")
        self.assertFalse(heard[RATE * 107 // 100:RATE * 11 // 10].any())
        got, messages = self.tune("world.doppler_factor=0", "defaults.pitch=1")
        self.assertTrue(np.array_equal(got, heard))
        self.assertNotIn("warning", messages)

    def test_a_callback_buffer_that_runs_out_gets_the_warning(self):
        self.save("callback")
        self.assertIn("saved sound runs out", self.tune("defaults.pitch=2")[1])

    def test_a_whole_sound_that_ends_sooner_on_a_streams_source_gets_no_warning(self):
        """The queue is stopped half-way, and then the source plays a whole sound."""
        self.assertEqual(self.messages_at_double_speed(
            {"at": 0.05, "do": "queue", "sounds": [SOUND]}, {"at": 0.1, "do": "stop"},
            {"at": 0.1, "do": "load", "sounds": [SOUND]}, {"at": 0.1, "do": "play"}), "")

    def test_a_stream_that_is_overwritten_gets_a_warning(self):
        overwrite = {"at": 0.05, "do": "overwrite", "sounds": [{**SOUND, "part": [0, 10]}], "frames": 9590}
        self.assertIn("may skip or repeat", self.messages_at_double_speed(overwrite))
        self.assertIn("from 0 to 9590", self.messages_at_double_speed({**overwrite, "frames": 9591}, status=2))

    def test_memory_does_not_grow_with_a_stream(self):
        """The saver forgets buffers 8,192 at a time, so it remembers about as many after both counts."""
        counts, saving, rendering = [9000, 25000], [], []
        for count in counts:
            saving.append(int(self.launch(GAMES, "long_stream", count, options=["--force"]).stdout))
            command = [GAMES, "peak_memory", BUILD / "earshot", "render", "take.json", "--threads", "1", "-o", "a.wav"]
            done = subprocess.run(command, cwd=self.folder, capture_output=True, check=True,
                                  env={"LD_LIBRARY_PATH": BUILD / "lib"})
            rendering.append(int(done.stdout.split()[-1]))
        self.assertLess(figure("bytes a buffer, saving", np.diff(saving)[0] / np.diff(counts)[0]), 60)
        # The first half a million calls are held, at 40 bytes each. A buffer has three.
        self.assertLess(figure("bytes a buffer, rendering", np.diff(rendering)[0] / np.diff(counts)[0]), 400)

    def test_a_game_that_outruns_the_saver_waits_for_it(self):
        """The log holds 32,768 changes of about 100 bytes at most. The game makes twelve times as many."""
        self.assertLess(figure("MB more", int(self.launch(GAMES, "flood").stdout) / 1e6), 6)


if __name__ == "__main__":
    unittest.main()
