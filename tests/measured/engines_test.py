"""The scene key `attenuation`. tests/deep/engines holds the same curves against the real engines."""

import json
import re
import unittest

import jsonschema
from rendering import BUILD, IMPULSE, ROOT, Case, figure, np, null_db, power_db

GODOT = {"engine": "godot", "model": "inverse_square", "unit_size": 2, "max_distance": 80, "max_db": 0}
CAR = {"name": "car", "sound": {"signal": "constant"}, "position": [0, 0, -8]}
AT_8 = 0.9 / 16.00001  # the gain of GODOT at the car

# Each has an engine, its settings, and gains at some distances, worked out by hand from its makers' formulas.
CURVES = [
    ("web_audio", {}, {0: 1, 4: 0.25, 20000: 5e-5}),
    ("web_audio", {"refDistance": 2, "maxDistance": 4, "rolloffFactor": 2}, {1: 1, 5: 0.25}),
    ("web_audio", {"distanceModel": "linear"}, {5000.5: 0.5, 10000: 0}),
    ("web_audio", {"model": "linear", "ref_distance": 10, "max_distance": 2, "rolloff_factor": 3}, {2: 1, 4: 0.75, 11: 0}),
    ("web_audio", {"model": "linear", "ref_distance": 2, "max_distance": 2, "rolloff_factor": 0.25}, {0: 0.75, 9: 0.75}),
    ("web_audio", {"model": "exponential", "max_distance": 2, "rolloff_factor": 2}, {0.5: 1, 4: 1 / 16}),
    ("web_audio", {"ref_distance": 0}, {0: 0, 1: 0}),
    ("godot", {}, {0: 10 ** (3 / 20), 10: 1 / 1.00001, 40: 1 / 4.00001}),
    ("godot", GODOT, {0: 1, 1: 79 / 80, 8: AT_8, 80: 0, 90: 0}),
    ("godot", {"attenuation_model": "ATTENUATION_LOGARITHMIC"}, {10 * (np.e - 1e-5): 0.1}),
    ("godot", {"model": "disabled", "volume_db": -20, "max_distance": 10}, {0: 0.1, 5: 0.05}),
    ("godot", {"volume_db": 20, "max_db": 0}, {50: 1, 200: 10 / 20.00001}),
    ("miniaudio", {"minDistance": 2, "maxDistance": 8}, {1: 1, 4: 0.5, 99: 0.25}),
    ("miniaudio", {"model": "linear", "max_distance": 11, "rolloff": 2, "min_gain": 0.1}, {3.5: 0.5, 9: 0.1}),
    ("miniaudio", {"model": "ma_attenuation_model_exponential", "rolloff": 0.5, "maxGain": 0.8}, {1: 0.8, 16: 0.25}),
    ("miniaudio", {"min_distance": 5, "max_distance": 5}, {9: 1}),
    ("miniaudio", {"model": "none", "max_gain": 0.5}, {9: 1}),
    ("tuningfork", {}, {0.5: 1, 100: 0.01}),
    ("tuningfork", {"model": "LINEAR_DISTANCE_CLAMPED"}, {0: 1, 25.5: 0.5, 50: 0}),
    ("tuningfork", {"model": "linear_distance", "attenuationMaxDistance": 5}, {0: 1.25, 3: 0.5}),
    ("tuningfork", {"model": "inverse_distance", "attenuationFactor": 2, "attenuationMinDistance": 4}, {3: 2, 6: 0.5}),
    ("tuningfork", {"model": "exponent_distance", "attenuation_factor": 2}, {0.5: 4, 4: 1 / 16}),
    ("tuningfork", {"model": "exponent_distance_clamped", "attenuation_max_distance": 4}, {0.5: 1, 9: 0.25}),
    ("tuningfork", {"model": "NONE"}, {9: 1}),
    ("unity", {}, {0.5: 1, 1000: 0.001}),
    ("unity", {"rolloffMode": "Logarithmic", "minDistance": 2, "rolloffScale": 3}, {4: 0.25}),
    ("unity", {"model": "Linear"}, {1: 1, 250.5: 0.5, 600: 0}),
    ("fmod", {}, {0.5: 1, 4: 0.25, 20000: 1e-4}),
    ("fmod", {"mindistance": 2, "maxdistance": 4, "rolloffscale": 3}, {4: 0.25, 9: 0.25}),
    ("fmod", {"mode": "FMOD_3D_LINEARROLLOFF", "max_distance": 11}, {6: 0.5, 12: 0}),
    ("fmod", {"model": "linear_square", "max_distance": 11}, {6: 0.25, 12: 0}),
    ("fmod", {"model": "inverse_tapered", "max_distance": 11}, {2: 0.5, 10: 0.01, 12: 0}),
    ("unreal", {}, {400: 1, 2200: 0.5, 4000: 0}),
    ("unreal", {"DistanceAlgorithm": "Linear", "inner_radius": 2, "FalloffDistance": 0}, {2: 1, 2.1: 0}),
]


