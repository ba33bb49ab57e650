"""Holds `attenuation` and `earshot measure` against the engines themselves. `run`, beside this file, fetches them.

Usage: engines_test.py BUILD [TEST...]
"""

import itertools
import json
import pathlib
import re
import sys
import unittest
from types import MappingProxyType

sys.path.append(str(pathlib.Path(__file__).resolve().parents[2] / "measured"))
import peers
from rendering import RATE, Case, encode_wav, np

# At and on both sides of each distance that the settings below name, and of each default.
DISTANCES = np.array([0, 0.01, 0.25, 0.49, 0.5, 0.51, 0.99, 1, 1.01, 2, 3.9, 4, 4.1, 7, 9.9, 10, 10.1, 25, 39.5, 40,
                      40.5, 100, 1000, 9900, 10000, 20000])


def combinations(**choices):
    """Every combination of the keys' values. None leaves a key out, so that it has the engine's default."""
    return [{key: value for key, value in zip(choices, values) if value is not None}
            for values in itertools.product(*choices.values())]


class Peer:
    """The tests of one engine. A subclass gives `engine`, `play`, the settings of the `sweep` and of the `probe`, a
    `mistake` as a key's two spellings and a wrong value, and the attributes below if they differ."""

    hold = 0.02  # how long the engine takes to settle at a new distance, in seconds
    departures = ()  # the settings in which the engine is known not to follow its own specification
    centre_power = 1  # the sum of the channels' powers for a sound straight ahead, at a gain of 1

    def our_gains(self, settings):
        """The gains that earshot renders. A constant sound at each distance plays for 10 ms in turn."""
        sources = [{"position": [0, 0, -distance], "start": index / 100} for index, distance in enumerate(DISTANCES)]
        defaults = {"sound": {"signal": "constant", "duration": 0.01}, "max_gain": 1e6,
                    "attenuation": {"engine": self.engine, **settings}}
        return self.render({"output": {"layout": "mono"}, "defaults": defaults, "sources": sources})[240::480, 0]

    def test_the_curves_are_within_a_hundredth_of_a_decibel(self):
        def path(times):
            steps = np.minimum(times / self.hold + 1e-9, len(DISTANCES) - 1).astype(int)
            return np.outer(DISTANCES[steps], [0, 0, -1])

        settled = np.round((np.arange(len(DISTANCES)) + 0.7) * self.hold * RATE).astype(int)
        sweep = [settings for settings in self.sweep if settings not in self.departures]
        recordings = self.play(sweep, np.full(RATE // 10, 0.25), path, self.hold * len(DISTANCES))
        worst = 0
        for settings, frames in zip(sweep, recordings, strict=True):
            theirs = np.sqrt(np.sum(frames[settled].astype(float) ** 2, 1) / self.centre_power) / 0.25
            # Below -120 dB, both count as silent.
            errors = np.abs(20 * np.log10(np.maximum(self.our_gains(settings), 1e-6) / np.maximum(theirs, 1e-6)))
            with self.subTest(settings):
                self.assertLess(errors.max(), 0.01, f"at {DISTANCES[errors.argmax()]}, it has {theirs[errors.argmax()]}")
            worst = max(worst, errors.max())
        print(f"{self.engine}: {len(sweep)} settings at {len(DISTANCES)} distances, within {worst:.2g} dB")

    def record_probe(self, all_settings, *changes):
        """Makes the probe, and has the engine play it with each of the settings into 0.wav, 1.wav and so on."""
        self.earshot("init", "--probe", ".", *changes)
        sound = self.render({"output": {"layout": "mono"}, "sources": [{"sound": {"file": "probe.wav"}}]})[:, 0]
        rows = np.genfromtxt(self.folder / "probe.csv", delimiter=",", names=True)

        def path(times):
            return np.transpose([np.interp(times, rows["time"], rows[axis]) for axis in "xyz"])

        for index, frames in enumerate(self.play(all_settings, sound, path, rows["time"][-1])):
            self.write(f"{index}.wav", encode_wav(frames))

    def assert_measured(self, name, wrong):
        """0.wav must pass, and 1.wav must fail for the setting `name`, whose value is found within 3%."""
        result = json.loads(self.earshot("measure", "probe.json", "0.wav", "--json").stdout)
        verdict = self.earshot("measure", "probe.json", "1.wav", status=1).stdout.decode()
        print(f"{self.engine}: the probe is within {abs(result['sources'][0]['worst_db']):.2g} dB\n{verdict}")
        found = re.search(name + r" looks like (\d+\.?\d*)", verdict)
        self.assertTrue(found, verdict)
        self.assertAlmostEqual(float(found[1]) / wrong, 1, delta=0.03)

    def test_measure_passes_its_probe_and_names_a_mistake(self):
        spelling, name, wrong = self.mistake
        self.record_probe([{**self.probe}, {**self.probe, spelling: wrong}],
                          "--set", "attenuation=" + json.dumps({"engine": self.engine, **self.probe}))
        self.assert_measured(name, wrong)


class WebAudio(Peer, Case):
    engine = "web_audio"
    play = staticmethod(peers.play_web_audio)
    probe = MappingProxyType({"refDistance": 2})
    mistake = ("rolloffFactor", "rolloff_factor", 1.3)
    # With equal distances, Chromium does not limit the factor to 1.
    departures = tuple({"distanceModel": "linear", "refDistance": both, "maxDistance": both, "rolloffFactor": 2.5}
                       for both in [4, 40])
    sweep = combinations(distanceModel=[None, "linear", "exponential"], refDistance=[None, 0, 4, 40],
                         maxDistance=[None, 4, 40], rolloffFactor=[None, 0, 0.4, 2.5])


class Miniaudio(Peer, Case):
    engine = "miniaudio"
    play = staticmethod(peers.play_miniaudio)
    hold = 0.3
    centre_power = 2
    probe = MappingProxyType({"minDistance": 2, "maxDistance": 50})
    mistake = ("rolloff", "rolloff", 1.3)
    models = (None, *[f"ma_attenuation_model_{name}" for name in ["linear", "exponential", "none"]])
    sweep = (combinations(attenuationModel=models, minDistance=[None, 0, 4, 40], maxDistance=[None, 4, 40],
                          rolloff=[None, 0, 0.4, 2.5]) +
             combinations(attenuationModel=models, maxDistance=[40], minGain=[0.1, 0.8], maxGain=[None, 0.5, 2]))

    def test_measure_holds_it_against_the_equal_openal_model(self):
        self.record_probe([self.probe, {**self.probe, "rolloff": 1.3}])
        self.assert_measured("rolloff_factor", 1.3)


class Godot(Peer, Case):
    engine = "godot"
    play = staticmethod(peers.play_godot)
    hold = 0.2
    probe = MappingProxyType({"unit_size": 4, "max_distance": 80})
    mistake = ("unit_size", "unit_size", 6)
    sweep = combinations(
        attenuation_model=[None, "ATTENUATION_INVERSE_SQUARE_DISTANCE", "ATTENUATION_LOGARITHMIC", "ATTENUATION_DISABLED"],
        unit_size=[None, 0.5, 4], max_distance=[None, 4, 40], volume_db=[None, -12], max_db=[None, -6, 6])


if __name__ == "__main__":
    unittest.main()
