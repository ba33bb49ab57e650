"""Holds `attenuation` against the engines themselves. `run`, beside this file, fetches them.

Usage: engines_test.py BUILD [TEST...]
"""

import itertools
import pathlib
import sys
import unittest

sys.path.append(str(pathlib.Path(__file__).resolve().parents[2] / "measured"))
import peers
from rendering import RATE, Case, np

# At and on both sides of each distance that the settings below name, and of each default.
DISTANCES = np.array([0, 0.01, 0.25, 0.49, 0.5, 0.51, 0.99, 1, 1.01, 2, 3.9, 4, 4.1, 7, 9.9, 10, 10.1, 25, 39.5, 40,
                      40.5, 100, 1000, 9900, 10000, 20000])


def combinations(**choices):
    """Every combination of the keys' values. None leaves a key out, so that it has the engine's default."""
    return [{key: value for key, value in zip(choices, values) if value is not None}
            for values in itertools.product(*choices.values())]


class Peer:
    """The tests of one engine. A subclass gives `engine`, `play`, `sweep`, and the attributes below if they differ."""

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


class WebAudio(Peer, Case):
    engine = "web_audio"
    play = staticmethod(peers.play_web_audio)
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
    models = (None, *[f"ma_attenuation_model_{name}" for name in ["linear", "exponential", "none"]])
    sweep = (combinations(attenuationModel=models, minDistance=[None, 0, 4, 40], maxDistance=[None, 4, 40],
                          rolloff=[None, 0, 0.4, 2.5]) +
             combinations(attenuationModel=models, maxDistance=[40], minGain=[0.1, 0.8], maxGain=[None, 0.5, 2]))


class Godot(Peer, Case):
    engine = "godot"
    play = staticmethod(peers.play_godot)
    hold = 0.2
    sweep = combinations(
        attenuation_model=[None, "ATTENUATION_INVERSE_SQUARE_DISTANCE", "ATTENUATION_LOGARITHMIC", "ATTENUATION_DISABLED"],
        unit_size=[None, 0.5, 4], max_distance=[None, 4, 40], volume_db=[None, -12], max_db=[None, -6, 6])


if __name__ == "__main__":
    unittest.main()