def scene(**car):
    return {"output": {"layout": "mono", "duration": 0.1}, "sources": [{**CAR, **car}]}


class Formulas(Case):
    def gains(self, attenuation, distances, *arguments):
        """The gain that is rendered at each distance, by sources that play for 10 ms in turn."""
        defaults = {"sound": {"signal": "constant", "duration": 0.01}, "max_gain": 1000, "attenuation": attenuation}
        sources = [{"position": [0, 0, -distance], "start": index / 100} for index, distance in enumerate(distances)]
        return self.render({"output": {"layout": "mono", "rate": 8000}, "defaults": defaults, "sources": sources},
                           *arguments)[40::80, 0]

    def test_each_model_follows_its_formula_and_the_schema(self):
        schema = jsonschema.Draft7Validator(json.loads(self.earshot("schema").stdout))
        for engine, settings, expected in CURVES:
            attenuation = {"engine": engine, **settings}
            np.testing.assert_allclose(self.gains(attenuation, expected), list(expected.values()), rtol=2e-7,
                                       err_msg=str(attenuation))
            schema.validate(scene(attenuation=attenuation))
        for wrong in [{"engine": "godot", "refDistance": 2}, {"engine": "unreal", "model": "inverse"},
                      {"engine": "unity", "min_distance": -1}, {"engine": "wwise"}]:
            self.assertFalse(schema.is_valid(scene(attenuation=wrong)), wrong)

    def test_another_library_gets_points_within_a_hundredth_of_a_decibel(self):
        distances = np.float32(10 ** np.random.default_rng(1).uniform(-2, 4.4, 150)).tolist()
        worst = 0
        for engine, settings, _ in CURVES:
            attenuation = {"engine": engine, **settings}
            exact, sampled = (np.maximum(self.gains(attenuation, distances, *arguments), 1e-4)
                              for arguments in [[], ["--openal", BUILD / "lib/libopenal.so.1"]])
            worst = max(worst, np.abs(power_db((sampled / exact) ** 2)).max())
        self.assertLess(figure("an engine's curve as points, dB", worst), 0.01)
        done = self.earshot("render", self.write("s.json", scene(attenuation=GODOT)), "--openal", "libopenal.so.1")
        self.assertIn("lacks AL_EARSHOT_distance_curve", done.stderr)

    def test_the_manual_has_each_name_and_default(self):
        page = (ROOT / "docs/engines.md").read_text().split("## Terms")[1].split("\n## ")[0]
        rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in page.splitlines() if line.startswith("|")]
        listed = {}
        for engine, kind, names, default, _ in rows[2:]:
            if engine:
                terms = listed[engine.strip("`")] = {"keys": {}, "models": set()}
            names = re.findall(r"`([^`]+)`", names)
            if kind == "model":
                terms["models"].update(names)
            else:
                default = default.split(";")[0].strip("`").replace("unlimited", str(float(np.finfo("f4").max)))
                terms["keys"].update(dict.fromkeys(names, default if default[0].isalpha() else float(default)))
        forms = json.loads(self.earshot("schema").stdout)["definitions"]["source"]["properties"]["attenuation"]["anyOf"]
        self.assertEqual(listed, {
            keys["engine"]["const"]: {"keys": {key: keys[key]["default"] for key in keys if "default" in keys[key]},
                                      "models": set(keys["model"]["enum"])}
            for keys in (form["properties"] for form in forms[1:])})


