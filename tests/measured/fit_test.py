"""`fit` and `curve --difference`, against formulas and a search that are written here in NumPy."""

import csv
import io
import itertools
import json
import re
import unittest
from xml.etree import ElementTree

from rendering import ROOT, Case, figure, np

FLT_MAX = float(np.finfo(np.float32).max)
MODELS = [law + clamp for law in ["inverse", "linear", "exponent"] for clamp in ["", "_clamped"]]
KEYS = ["distance_model", "reference_distance", "max_distance", "rolloff_factor", "gain"]


def openal(d, model, reference, maximum, rolloff, gain=1):
    """OpenAL 1.1, 3.4. A formula that is undefined does not attenuate."""
    if model.endswith("_clamped"):
        d = np.clip(d, reference, maximum)
    with np.errstate(all="ignore"):
        if model.startswith("inverse"):
            below = reference + rolloff * (d - reference)
            return gain * np.where(below > 0, reference / below, 1)
        if model.startswith("linear"):
            return gain * np.maximum(0, 1 - rolloff * (np.minimum(d, maximum) - reference) / (maximum - reference))
        return gain * np.where(d > 0, (d / reference) ** -rolloff, 1)


def held_db(gain, floor=-60, max_gain=1):
    return 20 * np.log10(np.clip(gain, 10 ** (floor / 20), max_gain))


def distances(end, count, start=0):
    return np.union1d(np.linspace(start, end, count), np.geomspace(max(start, end * 1e-5), end, count))


def godot(model, unit_size, max_distance, volume_db=0):
    def gain(d):
        units = d / unit_size
        level = {"inverse": -20 * np.log10(units + 1e-5), "inverse_square": -20 * np.log10(units ** 2 + 1e-5),
                 "logarithmic": -20 * np.log(units + 1e-5)}[model]
        fade = np.maximum(0, 1 - d / max_distance) if max_distance else 1
        return 10 ** (np.minimum(level + volume_db, 3) / 20) * fade
    keys = {"engine": "godot", "model": model, "unit_size": unit_size, "max_distance": max_distance}
    return {**keys, "volume_db": volume_db}, gain, max_distance or 100 * unit_size


def fmod(model, near, far):
    def gain(d):
        square = np.clip((far - d) / (far - near), 0, 1) ** 2
        return square if model == "linear_square" else np.minimum(square, near / np.maximum(d, near))
    return {"engine": "fmod", "model": model, "min_distance": near, "max_distance": far}, gain, far


# Each is an `attenuation`, its formula, and the end of the default range.
ENGINE_CURVES = [
    godot("inverse", 10, 80), godot("inverse", 2, 500, -6), godot("inverse_square", 10, 80),
    godot("inverse_square", 3, 0), godot("logarithmic", 10, 0), godot("logarithmic", 5, 30, 4),
    fmod("linear_square", 1, 50), fmod("linear_square", 20, 30), fmod("inverse_tapered", 2, 100),
    ({"engine": "web_audio", "model": "linear", "refDistance": 2, "maxDistance": 40, "rolloffFactor": 0.8},
     lambda d: 1 - 0.8 * (np.clip(d, 2, 40) - 2) / 38, 40),
    ({"engine": "miniaudio", "model": "exponential", "rolloff": 1.5, "min_gain": 0.05, "max_gain": 0.7},
     lambda d: np.clip(np.maximum(d, 1) ** -1.5, 0.05, 0.7), 100),
    ({"engine": "unity"}, lambda d: 1 / np.maximum(d, 1), 100),
    ({"engine": "unreal"}, lambda d: np.clip((4000 - d) / 3600, 0, 1), 4000),
]


