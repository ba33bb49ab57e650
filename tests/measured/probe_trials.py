"""Seeded trials of `earshot measure` on the probe: each has a right recording, and one with a wrong setting."""

import json

import numpy as np
from other_engine import MODELS, Flaws, Probe, gain_of
from rendering import Case, encode_wav

NUMBERS = ["rolloff_factor", "reference_distance", "max_distance", "gain", "cone_outer_gain", "cone_inner_angle",
           "cone_outer_angle", "min_gain", "max_gain"]
KEYS = [*NUMBERS, "distance_model"]
# Trials whose wrong setting goes unnoticed, as docs/measuring.md says. Each has a linear model, and a reference distance
# that moves the point of silence by under 1%. The error passes 1 dB only just before that point.
MISSED = {71, 181}


def random_settings(random, key):
    """Settings in which `key` has an effect."""
    reference = random.uniform(0.5, 8)
    settings = {"distance_model": str(random.choice(MODELS[2::2])), "reference_distance": reference,
                "max_distance": reference * random.uniform(8, 40), "rolloff_factor": random.uniform(0.5, 1.5)}
    if key.startswith("cone") or random.uniform() < 0.3:
        inner = random.uniform(30, 120)
        settings |= {"cone_inner_angle": inner, "cone_outer_angle": inner + random.uniform(60, 150),
                     "cone_outer_gain": random.uniform(0.05, 0.5)}
    return settings


def wrong_value(random, key, settings):
    if key == "distance_model":
        return str(random.choice(MODELS))
    if key in ("min_gain", "max_gain"):
        return 10 ** random.uniform(*((-2, -0.5) if key == "min_gain" else (-0.7, 0)))
    return settings[key] * 2 ** random.uniform(-1, 1)


def cost_db(right, wrong, is_absolute):
    """The greatest error, at gains down to -60 dB. Without `--absolute`, a constant level costs nothing."""
    floor = right.max() / 1000
    error = 20 * np.log10(np.maximum(wrong, floor) / np.maximum(right, floor))
    return np.abs(error).max() if is_absolute else min(np.abs(error).max(), np.ptp(error))


def random_mistake(random, key, is_absolute):
    """Settings, and a wrong value of `key` that costs over 1 dB at the distances and angles that the probe visits."""
    while True:
        settings = {"gain": 1, "max_gain": 2, **random_settings(random, key)}
        value = wrong_value(random, key, settings)
        wrong = settings | {key: value}
        reference = settings["reference_distance"]
        distance = np.append(np.geomspace(reference / 8, 4 * settings["max_distance"], 500), np.full(181, reference))
        angle = np.append(np.zeros(500), np.arange(181))
        is_valid = wrong.get("cone_inner_angle", 0) <= wrong.get("cone_outer_angle", 360) <= 360
        gains = gain_of(wrong, distance, angle)
        # A limit that holds the gain constant throughout leaves only a level, which says nothing of its value.
        is_determined = key == "distance_model" or np.ptp(gains) > 0
        if is_valid and is_determined and cost_db(gain_of(settings, distance, angle), gains, is_absolute) > 1:
            return settings, value


class Trials(Case):
    def measure(self, frames, rate, *options, status=0):
        self.write("recording.wav", encode_wav(frames, rate))
        done = self.earshot("measure", "probe/probe.json", "recording.wav", "--json", *options, status=status)
        return json.loads(done.stdout)

    def make_probe(self, settings=()):
        changes = [f"--set={key}={json.dumps(value)}" for key, value in dict(settings).items()]
        self.earshot("init", "--probe", "--force", *changes)
        return Probe(self.folder / "probe")

    def trial(self, seed):
        """Returns the errors of the latency in seconds, of the drift in ppm, of the right recording in dB, and of the
        named value in percent."""
        random = np.random.default_rng(seed)
        key = KEYS[seed % len(KEYS)]
        options = ["--absolute"] if key == "gain" else []
        settings, value = random_mistake(random, key, bool(options))
        probe = self.make_probe(settings)
        wrong = probe.settings | {key: value}
        flaws = Flaws(latency=random.uniform(0, 2), drift=random.uniform(-1e-4, 1e-4),
                      rate=int(random.choice([22050, 32000, 44100])), pan=random.uniform(0.1, 0.9), seed=seed,
                      level_db=0 if options else random.uniform(-12, 3))
        right = probe.gains(probe.settings)
        result = self.measure(probe.record(right, flaws), flaws.rate, *options)
        self.assertAlmostEqual(result["level_db"], flaws.level_db, delta=0.1)
        self.assertAlmostEqual(result["latency"], flaws.latency, delta=0.005)
        errors = [result["latency"] - flaws.latency, result["drift_ppm"] - 1e6 * flaws.drift,
                  result["sources"][0]["worst_db"]]

        recording = probe.record(probe.gains(wrong), flaws)
        result = self.measure(recording, flaws.rate, *options, status=0 if seed in MISSED else 1)
        if seed in MISSED:
            print(f"MISSED: trial {seed}, in which {key} is wrong, passes")
            return np.abs([*errors, 0])
        context = f"{key} is {wrong[key]} in place of {probe.settings}: {result}"
        # A floor on the gain is the same as a maximum distance, and a ceiling may be the same as a reference distance.
        # In a linear model that reaches silence, the rolloff and the maximum distance do the same.
        has_twin = key in ("min_gain", "max_gain", "distance_model") or (
            key == "max_distance" and settings["distance_model"].startswith("linear") and wrong["rolloff_factor"] >= 1)
        changes = result["sources"][0]["changes"][:None if has_twin else 1]
        named = [change[key] for change in changes if list(change) == [key]]
        if key == "distance_model":
            self.assertIn(wrong[key], named, context)
            return np.abs([*errors, 0])
        self.assertEqual(len(named), 1, context)
        self.assertAlmostEqual(named[0] / wrong[key], 1, delta=0.03, msg=context)
        return np.abs([*errors, 100 * (named[0] / wrong[key] - 1)])

    def run_trials(self, seeds):
        errors = []
        for seed in seeds:
            with self.subTest(seed=seed):
                errors.append(self.trial(seed))
        latency, drift, level, value = np.max(errors, axis=0)
        print(f"worst of {len(errors)} trials: latency {1000 * latency:.1f} ms, drift {drift:.0f} ppm, "
              f"a right recording {level:.2f} dB, a named value {value:.2f}%")
