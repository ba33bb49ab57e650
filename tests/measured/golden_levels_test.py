"""Goldens with `"store": "levels"`, which keep no WAV file."""

import hashlib
import json
import shutil
import unittest

from golden_case import LFS_POINTER, GoldenCase, receding
from rendering import ROOT, encode_wav, figure, np, power_db

LEVELS = {"store": "levels"}
SMALL = ["s.inputs", "s.json", "s.levels", "s.trace.csv"]
LARGE = ["s.inputs", "s.json", "s.trace.csv", "s.wav"]


class Format(GoldenCase):
    def test_it_holds_the_hash_and_each_channels_rms(self):
        self.bless({"output": {"rate": 44100, "duration": 0.25}, "verify": LEVELS, "sources": [
            {"sound": {"signal": "sine", "frequency": 333}, "start": 0.05, "position": [1, 0, -2]}]})
        self.assertEqual(self.names(), SMALL)
        self.earshot("render", "golden/s.json", "-o", "a.wav", "--trace", "a.csv", "--trace-rate", 10)
        self.assertEqual(self.text("golden/s.trace.csv"), self.text("a.csv"))
        lines = self.text("golden/s.levels").splitlines()
        digest = hashlib.sha256((self.folder / "a.wav").read_bytes()).hexdigest()
        self.assertEqual(lines[:6], ["earshot-levels 1", "rate 44100", "channels 2", "frames 11025", f"sha256 {digest}",
                                     "0.000 -inf -inf"])
        table = np.array([line.split() for line in lines[5:]], float)
        windows = np.pad(self.read("a.wav"), [(0, 13 * 882 - 11025), (0, 0)]).reshape(13, 882, 2)
        np.testing.assert_allclose(table[:, 0], np.arange(13) * 0.02)
        np.testing.assert_allclose(table[2:, 1:], power_db(np.mean(windows[2:] ** 2, 1)), atol=0.00051)

    def test_a_checkout_may_change_the_line_ends(self):
        self.bless(receding(LEVELS))
        for name in SMALL:
            self.write(f"golden/{name}", self.text(f"golden/{name}").replace("\n", "\r\n"))
        self.assertEqual(self.verify("--update"), "ok golden/s.json\n1 passed, 0 failed\n")

    def test_damage_never_passes(self):
        self.bless(receding(LEVELS))
        whole = self.text("golden/s.levels")
        for text, cause in [
                ("", "does not begin with `earshot-levels 1`"), (whole[:whole.index("0.000")], "0 lines of levels, not 50"),
                (whole[:whole.index("0.980")], "49 lines of levels, not 50"), (whole + "1.000 -3\n", "51 lines"),
                (whole.replace("levels 1", "levels 2"), "needs a later version"),
                (whole.replace("0.020 ", "<<<<<<< HEAD\n0.020 "), "line 7"), (whole.replace("0.020 ", "0.040 "), "line 7"),
                (whole.replace("-6.021", "nan"), "is not what belongs"), (whole.replace("sha256", "md5"), "`sha256`"),
                (whole.replace("channels 1", "channels 0"), "`channels`"), (LFS_POINTER.format("0" * 64), "git lfs pull"),
                (whole.replace("0.100 -6.021", "0.100 -9.000"), "the golden was altered")]:
            self.write("golden/s.levels", text)
            for tolerance in [[], ["--levels", 1]]:
                self.assertIn(cause, self.verify(*tolerance, status=1))
            self.assertIn("wrote golden/s.levels", self.verify("--update"))
            self.assertEqual(self.text("golden/s.levels"), whole)
        self.write("golden/s.levels", whole.replace("rate", "later fact\nrate"))
        self.verify()
        (self.folder / "golden/s.levels").unlink()
        self.assertIn("s.levels is missing", self.verify(status=1))

    def test_ten_moving_sources_take_under_a_megabyte_a_minute(self):
        """Every column of the trace changes in every row."""
        random = np.random.default_rng(1)
        sources = [{"name": f"vehicle {index}", "sound": {"signal": "sine", "frequency": 200 + 50 * index},
                    "looping": True, "direction": [1, 0, 0], "cone_inner_angle": 0, "cone_outer_gain": 0.1,
                    "position": {"keys": [[5 * key, random.uniform(-50, 50, 3)] for key in range(13)]}}
                   for index in range(10)]
        self.bless({"output": {"rate": 8000, "layout": "7.1", "duration": 60, "resampler": "linear"}, "verify": LEVELS,
                    "world": {"distance_delay": True}, "sources": sources})
        self.assertGreater(self.text("golden/s.trace.csv").count("\n"), 5950)
        sizes = {name: (self.folder / "golden" / name).stat().st_size for name in self.names()}
        self.assertLess(figure(f"bytes of {sizes}", sum(sizes.values())), 1e6)


