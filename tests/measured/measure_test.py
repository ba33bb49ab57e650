"""`earshot measure` and `init --probe`. The recordings are made in NumPy, from OpenAL's formulas."""

import json
import unittest
import xml.etree.ElementTree as ET

import numpy as np
from other_engine import Flaws, gain_of
from probe_trials import Trials
from rendering import ROOT, Case, encode_wav

RATE = 16000
TIME = np.arange(6 * RATE) / RATE
PASS = {"keys": [[0, [-40, 0, -5]], [6, [40, 0, -5]]]}
PASS_DISTANCE = np.hypot(-40 + 80 * TIME / 6, 5)
LEAVE = {"keys": [[0, [0, 0, -1]], [6, [0, 0, -25]]]}
LEAVE_DISTANCE = 1 + 4 * TIME
NOISE = np.random.default_rng(0).uniform(-0.3, 0.3, len(TIME))


def tone(hertz):
    return 0.25 * np.sin(2 * np.pi * hertz * TIME)


def source(name="car", hertz=440, **keys):
    return {"name": name, "sound": {"signal": "sine", "frequency": hertz, "amplitude": 0.25}, "looping": True,
            "reference_distance": 4, "position": PASS, **keys}


def car_gain(distance=PASS_DISTANCE, **settings):
    return gain_of({"reference_distance": 4, **settings}, distance)


