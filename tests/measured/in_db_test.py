"""Gains and distance curves that are interpolated in decibels, and the message for an unknown key."""

import json
import unittest

import jsonschema
from rendering import BUILD, Case, encode_wav, np

RATE = 8000
FADE = [[0.25, "0 dB"], [0.75, "-60 dB"]]
TIMES = np.arange(RATE) / RATE


def scene(source, **more):
    """The output is the source's gain."""
    steady = {"name": "a", "sound": {"signal": "constant", "amplitude": 1}, "looping": True, **source}
    return {"output": {"layout": "mono", "rate": RATE, "duration": 1}, "sources": [steady], **more}


def in_db(keys, **more):
    return {"keys": keys, "in_db": True, **more}


def natural_spline(x):
    """Through (0, 0), (1, -40) and (2, -20). Its second derivative is 90 in the middle."""
    near = np.minimum(x, 2 - x)
    return np.interp(x, [0, 1, 2], [0, -40, -20]) + 15 * (near ** 3 - near)


class Tracks(Case):
    def assert_levels(self, content, expected, corners=()):
        """A corner or a jump is smoothed over a few ticks, so the frames near one are left out."""
        far = np.all([abs(TIMES - corner) > 0.03 for corner in [0, *corners]], axis=0)
        np.testing.assert_allclose(self.render(content)[far, 0], 10 ** (expected[far] / 20), rtol=1e-3)

    def test_a_fade_is_even_in_decibels_wherever_it_is_written(self):
        expected = np.interp(TIMES, [0.25, 0.75], [0, -60])
        self.write("fade.csv", "time,gain (dB)\n0.25,0\n0.75,-60\n")
        for content in [scene({"gain": in_db(FADE)}), scene({"gain": in_db([[0.25, 1], [0.75, 0.001]])}),
                        scene({"gain": {"csv": "fade.csv", "in_db": True}}),
                        scene({}, listener={"gain": in_db(FADE)}), scene({}, defaults={"gain": in_db(FADE)}),
                        scene({"bus": "b"}, buses={"b": {"gain": in_db(FADE)}}),
                        scene({}, events=[{"at": 0.1, "source": "a", "set": {"gain": in_db(FADE)}}])]:
            with self.subTest(content):
                self.assert_levels(content, expected, [0.1, 0.25, 0.75])

    def test_a_take_is_overridden_by_such_a_fade(self):
        self.write("one.wav", encode_wav(np.ones(RATE), RATE))
        calls = [{"at": 0, "source": "a", **call}
                 for call in [{"do": "create"}, {"do": "queue", "sounds": [{"file": "one.wav"}]}, {"do": "play"}]]
        take = {**scene({}), "calls": calls, "sources": [{"name": "a", "gain": in_db(FADE)}]}
        self.assert_levels(take, np.interp(TIMES, [0.25, 0.75], [0, -60]), [0.25, 0.75])

    def test_one_file_can_be_read_both_ways(self):
        self.write("fade.csv", "0,0 dB\n1,-60 dB\n")
        content = scene({"gain": {"csv": "fade.csv", "in_db": True}})
        content["sources"].append({**content["sources"][0], "name": "b", "gain": {"csv": "fade.csv"}})
        self.assertAlmostEqual(self.render(content)[RATE // 2, 0], 10 ** -1.5 + 0.5005, places=5)

    def test_splines_steps_and_loops(self):
        keys = [[0, "0 dB"], [0.5, "-40 dB"], [1, "-20 dB"]]
        self.assert_levels(scene({"gain": in_db(keys, interpolation="spline")}), natural_spline(2 * TIMES))
        self.assert_levels(scene({"gain": in_db(keys, interpolation="step")}), -40 * (TIMES >= 0.5), [0.5])
        self.assert_levels(scene({"gain": in_db([[0, 1], [0.5, "-20 dB"]], loop=True)}), -40 * (TIMES % 0.5), [0.5])
        self.assert_levels(scene({"gain": in_db([[0, 1], [0.25, "-20 dB"], [0.5, 1]], loop=True)}),
                           80 * abs(TIMES % 0.5 - 0.25) - 20, [0.25, 0.5, 0.75, 1])

    def test_silence_is_reached_only_by_a_jump(self):
        for silence in [0, "-inf dB"]:
            self.assert_refused(scene({"gain": in_db([[0, 1], [2, silence]])}), "from 0 to 2 s", '"-80 dB"')
            for interpolation in ["linear", "spline"]:
                gain = in_db([*FADE, [0.75, silence], [2, silence]], interpolation=interpolation)
                self.assert_levels(scene({"gain": gain}), np.interp(TIMES, [0.25, 0.75], [0, -60]) - 1e4 * (TIMES > 0.75),
                                   [0.25, 0.75])
        self.assert_refused(scene({"distance_curve": in_db([[1, 0], [50, 1]])}), "from a distance of 1 to 50")

    def test_a_spline_that_overshoots_hugely_stays_finite(self):
        keys = [[0, "-700 dB"], [1e-6, "0 dB"], [1, "0 dB"]]
        self.assertEqual(self.render(scene({"gain": in_db(keys, interpolation="spline")}))[RATE // 2, 0], 1)

    def test_only_gains_take_it_in_the_reader_and_the_schema(self):
        schema = jsonschema.Draft7Validator(json.loads(self.earshot("schema").stdout))
        track = in_db([[0, 1], [1, 0.5]])
        for source in [{"gain": track}, {"distance_curve": track}, {"filter": {"gain_hf": track}}]:
            self.assertEqual(self.messages(scene(source)), "")
            schema.validate(scene(source))
        for content in [scene({"pitch": track}), scene({"position": in_db([[0, [1, 0, 0]]])}),
                        scene({"position": {"distance": track}}),
                        scene({}, listener={"orientation": {"quaternion": in_db([[0, [1, 0, 0, 0]]])}})]:
            self.assert_refused(content, "in_db: only a gain moves in dB")
            self.assertFalse(schema.is_valid(content))

    def test_only_check_mentions_it_and_only_for_decibels_far_apart(self):
        self.write("fade.csv", "time,gain (dB)\n0,0\n1,-60\n")
        for source in [{"gain": {"keys": FADE}}, {"gain": {"csv": "fade.csv"}}, {"distance_curve": {"keys": FADE}}]:
            self.assertIn('above -30 dB; add "in_db": true', self.messages(scene(source)))
            self.assertEqual(self.earshot("render", "s.json", "-q").stderr, "")
        for gain in [in_db(FADE), {"keys": FADE, "in_db": False}, {"keys": FADE, "interpolation": "step"},
                     {"keys": [[0, 1], [1, 0.001]]}, {"keys": [[0, "0 dB"], [1, "-12 dB"]]},
                     {"keys": [[0.5, "0 dB"], [0.5, "-60 dB"]]}, {"keys": [[0, "0 dB"], [1, "-inf dB"]]}]:
            self.assertEqual(self.messages(scene({"gain": gain})), "", gain)


class Curves(Case):
    KEYS = ((1, "0 dB"), (2, "-40 dB"), (3, "-20 dB"))

    def test_a_curve_is_even_in_decibels_here_and_on_a_library_that_takes_only_gains(self):
        for interpolation, formula in [("linear", lambda x: np.interp(x, [0, 1, 2], [0, -40, -20])),
                                       ("spline", natural_spline)]:
            for distance in [0.5, 1.3, 2.5, 4]:
                content = scene({"position": [0, 0, -distance],
                                 "distance_curve": in_db(self.KEYS, interpolation=interpolation)})
                expected = formula(np.clip(distance - 1, 0, 2))
                for options, within in [([], 1e-4), (["--openal", BUILD / "lib/libopenal.so.1"], 0.01)]:
                    level = 20 * np.log10(self.render(content, "--duration", 0.1, *options)[-1, 0])
                    self.assertAlmostEqual(level, expected, delta=within)

    def test_curve_and_fit_follow_it(self):
        self.write("s.json", scene({"distance_curve": in_db([[1, "0 dB"], [3, "-40 dB"]])}))
        rows = self.earshot("curve", "s.json", "--from", 1, "--to", 3, "--points", 3, "--format", "csv").stdout.decode().splitlines()
        self.assertAlmostEqual(float(rows[2].split(",")[1]), 0.1)
        # Lines in dB between the octaves of 1/d stray from it by 0.52 dB at most, and lines in gain by 1.02 dB.
        self.write("s.json", scene({"distance_curve": in_db([[2 ** i, 2 ** -i] for i in range(7)])}))
        self.assertLess(abs(json.loads(self.earshot("fit", "s.json", "--json").stdout)["worst_db"]), 0.3)


class UnknownKeys(Case):
    def test_the_commonest_keys_come_first(self):
        for content in [scene({"xyzzy": 1}), scene({}, defaults={"xyzzy": 1})]:
            self.assertRegex(self.messages(content, status=2), r"keys here are `sound`, (`name`, )?`position`, `gain`, `start`")

    def test_keys_that_share_a_word_come_before_those(self):
        self.assert_refused(scene({"startTime": 1}), "keys here are `start`, `sound`")
        self.assert_refused(scene({}, events=[{"at": 0, "source": "a", "set": {"outer_cone_degrees": 1}}]),
                            "keys here are `cone_outer_")

    def test_a_short_list_is_given_whole(self):
        self.assert_refused(scene({}, ground={"xyzzy": 1}), "the choices are `height`, `absorption`\n")


if __name__ == "__main__":
    unittest.main()