def dense_search(formula, end, model):
    """Settings from a grid over the logarithms of all four, refined by differential evolution."""
    d = distances(end, 20000)
    # The points lie closest where the curve is steepest.
    along = np.arange(len(d)) / 1000 - held_db(formula(d)) / 3
    d = d[np.searchsorted(along, np.linspace(along[0], along[-1], 300))]
    wanted = held_db(formula(d))

    def settings_of(x):
        reference, span, rolloff, gain = np.exp(x).T[..., None]
        # A linear rolloff above 1 only shortens the span, and the last digits below 1 set the final level.
        return reference, reference + span, 1 - np.exp(-rolloff) if "linear" in model else rolloff, gain

    def errors(x):
        reference, maximum, rolloff, gain = settings = settings_of(x)
        pole = reference * (1 - 1 / rolloff + 1e-9)
        at_floor = reference + (maximum - reference) * (1 - 0.001 / gain) / rolloff
        at_top = reference + (maximum - reference) * (1 - 1 / gain) / rolloff
        corners = np.hstack([reference, maximum, pole, at_floor, at_top]).clip(0, end)
        return np.maximum(np.abs(held_db(openal(d, model, *settings)) - wanted).max(1),
                          np.abs(held_db(openal(corners, model, *settings)) - held_db(formula(corners))).max(1))

    axes = [np.log(end) + np.linspace(-7, 0, 9), np.log(end) + np.linspace(-3, 1, 6), np.linspace(-3, 3, 9), [-1, 0, 1]]
    grid = np.array(list(itertools.product(*axes)))
    random = np.random.default_rng(1)
    best = grid[np.argsort(errors(grid))[:40]] + random.normal(0, 0.1, (40, 4))
    least = errors(best)
    for _ in range(250):
        a, b = best[random.integers(40, size=(2, 40))]
        trial = (best + 0.5 * (best[least.argmin()] - best) + 0.8 * (a - b)).clip(-20, 20)
        error = errors(trial)
        best[error <= least] = trial[error <= least]
        least = np.minimum(least, error)
    return settings_of(best[least.argmin()])


def scene(*sources, **keys):
    named = [{"name": f"s{number}", "sound": {"signal": "constant"}, **source} for number, source in enumerate(sources)]
    return {"output": {"layout": "mono", "duration": 1}, "sources": named, **keys}


class FitCase(Case):
    def fit(self, file, *arguments):
        name = self.write("s.json", file) if isinstance(file, dict) else file
        return [json.loads(line) for line in self.earshot("fit", name, "--json", *arguments).stdout.splitlines()]

    def assert_true_error(self, fit, formula, d, **limits):
        """The printed settings have the printed error at the printed distance, and no larger one elsewhere."""
        d = np.append(d, fit["worst_at"])
        errors = np.abs(held_db(openal(d, *map(fit.get, KEYS)), **limits) - held_db(formula(d), **limits))
        self.assertAlmostEqual(errors[-1], fit["worst_db"], delta=1e-4, msg=fit)
        self.assertLess(errors.max(), fit["worst_db"] + 0.0011, fit)
        return errors.max()