class InScenes(Case):
    def assert_gain(self, whole, gain, *changes):
        heard = self.render(whole, *[word for change in changes for word in ["--set", change]])
        self.assertAlmostEqual(heard[-1000, 0], gain, delta=1e-7)

    def test_a_source_overrides_defaults(self):
        drawn = {"keys": [[0, 0.75]]}
        for own, gain in [({}, AT_8), ({"attenuation": {"engine": "godot", "unit_size": 2}}, 1 / 4.00001),
                          ({"attenuation": {"unit_size": 4}}, 0.9 / 4.00001), ({"attenuation": None}, 1 / 8),
                          ({"distance_curve": drawn}, 0.75), ({"distance_curve": drawn, "attenuation": None}, 0.75),
                          ({"distance_model": "none", "rolloff_factor": 3}, AT_8), ({"max_gain": 0.01}, 0.01)]:
            self.assert_gain({**scene(**own), "defaults": {"attenuation": GODOT}}, gain)
        self.assert_gain({**scene(attenuation=GODOT), "defaults": {"distance_curve": drawn}}, AT_8)
        # TuningFork's defaults go with the model, but a value that was given stays.
        for given, gain in [({}, 6 / 7), ({"attenuation_max_distance": 15}, 0.5)]:
            self.assert_gain({**scene(attenuation={"model": "linear_distance"}),
                              "defaults": {"attenuation": {"engine": "tuningfork", **given}}}, gain)

    def test_set_changes_one_value(self):
        for whole in [scene(attenuation=GODOT), {**scene(), "defaults": {"attenuation": GODOT}}]:
            self.assert_gain(whole, 0.9 / 4.00001, "sources.car.attenuation.unit_size=4")
        self.assert_gain(scene(attenuation={"engine": "web_audio", "refDistance": 2}), 0.5,
                         "sources.car.attenuation.refDistance=4")

    def test_events_the_trace_expect_and_curve(self):
        events = [{"at": 0.03, "source": "car", "set": {"attenuation": {"engine": "unity", "minDistance": 4}}},
                  {"at": 0.06, "source": "car", "set": {"attenuation": None}}]
        expect = [{"at": at, "source": "car", "distance_gain": gain} for at, gain in [(0.01, AT_8), (0.04, 0.5), (0.08, 1 / 8)]]
        self.write("s.json", {**scene(attenuation=GODOT), "events": events, "expect": expect})
        self.earshot("verify", "s.json", "--update")
        self.assertAlmostEqual(float(self.trace("s.json")[0]["distance_gain"]), AT_8)
        table = self.earshot("curve", "s.json", "--points", 5, "--format", "csv").stdout.decode()
        self.assertEqual(table, f"distance,car\n0,1\n40,{0.5 / 400.00001:.10g}\n80,0\n120,0\n160,0\n")
        self.earshot("report", "s.json", "-o", "report.html")

    def test_a_failed_golden_names_the_parameter(self):
        for whole in [scene(attenuation=GODOT), {**scene(), "defaults": {"attenuation": GODOT}}]:
            self.earshot("verify", self.write("s.json", whole), "--update")
            for change, finding in [("unit_size=5", "unit_size was 2, is 5"), ("volume_db=-3", "volume_db was 0, is -3")]:
                done = self.earshot("verify", "s.json", "--json", "--set", f"sources.car.attenuation.{change}", status=1)
                self.assertEqual(json.loads(done.stdout)["findings"][0], f"sources.car.attenuation.{finding}")

    def test_it_is_the_equal_openal_model_in_a_room_with_delay_and_stems(self):
        def room(**settings):
            return {"output": {"layout": "stereo", "duration": 0.3}, "world": {"distance_delay": True},
                    "room": {"min": [0, 0, 0], "max": [6, 3, 4], "absorption": 0.3, "order": 1}, "listener": {"position": [1, 1, 1]},
                    "sources": [{"name": "a", "sound": IMPULSE, "position": [4, 2, 3], **settings},
                                {"name": "b", "sound": IMPULSE, "position": [2, 2, 3]}]}

        ours = room(attenuation={"engine": "web_audio", "model": "exponential", "refDistance": 2, "rolloffFactor": 1.5})
        mix = self.render(ours, "--stems", "stems")
        openal = self.render(room(distance_model="exponent_clamped", reference_distance=2, rolloff_factor=1.5))
        self.assertLess(null_db(mix[4800:], openal[4800:]), -120)
        self.assertLess(null_db(mix, openal), -120)
        self.assertGreater(null_db(mix[4800:], self.render(room())[4800:]), -20)
        self.assertLess(null_db(self.read("stems/a.wav") + self.read("stems/b.wav"), mix), -120)

    def test_the_bits_are_the_same_everywhere(self):
        self.assert_same_bits_everywhere(scene(attenuation=GODOT, position={"keys": [[0, [0, 0, 0]], [0.4, [90, 0, 0]]]}))

    def test_mistakes_are_refused(self):
        for attenuation, *parts in [
                ("godot", 'expected {"engine": NAME'), ({"unit_size": 2}, "`engine` is missing", "`tuningfork`"),
                ({"engine": "webaudio"}, "did you mean `web_audio`"),
                ({"engine": "godot", "model": "linear"}, "unknown Godot model `linear`", "`inverse_square`"),
                ({"engine": "godot", "unitsize": 2}, "did you mean `unit_size`"),
                ({"engine": "godot", "unit_size": 0}, "out of range: it must be more than 0"),
                ({"engine": "web_audio", "refDistance": 1, "ref_distance": 2}, "are the same key"),
                ({"engine": "unity", "model": "linear", "rolloffMode": "linear"}, "are the same key"),
                ({"engine": "unreal", "model": "NaturalSound"}, "`natural_sound` is left out", "`distance_curve`"),
                ({"engine": "unity", "model": "Custom"}, "drawn curve", "`distance_curve`"),
                ({"engine": "unity", "model": "linear", "min_distance": 500}, "must be above `min_distance`"),
                ({"engine": "fmod", "model": "linear", "rolloff_scale": 2}, "no formula", "`distance_curve`")]:
            self.assert_refused(scene(attenuation=attenuation), *parts)
        self.assert_refused(scene(attenuation=GODOT, distance_curve={"keys": [[0, 1]]}), "either `attenuation` or")
        self.assert_refused({**scene(attenuation=GODOT), "events": [
            {"at": 0, "source": "car", "set": {"attenuation": {"unit_size": 1}}}]}, "`engine` is missing")

    def test_likely_mistakes_get_warnings(self):
        godot, unreal = {"engine": "godot"}, {"engine": "unreal"}
        for whole, warning in [
                (scene(attenuation=godot), "rises to a gain of 1.25 in Godot, but `max_gain` holds it to 1"),
                (scene(attenuation=godot, position={"keys": [[0, [0, 0, 30]], [1, [0, 0, -30]]]}), "gain of 1.413"),
                (scene(attenuation=unreal), "counts in centimetres"),
                (scene(attenuation={"engine": "web_audio", "refDistance": 0}), "a gain of 0 at every distance"),
                (scene(attenuation={"engine": "miniaudio", "model": "linear"}), "a gain of 1 at every distance")]:
            self.assertIn(warning, self.messages(whole))
        for whole in [scene(attenuation=godot, max_gain=1), scene(attenuation=godot, gain=0.5),
                      scene(attenuation=godot, position=[0, 0, 11]), scene(attenuation={**godot, "model": "disabled"}),
                      {**scene(attenuation=unreal), "world": {"meters_per_unit": 0.01}},
                      scene(attenuation={**unreal, "inner_radius": 4, "falloff_distance": 36}),
                      scene(attenuation={"engine": "web_audio", "rolloffFactor": 0}),
                      scene(attenuation={"engine": "tuningfork", "model": "inverse_distance"}, position=[0, 0, 0.5])]:
            self.assertNotIn("warning", self.messages(whole))


if __name__ == "__main__":
    unittest.main()