class Checking(GoldenCase):
    def test_a_failure_names_the_source_the_setting_and_the_time(self):
        self.bless(receding(LEVELS))
        self.write("golden/s.json", receding(LEVELS, rolloff_factor=2))
        self.assert_has(self.verify("--junit", "r.xml", "--report", "r.html", status=1),
                        "sources.car.rolloff_factor was 1, is 2",
                        'source "car": distance_gain differs from 0.400 s: expected 0.357, got 0.217',
                        "first heard in the 20 ms from 0.", "the levels differ by up to 5.57")
        result = json.loads(self.verify("--json", status=1))
        self.assertEqual(result["cause"], "scene")
        self.assertAlmostEqual(result["first_difference"]["time"], 0.3, delta=0.021)
        self.assertIn("rolloff_factor was 1", self.junit()[0].find("failure").text)
        self.assert_has(self.text("r.html"), "<b>car</b>", "<b>channel 0</b>")

    def test_the_hash_catches_what_levels_cannot(self):
        self.bless(receding(LEVELS))
        self.write("golden/s.json", receding(LEVELS, sound={"signal": "constant", "amplitude": 0.5000001}))
        self.assertIn("the audio's hash differs, but no level", self.verify(status=1))
        self.verify("--levels", 0.01)

    def test_tolerances(self):
        self.bless(receding(LEVELS))
        self.write("golden/s.json", receding({**LEVELS, "levels_db": 1.01}, gain="-1 dB"))
        self.verify()
        self.assertIn("the tolerance is 0.99 dB", self.verify("--levels", 0.99, status=1))
        self.assertIn("--tolerance-db compares waveforms", self.refusal("--tolerance-db", -60))
        for verify in [{"tolerance_db": -60}, {"openal": {"tolerance_db": -60}}]:
            self.assert_refused(receding({**verify, **LEVELS}), "`tolerance_db` compares waveforms")
        self.assert_refused(receding({"store": "level"}), "did you mean `levels`")

    def test_levels_too_low_to_compare_do_not_pass(self):
        self.bless(receding(LEVELS, gain="-80 dB"))
        self.write("golden/s.json", receding(LEVELS, gain="-90 dB"))
        self.assertIn("no window was loud enough", self.verify("--levels", 1, status=1))

    def test_expect_is_checked_on_the_render(self):
        expect = [{"at": 0.55, "source": "car", "gain": 1 / 5.5}, {"from": 0.1, "to": 0.2, "peak_db": -6.02}]
        self.bless({**receding(LEVELS), "expect": expect})
        self.write("golden/s.json", {**receding(LEVELS, gain=0.5), "expect": expect})
        self.assert_has(self.verify("--update", status=1), "expect[0]", "expect[1]", "not updated")

    def test_a_take(self):
        shutil.copytree(ROOT / "tests/release/0.2/takes", self.folder / "takes")
        self.verify("takes", "--update", "--set", "verify.store=levels")
        self.assertEqual(list((self.folder / "takes").glob("*.wav")), [])
        self.verify("takes", "--set", "verify.store=levels")
        self.assertIn("listener.gain was", self.verify("takes", "--set", "verify.store=levels", "--set",
                                                       "listener.gain=0.01", status=1))

    def test_a_take_whose_sources_were_only_renumbered(self):
        def take(numbers, gain=0.3):
            calls = [{"source": f"source{number}", "do": "create"} for number in range(1, max(numbers) + 1)]
            for index, number in enumerate(numbers):
                calls += [{"source": f"source{number}", **call} for call in [
                    {"do": "queue", "sounds": [{"file": "a.wav"}]}, {"set": {"gain": gain / (index + 1)}}, {"do": "play"}]]
            return {"verify": LEVELS, "calls": [*({"at": 0, **call} for call in calls), {"at": 0.3}]}

        self.write("golden/a.wav", encode_wav(np.random.default_rng(1).uniform(-0.5, 0.5, 14400)))
        self.bless(take([1, 2, 3, 4]))
        self.write("golden/s.json", take([1, 33, 34, 66]))
        self.verify()
        self.write("golden/s.json", take([1, 33, 34, 66], gain=0.301))
        self.verify(status=1)

    def test_an_orphan_fails_and_a_wav_beside_it_is_not_listed(self):
        self.bless(receding(LEVELS))
        self.bless(receding(), "golden/other.json")
        (self.folder / "golden/s.json").unlink()
        self.write("golden/s.wav", "the user's own")
        self.assertIn("or delete s.levels, s.trace.csv, s.inputs\n", self.verify(status=1))

    def test_results_never_replace_the_levels(self):
        self.bless(receding(LEVELS))
        self.refusal("--junit", "golden/s.levels")
        self.verify()