class Search(FitCase):
    def test_200_random_openal_curves_are_recovered(self):
        random = np.random.default_rng(25)
        curves = []
        for model in itertools.islice(itertools.cycle(MODELS), 200):
            reference = 10 ** random.uniform(-1, 2)
            curves.append([model, reference, reference * 10 ** random.uniform(0.1, 2.5), 10 ** random.uniform(-1, 0.6),
                           random.choice([1, random.uniform(0.1, 2)])])
        sources = [dict(zip(KEYS, curve, strict=True)) for curve in curves]
        formulas = [lambda d, its=curve: openal(d, *its) for curve in curves]
        # Those scenes state their answers. A clamped curve that is cut off at the top is an OpenAL curve too, but
        # its gain, reference distance and rolloff have to be found.
        for model, reference, maximum, rolloff, gain in curves:
            law, top = model.removesuffix("_clamped"), random.uniform(0.3, 1)
            sources.append({"gain": gain, "attenuation": {
                "engine": "miniaudio", "model": law.replace("exponent", "exponential"), "min_distance": reference,
                "max_distance": maximum, "rolloff": rolloff, "max_gain": top}})
            formulas.append(lambda d, its=(law + "_clamped", reference, maximum, rolloff), top=top, gain=gain:
                            gain * np.minimum(top, openal(d, *its)))
        errors = []
        for curve, formula, fit in zip(2 * curves, formulas, self.fit(scene(*sources)), strict=True):
            errors.append(self.assert_true_error(fit, formula, distances(curve[2], 5000)))
            self.assertLess(errors[-1], 0.01, (curve, fit))
        figure("worst error of the OpenAL curves, dB", max(errors))

    def test_no_dense_search_does_better_on_other_engines(self):
        sources = scene(*[{"attenuation": keys} for keys, _, _ in ENGINE_CURVES])
        by_model = {model: self.fit(sources, "--model", model) for model in MODELS}
        excess = []
        for number, (fit, (keys, formula, end)) in enumerate(zip(self.fit(sources), ENGINE_CURVES, strict=True)):
            d = distances(end, 20000)
            for model in MODELS:
                with self.subTest(model, **keys):
                    found = openal(d, model, *dense_search(formula, end, model))
                    searched = np.abs(held_db(found) - held_db(formula(d))).max()
                    self.assertEqual(by_model[model][number]["distance_model"], model)
                    for each in fit, by_model[model][number]:
                        excess.append(self.assert_true_error(each, formula, d) - searched)
                        self.assertLess(excess[-1], 0.05, each)
        figure("most by which a fit is worse than the dense search, dB", max(excess))
        # A search that found nothing good would prove nothing, so its best model must come close to each fit.
        behind = -np.reshape(excess[::2], (-1, len(MODELS))).max(1)
        self.assertLess(figure("most by which the dense search is worse, dB", behind.max()), 0.1)

    def test_corners_jumps_and_bumps_between_any_samples_count(self):
        random = np.random.default_rng(3)
        drawn = [np.transpose([np.sort(random.uniform(0, 100, 6)), random.uniform(0, 1, 6) ** 3]) for _ in range(20)]
        drawn.append(np.array([[0, 1], [33.3, 1], [33.3001, 0.25], [33.3002, 1], [100, 1]]))
        for keys, fit in zip(drawn, self.fit(scene(*[{"distance_curve": {"keys": k}} for k in drawn])), strict=True):
            d = np.union1d(distances(keys[-1, 0], 20000), keys[:, 0])
            self.assert_true_error(fit, lambda d, its=keys: np.interp(d, *its.T), d)
        # In a long, noisy curve, the noise is the error.
        d = np.linspace(1, 90, 4000)
        noisy = 0.5 / d * 10 ** (random.uniform(-1, 1, len(d)) / 20)
        fit, = self.fit(scene({"distance_curve": {"keys": np.transpose([d, noisy])}}), "--from", 1)
        self.assertAlmostEqual(self.assert_true_error(fit, lambda at: np.interp(at, d, noisy), d), 1, delta=0.01)
        # No model jumps, so the best is half-way.
        fit, = self.fit(scene({"distance_curve": {"keys": [[0, 1], [7, 0.1], [20, 0.1]], "interpolation": "step"}}))
        self.assertAlmostEqual(fit["worst_db"], 10, delta=0.006)
        self.assert_true_error(fit, lambda d: np.where(d < 7, 1, 0.1), np.append(distances(20, 999), [7 - 1e-9, 7]))


