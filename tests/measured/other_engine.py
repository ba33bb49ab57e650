"""A stand-in for another audio engine, which plays the probe by OpenAL's formulas. It shares no code with Earshot."""

import json
import wave
from dataclasses import dataclass

import numpy as np

MODELS = ["none", "inverse", "inverse_clamped", "linear", "linear_clamped", "exponent", "exponent_clamped"]
DEFAULTS = {"distance_model": "inverse_clamped", "reference_distance": 1, "max_distance": 1e30, "rolloff_factor": 1,
            "gain": 1, "min_gain": 0, "max_gain": 1, "cone_inner_angle": 360, "cone_outer_angle": 360,
            "cone_outer_gain": 0}


def gain_of(settings, distance, angle=0):
    """OpenAL 1.1, 3.4 and 4.3.2. `angle` is off the source's axis, in degrees."""
    settings = {**DEFAULTS, **settings}
    model, rolloff = settings["distance_model"], settings["rolloff_factor"]
    reference, furthest = settings["reference_distance"], settings["max_distance"]
    if model.endswith("clamped"):
        distance = np.clip(distance, reference, furthest)
    if model.startswith("inverse"):
        below = reference + rolloff * (distance - reference)
        gain = np.where(below > 0, reference / np.maximum(below, 1e-30), 1)
    elif model.startswith("linear"):
        gain = np.maximum(0, 1 - rolloff * (np.minimum(distance, furthest) - reference) / (furthest - reference))
    elif model.startswith("exponent"):
        gain = (distance / reference) ** -rolloff
    else:
        gain = np.ones_like(distance)
    inner, outer = settings["cone_inner_angle"], settings["cone_outer_angle"]
    cone = np.interp(2 * angle, [inner, max(outer, inner + 1e-9)], [1, settings["cone_outer_gain"]])
    return np.clip(settings["gain"] * gain * cone, settings["min_gain"], settings["max_gain"])


@dataclass
class Flaws:
    """How a recording differs from the ideal."""

    latency: float = 0.5
    drift: float = 0
    rate: int = 16000
    level_db: float = 0
    pan: float = 0.5  # the share of the power in the left channel
    updates: float = 30  # of the gain, each second
    smoothing: float = 0  # the time constant with which the gain follows, in seconds
    path_lag: float = 0
    has_doppler: bool = False
    noise_db: float = -30  # against the quietest part that is not silent, or 60 dB down if that is more
    seed: int = 0


class Probe:
    """The files that `earshot init --probe` wrote."""

    def __init__(self, folder):
        self.scene = json.loads((folder / "probe.json").read_text())
        self.settings = {key: value for key, value in self.scene["sources"][0].items() if key in DEFAULTS}
        with wave.open(str(folder / "probe.wav")) as file:
            self.rate = file.getframerate()
            self.sound = np.frombuffer(file.readframes(file.getnframes()), "<i2") / 32768
        rows = np.loadtxt(folder / "probe.csv", delimiter=",", skiprows=1)
        self.times, position, facing = rows[:, 0], rows[:, 1:4], rows[:, 4:7]
        self.distance = np.linalg.norm(position, axis=1)
        self.angle = np.degrees(np.arccos(np.clip(-np.sum(position * facing, 1) / self.distance, -1, 1)))

    def gains(self, settings):
        return gain_of(settings, self.distance, self.angle)

    def record(self, gains, flaws):
        """Stereo frames. `gains` has a gain for each row of the path."""
        random = np.random.default_rng(flaws.seed)
        count = int((flaws.latency + self.times[-1] + 0.5) * flaws.rate)
        time = (np.arange(count) / flaws.rate - flaws.latency) / (1 + flaws.drift)
        phase = random.uniform()
        updated = (np.floor(time * flaws.updates + phase) - phase) / flaws.updates - flaws.path_lag
        gain = np.interp(updated, self.times, gains)
        if flaws.smoothing:
            coarse = np.exp(-np.arange(8000 * flaws.smoothing) / (1000 * flaws.smoothing))
            grid = np.arange(time[0], time[-1], 0.001)
            gain = np.interp(time, grid, np.convolve(np.interp(grid, time, gain), coarse / coarse.sum())[:len(grid)])
        played = time
        if flaws.has_doppler:
            pitch = 343.3 / (343.3 + np.interp(updated, self.times, np.gradient(self.distance, self.times)))
            played = time + np.cumsum(pitch - 1) / flaws.rate
        mono = gain * np.interp(played * self.rate, np.arange(len(self.sound)), self.sound, left=0, right=0)
        quietest = max(gains[gains > 0].min(), gains.max() / 1000) * np.std(self.sound[-2 * self.rate:-self.rate])
        noise = random.standard_normal((count, 2), np.float32) * (quietest * 10 ** (flaws.noise_db / 20) / np.sqrt(2))
        return (np.outer(mono, np.sqrt([flaws.pan, 1 - flaws.pan])) + noise) * 10 ** (flaws.level_db / 20)
