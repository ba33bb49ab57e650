"""The names of a take's sounds: saving anew keeps them, and a failed golden uses them."""

import os
import shutil
import unittest

from rendering import BUILD, np
from take_case import TakeCase

GAME = BUILD / "tests/measured/pooling_game"
SILENCE = 1000  # frames, at the start of each of the game's streams


class KeptNames(TakeCase):
    def play(self, *sounds, rolloff=0.5):
        self.launch(GAME, *sounds, options=["--force"], env={**os.environ, "ROLLOFF": str(rolloff)})

    def files(self, pattern="*"):
        return sorted(f"take.sounds/{path.name}" for path in (self.folder / "take.sounds").glob(pattern))

    def verify(self, *options, status=0):
        done = self.earshot("verify", "take.json", *options, status=status)
        return done.stdout.decode() + done.stderr

    def frames_heard(self, name, scene="take.json"):
        """The first frame of the sound's noise, and how long that lasts."""
        heard = np.flatnonzero(self.render(scene, "--solo", name))
        return heard[0], heard[-1] + 1 - heard[0]

    def test_a_failure_names_the_sound_and_both_values(self):
        self.play("b1")
        engine = {"file": self.files()[0]}
        self.play("b2", "b1", "b3")
        self.verify("--update")
        self.edit(sounds={"engine": {**engine, "set": {"rolloff_factor": 1.2}}})
        self.assertIn('\n  sound "engine": rolloff_factor was 0.5, is 1.2\n  the scene changed', self.verify(status=1))
        self.edit(sounds={"engine": engine})
        self.verify("--update")
        self.play("b2", "b1", "b3", rolloff=2)
        failure = self.verify("--report", "r.html", status=1)
        self.assertIn('\n  sound "engine": rolloff_factor was 0.5, is 2\n', failure)
        self.assertIn('sound "engine" on source "source1": distance_gain differs from 0.100 s', failure)
        self.assertNotIn("sources.source1", failure)
        self.assertIn("engine (source1)", (self.folder / "r.html").read_text())

    def test_a_sound_that_is_not_played_keeps_its_name_but_passes_no_golden(self):
        self.play("b1")
        self.edit(sounds={"engine": {"file": self.files()[0]}})
        self.verify("--update")
        self.play("b2")
        self.assertIn("never plays `engine`", self.verify(status=2))
        (self.folder / self.scene()["sounds"]["engine"]["file"]).write_bytes(b"damaged")
        self.play("b1")
        self.verify()
        self.assertEqual(len(self.files()), 1)

    def test_the_same_play_through_leaves_the_scene_letter_for_letter(self):
        self.play("s1:9000:500")
        self.edit(sounds={"theme": {"file": "take.sounds/stream-1.wav", "set": {"gain": 0.5}}})
        text = (self.folder / "take.json").read_text()
        self.play("s1:9000:500")
        self.assertEqual((self.folder / "take.json").read_text(), text)
        self.assertEqual(self.files(), ["take.sounds/stream-1.wav"])

    def test_names_follow_streams_that_come_in_another_order_length_and_buffer_size(self):
        # The file has the first buffer of silence only once, and then the noise of each stream.
        self.play("s1:7000:1000", "s2:7000:1000", "s3:7000:1000")
        self.edit(sounds={name: {"file": "take.sounds/stream-1.wav", "part": part}
                          for name, part in {"theme": [0, 7000], "wind": [7000, 13000]}.items()})
        self.assertEqual(self.frames_heard("wind")[1], 7000 - SILENCE)
        rows = self.trace("take.json", "--by", "sound")
        self.assertEqual({row["source"] for row in rows if 0.15 < float(row["time"]) < 0.29}, {"wind"})
        self.play("s2:12300:700", "+4:5000:700", "s1:4000:800", "+3:4000:800")
        self.assertEqual(self.frames_heard("wind"), (SILENCE, 12300 - SILENCE))
        self.assertEqual(self.frames_heard("theme")[1], 4000 - SILENCE)
        self.assertEqual(self.files("kept*"), [])

    def test_a_stream_that_one_play_through_lacks_is_found_in_the_next(self):
        self.play("s1:7000:1000")
        self.edit(sounds={"theme": {"file": "take.sounds/stream-1.wav", "set": {"gain": 0.5}}})
        self.play("s2:7000:1000")
        self.assertIn("never plays `theme`", self.earshot("check", "take.json", status=2).stderr)
        self.assertIn(b"never played: theme", self.earshot("info", "take.json").stdout)
        self.play("b2", "s1:5000:1000")
        self.assertEqual(self.frames_heard("theme")[1], 5000 - SILENCE)

    def name_a_stream_and_a_buffer(self, scene):
        self.edit(scene, sounds={"theme": {"file": "take.sounds/stream-1.wav", "set": {"gain": 0.5}},
                                 "motor": {"file": self.files("sound-*")[0], "set": {"gain": 0.5}}})

    def test_names_follow_a_scene_that_was_renamed(self):
        self.play("b1", "s1:7000:1000")
        self.name_a_stream_and_a_buffer("take.json")
        before = self.render("take.json")
        (self.folder / "level.json").write_bytes((self.folder / "take.json").read_bytes())
        self.earshot("launch", "--force", "--save", "level.json", "--", GAME, "s2:3000:1000", "s1:5000:1000", "b1")
        self.assertTrue(np.array_equal(self.render("take.json"), before))
        shutil.rmtree(self.folder / "take.sounds")
        self.assertEqual(self.frames_heard("theme", "level.json")[1], 5000 - SILENCE)
        self.assertGreater(self.frames_heard("motor", "level.json")[0], 8000)

    def test_names_follow_in_a_copy_of_the_scene(self):
        self.play("b1", "s1:7000:1000")
        self.write("tuned.json", self.scene())
        self.write("notes.json", "not JSON")
        self.name_a_stream_and_a_buffer("tuned.json")
        self.play("s2:3000:1000")
        self.assertIn("never plays `theme`", self.earshot("check", "tuned.json", status=2).stderr)
        self.play("s2:3000:1000", "s1:5000:1000", "b1")
        self.assertEqual(self.frames_heard("theme", "tuned.json")[1], 5000 - SILENCE)
        self.assertEqual(self.files("kept*"), [])


if __name__ == "__main__":
    unittest.main()