class Command(FitCase):
    def test_equal_fits_are_plain(self):
        for source, expected in [
                ({"attenuation": {"engine": "web_audio", "refDistance": 2.5, "rolloffFactor": 1.3}},
                 ["inverse_clamped", 2.5, FLT_MAX, 1.3, 1]),
                ({"attenuation": {"engine": "web_audio", "model": "exponential"}}, ["exponent_clamped", 1, FLT_MAX, 1, 1]),
                ({"attenuation": {"engine": "godot"}}, ["inverse_clamped", 10, FLT_MAX, 1, 1]),
                ({"attenuation": {"engine": "fmod", "min_distance": 3, "max_distance": 70}, "gain": 0.5},
                 ["inverse_clamped", 3, 70, 1, 0.5]),
                ({"attenuation": {"engine": "godot", "model": "inverse_square"}}, ["exponent_clamped", 10, FLT_MAX, 2, 1]),
                ({"attenuation": {"engine": "unreal"}}, ["linear_clamped", 400, 4000, 1, 1]),
                ({"distance_curve": {"keys": [[0, 0.25], [9, 0.25]]}}, ["inverse_clamped", 1, FLT_MAX, 0, 0.25]),
                ({"distance_model": "exponent", "rolloff_factor": 1.23456}, ["exponent", 1, FLT_MAX, 1.23456, 1]),
                ({"attenuation": {"engine": "tuningfork", "model": "inverse_distance", "attenuation_factor": 2.3456},
                  "gain": 0.5}, ["inverse", 1, FLT_MAX, 2.3456, 0.5]),
                # OpenAL Soft would not stop at the maximum distance with `linear`.
                ({"distance_model": "linear", "reference_distance": 2, "max_distance": 30, "rolloff_factor": 0.5},
                 ["linear_clamped", 2, 30, 0.5, 1])]:
            fit, = self.fit(scene(source))
            self.assertEqual(list(fit), ["source", *KEYS, "worst_db", "worst_at"])
            self.assertEqual([fit[key] for key in KEYS], expected)

    def test_the_printed_keys_and_calls_play_as_promised_on_openal_soft_too(self):
        keys, formula, _ = godot("inverse", 10, 80, -3)
        text = self.earshot("fit", self.write("s.json", scene({"attenuation": keys})), "--to", 70).stdout.decode()
        worst, side, at = re.search(r"at worst (\S+) dB too (\w+), at distance (\S+)", text).groups()
        self.assertIn("no OpenAL model comes within 1 dB", text)
        pasted = json.loads("{" + re.search(r'"distance_model.*', text)[0] + "}")
        calls = {name.lower(): float(value) for name, value in re.findall(r"AL_(\w+), ([\d.]+)f\);", text)}
        model = re.search(r"alDistanceModel\(AL_(\w+)\)", text)[1].replace("_DISTANCE", "").lower()
        self.assertEqual(pasted, {"distance_model": model, **calls})
        for library in [], ["--openal", "libopenal.so.1"]:
            near = self.render(scene({"position": [0, 0, -1]}), *library)[24000, 0]
            heard = self.render(scene({**pasted, "position": [0, 0, -float(at)]}), *library)[24000, 0] / near
            error = held_db(heard) - held_db(formula(float(at)))
            self.assertAlmostEqual(error, float(worst) * {"loud": 1, "quiet": -1}[side], delta=0.01)

    def test_range_floor_max_gain_defaults_and_set(self):
        keys, formula, _ = godot("inverse", 10, 80)
        both = scene({}, {"name": "<a,\"b\">", "gain": "-2 dB"}, defaults={"attenuation": keys})
        fit, = self.fit(both, "--source", '<a,"b">', "--from", 3, "--to", 75, "--floor", -30,
                        "--set", "defaults.max_gain=2")
        self.assertEqual(fit["source"], '<a,"b">')
        self.assert_true_error(fit, lambda d: formula(d) * 10 ** -0.1, distances(75, 9999, 3), floor=-30, max_gain=2)
        fading = self.write("s.json", scene({"gain": {"keys": [[0, 0], [1, 1]]}}))
        self.assertIn("took it as 1", self.earshot("fit", fading, "--json").stderr)

    def test_a_csv_is_read_as_a_distance_curve_is(self):
        d = np.geomspace(2, 60, 400)
        levels = held_db(openal(d, "exponent_clamped", 2, 60, 1.5))
        self.write("car.CSV", "Gain (dB);Distance (m)\n" + "".join(f"{b};{a}\n" for a, b in zip(d, levels, strict=True)))
        fit, = self.fit("car.CSV")
        self.assertEqual([fit[key] for key in ["source", *KEYS]], ["car", "exponent_clamped", 2, 60, 1.5, 1])
        self.assertIn("count as 1", self.earshot("fit", self.write("c.csv", "1,2\n9,0.5\n")).stderr)

    def test_bad_input_is_refused(self):
        self.write("s.json", scene({"distance_model": "linear", "max_distance": 10}))
        for arguments, message in [
                (["s.json", "--source", "s1"], "s0"), (["s.json", "--from", 10], "--to must be above --from"),
                (["s.json", "--from", 11, "--to", 12], "nothing to fit"), (["s.json", "--floor", 60], "--floor"),
                (["s.json", "--set", "sources.s0.max_gain=0"], "nothing to fit"), (["s.json", "--model", "log"], "linear"),
                (["absent.csv"], "absent.csv"), ([self.write("one.csv", "1,1\n")], "one.csv has only the distance 1"),
                (["one.csv", "--source", "s0"], "need a scene"), ([self.write("empty.csv", "")], "empty.csv"),
                ([self.write("split.csv", "1,1\n1,000,0.5\n")], "`1,000` separates thousands"),
                ([self.write("quoted.csv", '1,1\n"1,000",0.5\n')], "`1,000` separates thousands"),
                ([self.write("tabs.csv", "500\t1\n1,000\t0.5\n")], "`1,000` separates thousands"),
                ([ROOT / "tests/release/0.2/takes/tuned.json"], "no one curve to fit"),
                ([self.write("minus.csv", "-1,1\n2,0\n")], "must be from 0"),
                ([self.write("wide.csv", "distance,a,b\n1,1,1\n2,0,0\n")], '"distance_curve"')]:
            self.assertIn(message, self.earshot("fit", *arguments, status=2).stderr, arguments)