class ChangingTheStore(GoldenCase):
    def test_there_and_back(self):
        self.bless(receding())
        before = [(self.folder / "golden" / name).read_bytes() for name in LARGE]
        self.write("golden/s.json", receding(LEVELS))
        self.assertIn("the golden stores audio, but the scene's `verify.store` is `levels`", self.verify(status=1))
        said = self.verify("--update")
        self.assert_has(said, "removed golden/s.wav", "the sound is the same")
        self.assertNotIn("source", said)
        self.assertEqual(self.names(), SMALL)
        self.verify()
        self.assertIn("removed golden/s.levels", self.bless(receding()))
        self.assertEqual([(self.folder / "golden" / name).read_bytes() for name in self.names()], before)

    def test_a_change_of_sound_at_the_same_time_is_told(self):
        self.bless(receding())
        self.assert_has(self.bless(receding(LEVELS, rolloff_factor=2)), 'source "car": up to 5.58 dB quieter, at 0.800 s',
                        "the mix: up to 5.5")

    def test_a_wav_that_earshot_did_not_write_stays(self):
        own = encode_wav(np.full(800, 0.25), 8000)
        self.bless(receding())
        self.write("golden/s.wav", own)
        self.assertIn("s.wav is no part of the golden any more, but stays", self.bless(receding(LEVELS)))
        self.bless(receding(LEVELS, sound={"file": "s.wav"}))
        self.verify()
        self.write("golden/s.json", receding())
        self.assertIn("s.wav is no part of the golden, and the update would replace it", self.refusal("--update"))
        self.assertEqual((self.folder / "golden/s.wav").read_bytes(), own)

    def test_a_wav_of_the_first_release_is_known_by_its_samples(self):
        for settings, outcome in [({"gain": 0.5}, "but stays"), ({}, "removed golden/s.wav")]:
            shutil.rmtree(self.folder / "golden", ignore_errors=True)
            self.bless(receding())
            self.write("golden/s.inputs", "".join(self.text("golden/s.inputs").splitlines(True)[:2]))
            self.assertIn(outcome, self.bless(receding(LEVELS, **settings)))

    def test_a_render_beside_a_new_golden_stays(self):
        self.earshot("render", self.write("golden/s.json", receding(LEVELS)), "-o", "golden/s.wav")
        self.verify("--update")
        self.assertEqual(self.names(), [*SMALL, "s.wav"])

    def test_a_levels_file_of_the_users_stays(self):
        self.write("golden/s.levels", "cave\nforest\n")
        self.bless(receding())
        self.write("golden/s.json", receding(LEVELS))
        self.assertIn("move it away", self.refusal("--update"))
        self.assertEqual(self.names(), sorted([*LARGE, "s.levels"]))
        self.assertEqual(self.text("golden/s.levels"), "cave\nforest\n")


if __name__ == "__main__":
    unittest.main()