class AnyScene(Case):
    def run_measure(self, sources, signal, *options, status=0, latency=0.3, **keys):
        self.write("noise.wav", encode_wav(NOISE, RATE))
        self.write("s.json", {"output": {"rate": RATE, "duration": 6}, "sources": sources, **keys})
        self.write("r.wav", encode_wav(np.append(np.zeros(int(latency * RATE)), signal), RATE))
        return self.earshot("measure", "s.json", "r.wav", *options, status=status)

    def text(self, *arguments, **keys):
        return self.run_measure(*arguments, **keys).stdout.decode()

    def result(self, *arguments, **keys):
        return json.loads(self.run_measure(*arguments, "--json", **keys).stdout)

    def assert_change(self, measured, **expected):
        first = measured["changes"][0]
        self.assertEqual(first.keys(), expected.keys(), measured)
        for key, value in expected.items():
            self.assertAlmostEqual(first[key], value, delta=0 if isinstance(value, str) else 0.03 * value)

    def test_a_wrong_rolloff_is_named_although_the_recording_is_late_and_has_no_doppler_shift(self):
        text = self.text([source()], tone(440) * car_gain(rolloff_factor=1.3), status=1, latency=0.01)
        self.assertRegex(text, r"^car: 2\.1 dB too quiet at 3\d\.?\d? m; rolloff_factor looks like 1\.30, and the scene has 1\n")

    def test_the_json_has_the_fit_and_a_wider_limit_passes(self):
        signal = tone(440) * car_gain(rolloff_factor=1.3)
        result = self.result([source()], signal, status=1)
        self.assertAlmostEqual(result["latency"], 0.3, delta=0.003)
        car, = result["sources"]
        at = np.array([car["worst_at"]])
        expected_db = 20 * np.log10(car_gain(at) / car_gain(at, rolloff_factor=1.3))[0]
        self.assertAlmostEqual(car["worst_db"], expected_db, delta=0.1)
        self.assertEqual([car["fit"][key] for key in ("source", "distance_model", "reference_distance", "gain")],
                         ["car", "inverse_clamped", 4, 1])
        self.assertAlmostEqual(car["fit"]["rolloff_factor"], 1.3, delta=0.01)
        self.assertIn("car: ok", self.text([source()], signal, "--within", 2.5))
        self.assertIn("car: ok", self.text([source()], signal, "--set", "sources.car.rolloff_factor=1.3"))

    def test_a_constant_level_is_left_out_unless_absolute_and_equal_explanations_are_listed(self):
        signal = tone(440) * car_gain() / 2
        self.assertAlmostEqual(self.result([source()], signal)["level_db"], -6.02, delta=0.05)
        text = self.text([source()], signal, "--absolute", status=1)
        self.assertIn("gain looks like 0.500, and the scene has 1\n  or, equally: reference_distance looks like 2.00", text)

    def test_a_lag_does_not_hide_a_wrong_rolloff_on_a_path_that_only_recedes(self):
        signal = tone(440) * car_gain(LEAVE_DISTANCE, reference_distance=1, rolloff_factor=1.3)
        result = self.result([source(position=LEAVE, reference_distance=1)], signal, status=1)
        self.assert_change(result["sources"][0], rolloff_factor=1.3)

    def test_sources_are_told_apart_in_frequency(self):
        signal = tone(440) * car_gain() + tone(1760) * car_gain(LEAVE_DISTANCE, max_distance=12)
        car, bee = self.result([source(), source("bee", 1760, position=LEAVE)], signal, status=1)["sources"]
        self.assertTrue(car["match"])
        self.assert_change(bee, max_distance=12)

    def test_sources_are_told_apart_in_time(self):
        sound = {"file": "noise.wav"}
        sources = [source(sound=sound, stop=3), source("bee", sound=sound, start=3, offset=3)]
        signal = NOISE * np.where(TIME < 3, car_gain(), car_gain(rolloff_factor=0.7))
        car, bee = self.result(sources, signal, status=1, world={"doppler_factor": 0})["sources"]
        self.assertTrue(car["match"])
        self.assert_change(bee, rolloff_factor=0.7)

    def test_sources_that_cannot_be_told_apart_are_not_named(self):
        sources = [source(sound={"file": "noise.wav"}), source("bee", sound={"file": "noise.wav"}, offset=3)]
        signal = NOISE * car_gain(rolloff_factor=3) + np.roll(NOISE, 3 * RATE) * car_gain(rolloff_factor=3)
        text = self.text(sources, signal, status=1, world={"doppler_factor": 0})
        self.assertIn("cannot be told apart", text)
        self.assertNotRegex(text, "car|bee|looks like")

    def test_a_missing_source_fails(self):
        text = self.text([source(), source("bee", 1760)], tone(440) * car_gain(), status=1)
        self.assertRegex(text, "car: ok.*\nbee: not found in the recording")

    def test_a_source_that_ends_before_the_recording_begins_fails(self):
        signal = (tone(440) * car_gain() * (TIME > 0.5) * (TIME < 5))[int(0.3 * RATE):]
        sources = [source(start=0.5, stop=5), source("bee", 1760, stop=0.15)]
        self.assertRegex(self.text(sources, signal, status=1, latency=0), "car: ok.*\nbee: not compared")

    def test_a_source_that_is_never_heard_inside_its_cone_gets_no_fit(self):
        car = source(position=LEAVE, direction=[0, 0, -1], cone_inner_angle=30, cone_outer_angle=60, cone_outer_gain=0.5)
        signal = tone(440) * car_gain(LEAVE_DISTANCE) * (1 + 0.5 * np.sin(3 * TIME))
        result = self.result([car], signal, status=1)
        self.assertIsNone(result["sources"][0]["fit"])
        self.assertIn("no change of its settings explains that", result["findings"][0])

    def test_a_reference_distance_in_small_units_is_not_rounded_to_0(self):
        car = source(position={"keys": [[0, [0, 0, -0.001]], [6, [0, 0, -0.025]]]}, reference_distance=0.008)
        text = self.text([car], tone(440) * car_gain(LEAVE_DISTANCE, reference_distance=0.5), status=1)
        self.assertRegex(text, r"reference_distance looks like 0\.001\d* or less")

    def test_a_small_inner_angle_does_not_stick_at_0(self):
        times = np.linspace(0, 6, 121)
        keys = [[t, [np.sin(a), 0, np.cos(a)]] for t, a in zip(times, np.radians(180 - 60 * times), strict=True)]
        cone = {"cone_outer_gain": 0.05, "cone_inner_angle": 8, "cone_outer_angle": 300}
        signal = tone(440) * gain_of(cone, np.ones_like(TIME), np.abs(180 - 60 * TIME))
        result = self.result([source(position=[0, 0, -4], direction={"keys": keys})], signal, status=1)
        self.assert_change(result["sources"][0], **cone)

    def test_a_dry_click_between_two_steps_is_not_called_reverberant(self):
        self.write("click.wav", encode_wav(NOISE[:80], RATE))
        click = source("click", sound={"file": "click.wav"}, looping=False, start=3.005, position=[0, 0, -4])
        signal = tone(440) * car_gain() * (TIME < 2.5)
        signal[round(3.005 * RATE):][:80] = 0.3 * NOISE[:80]
        self.assertRegex(self.text([source(stop=2.5), click], signal, status=1),
                         r"click: 10\.5 dB too quiet at 3\.0 s\n  its sound is too short")

    def test_another_engines_curve_is_explained_in_its_own_terms(self):
        car = source(attenuation={"engine": "web_audio", "refDistance": 4})
        measured, = self.result([car], tone(440) * car_gain(distance_model="exponent", rolloff_factor=2), status=1)["sources"]
        self.assert_change(measured, model="exponential", rolloff_factor=2)
        self.assertTrue(measured["fit"]["distance_model"].startswith("exponent"))

    def test_a_curve_of_points_passes_and_gets_the_closest_openal_settings(self):
        car = source(distance_curve={"keys": [[0, 1], [50, 0]]})
        self.assertRegex(self.text([car], tone(440) * (1 - PASS_DISTANCE / 50)),
                         "car: ok.*\n  the closest OpenAL settings are distance_model linear")

    def test_fades_events_and_distance_delay_are_followed(self):
        car = source(gain={"keys": [[0, 1], [6, 0.3]]})
        keys = {"world": {"distance_delay": True}, "events": [{"at": 1, "source": "car", "set": {"reference_distance": 2}}]}
        sent = TIME
        for _ in range(9):
            sent = TIME - np.hypot(-40 + 80 * sent / 6, 5) / 343.3
        distance = 343.3 * (TIME - sent)
        gain = np.where(sent < 1, car_gain(distance, rolloff_factor=1.5),
                        car_gain(distance, rolloff_factor=1.5, reference_distance=2))
        signal = 0.25 * np.sin(2 * np.pi * 440 * sent) * (sent > 0) * gain * (1 - 0.7 * sent / 6)
        self.assert_change(self.result([car], signal, status=1, **keys)["sources"][0], rolloff_factor=1.5)

    def test_reverberation_is_compared_and_names_no_setting(self):
        keys = {"effects": {"hall": {"type": "reverb"}}}
        car = source(sound={"file": "noise.wav"}, sends=[{"effect": "hall"}])
        text = self.text([car], NOISE * car_gain(rolloff_factor=3), status=1, **keys)
        self.assertIn("reflections or effects", text)
        self.assertNotIn("looks like", text)
        self.earshot("render", "s.json", "-o", "own.wav")
        self.earshot("measure", "s.json", "own.wav", "--absolute", "--within", 0.05)

    def test_a_constant_sound_does_not_look_clipped(self):
        car = source(sound={"signal": "constant", "amplitude": 0.25}, reference_distance=10)
        steps = np.where(np.round(TIME * 4) % 2, 1, 0.5)
        car["gain"] = {"keys": [[max(0, k / 4 - 0.125), 0.5 + k % 2 / 2] for k in range(25)], "interpolation": "step"}
        self.assertIn("car: ok", self.text([car], 0.25 * steps * car_gain(reference_distance=10)))

    def test_a_take_is_measured_with_the_settings_of_its_calls(self):
        take = ROOT / "tests/release/0.2/takes/tuned.json"
        self.earshot("render", take, "-o", "own.wav", "--set", "sources.source2.max_gain=0.01")
        done = self.earshot("measure", take, "own.wav", "--absolute", "--json", status=1)
        first, second = json.loads(done.stdout)["sources"]
        self.assertEqual([first["match"], second["match"]], [True, False])

    def test_unusable_recordings_get_a_message_and_no_fit(self):
        right = tone(440) * car_gain()
        for words, signal in [("is silent", 0 * right), ("is clipped", np.clip(20 * right, -1, 1)),
                              ("is too short", right[:3 * RATE]), ("something else", NOISE),
                              ("something else", tone(3000))]:
            with self.subTest(words):
                self.write("old.xml", "<old/>")
                done = self.run_measure([source()], signal, "--junit", "old.xml", status=2)
                self.assertIn(words, done.stderr)
                self.assertEqual(done.stdout, b"")
                self.assertFalse((self.folder / "old.xml").exists())
        self.assertIn("no sound", self.run_measure([source(gain=0)], right, status=2).stderr)

    def test_result_files_keep_names_as_text_and_never_replace_an_input(self):
        name = '<b>"&'
        arguments = [source(name)], tone(440) * car_gain(rolloff_factor=2)
        self.run_measure(*arguments, "--junit", "r.xml", "--report", "r.html", status=1)
        failure = ET.parse(self.folder / "r.xml").find(".//failure")
        self.assertTrue(failure.get("message").startswith(name + ": "))
        page = (self.folder / "r.html").read_text()
        self.assertIn("gain over distance", page)
        self.assertNotIn(name, page)
        self.run_measure(*arguments, "--report", "r.wav", status=2)
        self.assertEqual((self.folder / "r.wav").read_bytes()[:4], b"RIFF")