class Difference(FitCase):
    def test_the_worst_lies_between_the_rows_in_each_format(self):
        # 1 / d is furthest below 1 - (d - 1) / 10 where d * (11 - d) is greatest.
        models = ["curve", "--difference", "--model", "linear_clamped,inverse_clamped", "--max", 11, "--to", 9, "--points", 4]
        worst = -20 * np.log10(5.5 * 5.5 / 10)
        rows = np.loadtxt(io.BytesIO(self.earshot(*models, "--format", "csv").stdout), delimiter=",", skiprows=1)
        np.testing.assert_allclose(rows[:, 1], -20 * np.log10([1, 2.4, 3, 1.8]), atol=1e-8)
        np.testing.assert_allclose(rows[:, 2:], [[worst, 5.5]] * 4, atol=1e-3)
        self.assertIn(f"inverse_clamped is at worst {-worst:.2f} dB quieter than linear_clamped, at distance 5.5\n",
                      self.earshot(*models).stdout.decode())
        svg = ElementTree.fromstring(self.earshot(*models, "--format", "svg").stdout)
        self.assertIn(f"{worst:.2f} dB at 5.5", [text.text for text in svg.findall(".//{*}text")])

    def test_it_agrees_with_the_fit(self):
        old = {"name": "<o,ld>", "attenuation": godot("inverse_square", 10, 80)[0], "gain": 0.5}
        fit, = self.fit(scene(old))
        self.write("s.json", scene(old, {key: fit[key] for key in KEYS}))
        table = self.earshot("curve", "s.json", "--difference", "--to", 80, "--format", "csv").stdout.decode()
        row = next(csv.DictReader(io.StringIO(table)))
        self.assertEqual(list(row), ["distance", "s1_minus_<o,ld>_db", "s1_worst_db", "s1_worst_at"])
        self.assertAlmostEqual(abs(float(row["s1_worst_db"])), fit["worst_db"], delta=1e-3)
        ElementTree.fromstring(self.earshot("curve", "s.json", "--difference", "--format", "svg").stdout)
        self.assertIn("two curves", self.earshot("curve", "s.json", "--difference", "--source", "s1", status=2).stderr)


unittest.main()
