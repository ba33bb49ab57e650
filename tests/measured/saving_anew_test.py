"""Takes as goldens: saving them anew, and what a failure says."""

import os
import subprocess
import unittest

from rendering import BUILD, np
from take_case import GAMES, TakeCase


def distance_gain(rolloff):
    """Of the game's tones, at 5 m, by the inverse model."""
    return 1 / (1 + rolloff * (5 - 1))


class SavingAnew(TakeCase):
    def verify(self, *options, status=0):
        done = self.earshot("verify", "take.json", *options, status=status)
        return done.stdout.decode() + done.stderr

    def make_golden(self, **settings):
        self.save("tones", **settings)
        self.verify("--update")

    def text(self):
        return (self.folder / "take.json").read_text()

    def forget_what_the_release_did_not_write(self):
        self.edit(calls={"file": "take.calls.jsonl", "rate": 48000})
        lines = (self.folder / "take.inputs").read_text().splitlines(keepends=True)
        self.write("take.inputs", "".join(line for line in lines if " value game." not in line))

    def test_a_wrong_expectation_still_fails(self):
        self.make_golden()
        for rolloff, status in [(0.5, 0), (1, 1)]:
            self.edit(expect=[{"at": 0.05, "source": "source1", "distance_gain": distance_gain(rolloff)}])
            self.save("tones")
            self.verify(status=status)

    def test_the_users_text_stays_letter_for_letter(self):
        self.save("tones")
        self.write("take.json", self.text().replace('"version": 1,', """"version": 1, // "output": {"rate": 1}
          "verify": {"levels_db": 0.10}, /* } */ "listener": {"gain": "-6 dB",},
          "sources": [{"name": "source1", "rolloff_factor": 1.2}],"""))
        written = self.text()
        self.write("take.sounds/notes.txt", "mine")
        self.save("tones")
        self.assertEqual(self.text(), written)
        self.save("tones", rate=44100)
        self.assertEqual(self.text(), written.replace("48000", "44100"))
        self.assertEqual((self.folder / "take.sounds/notes.txt").read_text(), "mine")

    def test_the_output_follows_the_device_but_for_the_users_own_values(self):
        self.save("tones")
        self.edit(output={**self.scene()["output"], "rate": 16000, "duration": 0.05})
        self.save("tones", rate=44100, stereo=1)
        self.assertEqual(self.scene()["output"],
                         {"rate": 16000, "layout": "stereo", "limiter": False, "duration": 0.05})
        self.assertEqual(self.scene()["calls"]["rate"], 44100)

    def test_an_hrtf_comes_and_goes_with_the_device(self):
        sofa = "/usr/share/libmysofa/default.sofa"
        self.save("tones", stereo=1)
        self.edit(expect=[])
        self.save("tones", stereo=1, earshot_hrtf=sofa)
        self.assertEqual(self.scene()["output"], {"rate": 48000, "layout": "binaural", "limiter": False, "hrtf": sofa})
        self.save("tones", stereo=1)
        self.assertEqual(self.scene()["output"], {"rate": 48000, "layout": "stereo", "limiter": False})

    def test_a_scene_of_the_release_keeps_its_layout_once_the_user_has_added_to_it(self):
        for added, layout in [({}, "stereo"), ({"expect": []}, "mono")]:
            self.write("take.json", {
                "version": 1, "description": "A saved program.", "calls": {"file": "take.calls.jsonl", "rate": 48000},
                "output": {"rate": 48000, "layout": "mono", "limiter": False}, **added})
            self.save("tones", rate=44100, stereo=1)
            self.assertEqual(self.scene()["output"], {"rate": 44100, "layout": layout, "limiter": False})

    def test_a_run_that_saves_nothing_keeps_the_scene_and_cannot_pass(self):
        self.make_golden()
        self.edit(verify={"levels_db": 1})
        written = self.text()
        # The program kills `launch` itself.
        self.launch("sh", "-c", "kill -9 $PPID", options=["--force"], status=-9)
        self.assertEqual(self.text(), written)
        self.assertIn("take.calls.jsonl", self.verify(status=2))
        self.assertIn("take.json is kept, but has no calls", self.launch("true", options=["--force"]).stderr)
        subprocess.run([GAMES, "tones"], cwd=self.folder, capture_output=True, check=True,
                       env={"LD_LIBRARY_PATH": BUILD / "lib", "EARSHOT_SAVE": "take.json"})
        self.assertEqual(self.text(), written)
        self.verify()

    def test_a_program_that_cannot_run_leaves_the_take_and_says_so(self):
        heard = self.save("tones")
        self.assertIn("take.json is still the earlier take", self.launch("./typo", options=["--force"], status=127).stderr)
        self.assert_renders_as("take.json", heard)
        said = self.earshot("launch", "--save", "a b/t.json", "--", GAMES, "tones", status=3).stderr
        self.assertIn("the folder a b does not exist", said)
        (self.folder / "a b").mkdir()
        self.assertIn('render "a b/t.json"', self.earshot("launch", "--save", "a b/t.json", "--", GAMES, "tones").stderr)

    def test_a_scene_that_cannot_be_read_is_not_replaced(self):
        heard = self.save("tones")
        whole = self.text()
        self.write("take.json", broken := whole.replace('"version": 1,', '"expect": [{"at": 0}'))
        self.assertRegex(self.launch(GAMES, "tones", options=["--force"], status=2).stderr,
                         "take.json:3:.*not valid JSON.*mend take.json or delete it")
        self.assertEqual(self.text(), broken)
        self.write("take.json", whole)
        self.assert_renders_as("take.json", heard)
        self.write("take.json", "")
        self.assert_renders_as("take.json", self.save("tones", rolloff=2))

    def test_the_later_takes_of_a_launch_are_saved_anew_too_and_no_others(self):
        def save_two(rolloff):
            done = self.launch("sh", "-c", f"'{GAMES}' tones; ROLLOFF={rolloff} '{GAMES}' tones", options=["--force"])
            return np.split(np.frombuffer(done.stdout, "<f4"), 2)[1]

        named = np.frombuffer(self.earshot("launch", "--save", "take-2.json", "--", GAMES, "tones").stdout, "<f4")
        save_two(1)
        self.edit("take-3.json", verify={"levels_db": 1})
        self.assert_renders_as("take-3.json", save_two(2))
        self.assertEqual(self.scene("take-3.json")["verify"], {"levels_db": 1})
        self.assertIn("take-3.json is kept, but has no calls", self.launch(GAMES, "tones", options=["--force"]).stderr)
        self.assert_renders_as("take-2.json", named)

    def test_a_failure_names_the_value_that_the_game_set(self):
        self.make_golden()
        for _ in range(2):
            saved = self.scene()
            for change, sentence in [
                    ({"sources": [{"name": "source1", "rolloff_factor": 1.2}]},
                     "sources.source1.rolloff_factor was 0.5, is 1.2"),
                    ({"defaults": {"rolloff_factor": 1.2}}, "defaults.rolloff_factor was 0.5, is 1.2"),
                    ({"sources": [{"name": "source1", "position": [0, 0, -2]}]},
                     "sources.source1.position was [0,0,-5], is [0,0,-2]"),
                    ({"defaults": {"gain": 0.5}, "world": {"doppler_factor": 2}},
                     "defaults.gain was 1, is 0.5\n  world.doppler_factor was 0.25, is 2")]:
                self.write("take.json", {**saved, **change})
                self.assertIn(f"\n  {sentence}\n  the scene changed", self.verify(status=1))
            self.write("take.json", saved)
            self.forget_what_the_release_did_not_write()

    def test_a_failure_names_a_value_that_the_game_changed_or_got_back(self):
        self.make_golden()
        self.save("tones", rolloff=1.2)
        self.assertIn("sources.source1.rolloff_factor was 0.5, is 1.2", self.verify(status=1))
        self.edit(defaults={"rolloff_factor": 3})
        self.verify("--update")
        self.edit(defaults={})
        self.assertIn("defaults.rolloff_factor was 3, is 1.2", self.verify(status=1))

    def test_sources_that_never_play_do_not_count(self):
        """With 29 more, the numbers of the six tones pass 32, so the mixer sums them in another order."""
        first = self.save("tones", tones=6)
        self.verify("--update")
        self.assertTrue(np.array_equal(self.save("tones", tones=6, unplayed=1), first))
        self.verify()
        self.assertFalse(np.array_equal(self.save("tones", tones=6, unplayed=29), first))
        self.verify()
        self.save("tones", tones=6, unplayed=29, rolloff=0.500001)
        self.assertIn('source "source30": distance_gain differs', self.verify(status=1))

    def test_what_was_written_for_a_source_that_is_gone_or_idle_is_an_error(self):
        for written, status, words in [
                ({"sources": [{"name": "source2", "rolloff_factor": 0.5}]}, 2, "never plays `source2`"),
                ({"expect": [{"at": 0.05, "source": "source2", "distance_gain": distance_gain(0.5)}]}, 1, "expect[0]")]:
            self.write("take.json", "")
            self.save("tones", unplayed=1)
            self.edit(**written)
            self.verify("--update")
            self.save("tones", unplayed=2)
            self.assertIn(words, self.verify(status=status))
            self.verify("--update", status=status)
            self.save("tones")
            self.assertIn("unknown source `source2`", self.verify(status=2))

    def test_only_sources_that_play_have_stems(self):
        heard = self.save("tones", unplayed=99)
        self.render("take.json", "--stems", "stems")
        self.assertEqual(os.listdir(self.folder / "stems"), ["source100.wav"])
        self.assertTrue(np.array_equal(self.read("stems/source100.wav").ravel(), heard))


if __name__ == "__main__":
    unittest.main()
