"""One suite of goldens on several libraries: the system's OpenAL Soft, and Earshot's own libopenal."""

import json
import unittest

from golden_case import GoldenCase, receding
from rendering import BUILD

SOFT = ["--openal", "libopenal.so.1"]
OURS = ["--openal", BUILD / "lib/libopenal.so.1"]
SKIP = "--skip-unsupported"


def still(verify=None, **settings):
    return receding(verify, **{"position": [0, 0, -0.3], **settings})


class MissingFeatures(GoldenCase):
    def setUp(self):
        super().setUp()
        # The delay is 7 frames of a window's 160, which changes that window's level by only 0.2 dB.
        self.bless({**still(), "world": {"distance_delay": True}}, "golden/delay.json")

    def test_a_tolerance_does_not_hide_that_no_delay_was_rendered(self):
        self.assert_has(self.verify(*SOFT, "--levels", 1, status=1), "lacks AL_AAX_distance_delay_model", SKIP)
        self.assertIn("1 passed, 0 failed\n", self.verify(*OURS, "--levels", 1, SKIP))

    def test_skipping(self):
        self.bless(still())
        self.bless({**still(), "output": {"rate": 8000, "layout": "ambix1", "duration": 1}}, "golden/layout.json")
        self.bless(still(distance_curve={"keys": [[0, 1], [10, 0]]}), "golden/curve.json")
        self.refusal(*SOFT, "--levels", 1)
        said = self.verify(*SOFT, "--levels", 1, SKIP, "--junit", "r.xml", "--report", "r.html")
        self.assert_has(said, "skipped golden/delay.json\n  libopenal.so.1 lacks AL_AAX", "1 passed, 0 failed, 3 skipped")
        suite = self.junit()
        self.assertEqual([suite.get(name) for name in ["tests", "skipped", "failures", "errors"]], ["4", "3", "0", "0"])
        self.assertIn("lacks ambix1 output", suite[2].find("skipped").get("message"))
        self.assertIn("there is no distance delay", self.text("r.html"))
        self.assertEqual(json.loads(self.verify(*SOFT, "--levels", 1, SKIP, "--json").splitlines()[0])["status"], "skipped")
        self.write("golden/s.json", still(gain=0.5))
        self.verify(*SOFT, "--levels", 1, SKIP, status=1)

    def test_another_engines_attenuation_needs_a_curve(self):
        self.bless(still(attenuation={"engine": "web_audio"}))
        self.assertIn("lacks AL_EARSHOT_distance_curve", self.verify("golden/s.json", *SOFT, "--levels", 1, status=1))
        self.assertIn("2 passed", self.verify(*OURS, "--levels", 1, SKIP))

    def test_a_run_that_skips_everything_does_not_pass(self):
        self.assertIn("nothing was compared", self.refusal(*SOFT, SKIP, "--junit", "r.xml"))
        self.assertEqual(self.junit().get("skipped"), "1")
        self.assertIn("needs --openal", self.refusal(SKIP))


class Tolerances(GoldenCase):
    def test_the_tolerance_for_other_libraries_holds_only_there(self):
        for store in ["audio", "levels"]:
            verify = {"store": store, "levels_db": 0.1, "openal": {"levels_db": 0.6}}
            self.bless(still(verify))
            self.write("golden/s.json", still(verify, gain="-0.5 dB"))
            self.verify(status=1)
            self.verify(*SOFT)
            self.verify(*SOFT, "--levels", 0.4, status=1)

    def test_a_peak_tolerance(self):
        verify = {"openal": {"tolerance_db": -60}}
        self.bless(still(verify))
        self.write("golden/s.json", still(verify, gain=0.999))  # an error of 0.0005, or -66 dBFS
        self.verify(status=1)
        self.verify(*SOFT)
        self.assert_refused(still({"openal": {}}), "give a tolerance")
        self.assert_refused(still({"openal": {"store": "levels"}}), "store")


class KnownDifferences(GoldenCase):
    def failure(self, scene, *tolerance):
        self.bless(scene)
        return self.verify(*SOFT, *tolerance, status=1)

    def test_the_linear_cap(self):
        linear = {"max_distance": 8, "rolloff_factor": 0.5}
        scenes = [receding({"store": "levels"}, distance_model="linear", **linear),
                  {**receding(**linear), "world": {"distance_model": "linear"}},
                  {**receding(**linear), "events": [{"at": 0.1, "source": "car", "set": {"distance_model": "linear"}}]},
                  {**receding(**linear), "world": {"distance_model": "linear"},
                   "sources": receding(**linear)["sources"] + still(name="b", gain=0, distance_model="none")["sources"]}]
        for scene in scenes:
            self.assertRegex(self.failure(scene, "--levels", 1), r'"linear cap" in docs/openal.md: at 0.7\d+ s, source "car"')
        self.bless(receding(distance_model="linear_clamped", **linear))
        self.verify(*SOFT, "--levels", 1)

    def test_a_cone_at_the_listener(self):
        scene = still(position=[0, 0, 0], direction=[0, 0, -1], cone_inner_angle=10, cone_outer_angle=20, cone_outer_gain=0.2)
        self.assertIn('"cone at distance 0"', self.failure(scene, "--levels", 1))

    def test_panning_and_resampling(self):
        scene = still()
        scene["output"]["layout"] = "stereo"
        self.assertIn('"panning"', self.failure(scene, "--levels", 1))
        self.assertIn('"resampling"', self.failure(still(sound={"signal": "sine", "frequency": 1000, "rate": 11025})))

    def test_other_failures_get_no_such_excuse(self):
        self.bless(receding(distance_model="linear", max_distance=8, rolloff_factor=0.5))
        self.assertNotIn("known difference", self.verify(*SOFT, "--levels", 1, "--set", "sources.car.gain=0.5", status=1))
        self.assertNotIn("known difference", self.failure(receding(distance_model="linear", max_distance=20), "--levels", 0))


if __name__ == "__main__":
    unittest.main()