class TheProbe(Trials):
    def measure_gains(self, probe, gains, status=0, **flaws):
        return self.measure(probe.record(gains, Flaws(rate=8000, **flaws)), 8000, status=status)["sources"][0]

    def test_its_path_crosses_the_users_distances_and_its_files_are_kept(self):
        probe = self.make_probe({"reference_distance": 100, "max_distance": 3000})
        np.testing.assert_allclose([probe.distance.min(), probe.distance.max(), probe.angle.max()], [12.5, 12000, 180])
        self.assertEqual(self.earshot("check", "probe/probe.json").stderr.count("warning"), 0)
        self.assertIn("--force", self.earshot("init", "--probe", status=2).stderr)
        self.assertIn("rolloff_factor", self.earshot("init", "--probe", "new", "--set", "rolof_factor=2", status=2).stderr)
        self.assertFalse((self.folder / "new").exists())

    def test_any_key_of_a_scene_can_be_set(self):
        room = {"min": [-9, -9, -210], "max": [9, 9, 9], "absorption": 0.5}
        self.earshot("init", "--probe", "--set", f"room={json.dumps(room)}", "--set", "gain=0.5")
        scene = json.loads((self.folder / "probe/probe.json").read_text())
        self.assertEqual([scene["room"], scene["sources"][0]["gain"]], [room, 0.5])

    def test_the_habits_of_real_engines_pass(self):
        probe = self.make_probe()
        self.measure_gains(probe, probe.gains(probe.settings), has_doppler=True, path_lag=0.15, smoothing=0.03)

    def test_noise_is_not_a_floor_but_silence_where_the_scene_sounds_fails(self):
        probe = self.make_probe()
        gains = probe.gains(probe.settings)
        self.measure_gains(probe, gains, noise_db=20)
        culled = self.measure_gains(probe, gains * (probe.distance < 50), status=1, noise_db=-300)
        self.assertGreater(culled["worst_at"], 50)
        self.assertEqual(culled["changes"], [])

    def test_a_sound_before_the_probe_is_not_taken_for_noise(self):
        probe = self.make_probe()
        frames = probe.record(probe.gains(probe.settings | {"max_distance": 20}), Flaws(rate=8000, latency=0.1))
        noise = np.random.default_rng(0).uniform(-0.3, 0.3, (16000, 2))
        hum = np.outer(0.02 * np.sin(2 * np.pi * 320 * np.arange(16000) / 8000), [1, 1])
        for menu in [noise, hum]:
            measured = self.measure(np.vstack([menu, frames]), 8000, status=1)["sources"][0]
            self.assertAlmostEqual(measured["changes"][0]["max_distance"], 20, delta=0.2)

    def test_a_sound_at_the_wrong_speed_gets_that_message_and_no_fit(self):
        probe = self.make_probe()
        for speed, message in [(1.005, "0.5% too fast"), (44100 / 48000, "8.1% too slowly")]:
            frames = probe.record(probe.gains(probe.settings), Flaws(rate=8000, drift=1 / speed - 1))
            self.write("recording.wav", encode_wav(frames, 8000))
            self.assertIn(message, self.earshot("measure", "probe/probe.json", "recording.wav", status=2).stderr)

    def test_a_low_max_gain_is_not_taken_for_a_high_gain(self):
        probe = self.make_probe({"rolloff_factor": 1.2})
        result = self.measure(probe.record(probe.gains(probe.settings | {"max_gain": 0.5}), Flaws(rate=8000)), 8000,
                              status=1)
        self.assertAlmostEqual(result["sources"][0]["changes"][0]["max_gain"], 0.5, delta=0.01)
        self.assertAlmostEqual(result["level_db"], 0, delta=0.1)

    def test_a_cone_that_the_scene_lacks_is_found(self):
        probe = self.make_probe()
        cone = {"cone_outer_gain": 0.2, "cone_inner_angle": 60, "cone_outer_angle": 200}
        found = self.measure_gains(probe, probe.gains(probe.settings | cone), status=1)["changes"][0]
        np.testing.assert_allclose([found.pop(key) for key in cone], list(cone.values()), rtol=0.03)
        self.assertEqual(found, {})


if __name__ == "__main__":
    unittest.main()
