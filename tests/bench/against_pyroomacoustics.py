"""Times whole jobs in Earshot and in pyroomacoustics, in turns. See docs/performance.md.

`./run bench pyroomacoustics` runs this, in an environment that has pyroomacoustics.
Usage: PYTHONPATH=build/python python3 against_pyroomacoustics.py [--runs N] [responses] [mixtures] [moving]
"""

import argparse
import functools
import os
import time
from dataclasses import dataclass

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = os.environ["PRA_NUM_THREADS"] = "1"
import earshot
import numpy as np
import pyroomacoustics as pra
from figures import at_least
from scipy.signal import fftconvolve

RATE = 16000
PEER_ORDER = 17
PEER_RESPONSES_A_SECOND = 10  # along a moving talker's path
SPEECH = np.random.default_rng(0).uniform(-0.5, 0.5, (3, 10 * RATE)).astype(np.float32)
ARRAYS = {"four microphones": 0.05 * np.array([[1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0]]),
          "one microphone": np.zeros((1, 3))}


@dataclass
class Room:
    """In pyroomacoustics' axes, in which Z is up."""

    size: np.ndarray
    rt60: float
    centre: np.ndarray  # of the array
    places: np.ndarray  # of the talkers
    array: np.ndarray  # the microphones' offsets from the centre

    @staticmethod
    def drawn(seed, array):
        """The array is in one half of the room, and the talkers are in the other, at least a metre from it."""
        draw = np.random.default_rng(seed)
        size = draw.uniform([5, 4, 2.5], [10, 8, 4])
        return Room(size, draw.uniform(0.3, 0.6), draw.uniform([0.5, 0.5, 1], [size[0] / 2 - 0.5, size[1] - 0.5, 2]),
                    draw.uniform([size[0] / 2 + 0.5, 0.5, 1], [size[0] - 0.5, size[1] - 0.5, 2], (len(SPEECH), 3)),
                    array)

    def scene(self, positions, speaks=True):
        """Each of `positions` is a talker's, in Earshot's axes."""
        return {"version": 2,
                "output": {"rate": RATE, "layout": {"microphones": [{"position": ours(place)} for place in self.array]}},
                "room": {"min": [0, 0, -self.size[1]], "max": [self.size[0], self.size[2], 0], "rt60": self.rt60},
                "listener": {"position": ours(self.centre)},
                "sources": [{"name": f"talker{index}", "position": position, **({"sound": f"speech{index}"} if speaks else {})}
                            for index, position in enumerate(positions)]}

    def shoe_box(self, places, signals=None):
        absorption, _ = pra.inverse_sabine(self.rt60, self.size)
        box = pra.ShoeBox(self.size, fs=RATE, materials=pra.Material(absorption), max_order=PEER_ORDER)
        box.add_microphone_array((self.centre + self.array).T)
        for index, place in enumerate(places):
            box.add_source(place, signal=None if signals is None else signals[index])
        return box


def ours(point):
    x, y, z = point
    return [x, z, -y]


def sounds_of(speech):
    return {f"speech{index}": (samples, RATE) for index, samples in enumerate(speech)}


# Each job has two functions, which take a room and give frames by channels.

def our_response(room, **options):
    return earshot.response(room.scene([ours(room.places[0])], speaks=False), **options)["talker0"]


def peer_response(room):
    box = room.shoe_box(room.places[:1])
    box.compute_rir()
    return response_in(box, 0)


def response_in(box, source):
    response = np.zeros((max(len(each[source]) for each in box.rir), len(box.rir)), np.float32)
    for channel, each in enumerate(box.rir):
        response[:len(each[source]), channel] = each[source]
    return response


def our_mixture(room, **options):
    return earshot.render(room.scene(map(ours, room.places)), sounds_of(SPEECH), **options).audio


def peer_mixture(room):
    box = room.shoe_box(room.places, SPEECH)
    box.simulate()
    return box.mic_array.signals.T


def our_walk(room, **options):
    keys = [[0, ours(room.places[0])], [SPEECH.shape[1] / RATE, ours(room.places[1])]]
    return earshot.render(room.scene([{"keys": keys}]), sounds_of(SPEECH[:1]), **options).audio


def peer_walk(room):
    """Each response plays the speech under a triangular window, which reaches to the times of its neighbours."""
    hop = RATE // PEER_RESPONSES_A_SECOND
    speech = np.pad(SPEECH[0], hop)
    box = room.shoe_box(np.linspace(room.places[0], room.places[1], len(speech) // hop - 1))
    box.compute_rir()
    window = np.bartlett(2 * hop + 1)[:-1].astype(np.float32)
    audio = np.zeros((len(speech) + RATE, len(room.array)), np.float32)
    for index in range(len(box.sources)):
        start = index * hop
        piece = fftconvolve((speech[start:start + 2 * hop] * window)[:, None], response_in(box, index), axes=0)
        audio[start:start + len(piece)] += piece
    return audio[hop:]


def check_alike(room, our_audio, peer_audio):
    """Both sides must have done the job. Their rooms differ in absorption and in the tail, but by less than 3 dB."""
    assert our_audio.shape[1] == peer_audio.shape[1] == len(room.array)
    difference = 10 * np.log10(np.sum(np.square(our_audio)) / np.sum(np.square(peer_audio)))
    assert abs(difference) < 3, f"the two sides' levels differ by {difference:.1f} dB"


def instruction_sets():
    """The best that this CPU has, which is None; and AVX2, if it has that."""
    try:
        earshot.render({"sources": [{"sound": {"signal": "impulse"}}]}, simd="avx2")
    except earshot.Error:
        return [None]
    return [None, "avx2"]


def compare(name, count, our_job, peer_job, target, array, runs):
    """The sides take turns at each room, so that all meet the same load on the machine."""
    rooms = [Room.drawn(seed, ARRAYS[array]) for seed in range(count)]
    simds = instruction_sets()
    sides = [*(functools.partial(our_job, simd=simd) for simd in simds), peer_job]
    check_alike(rooms[0], our_job(rooms[0]), peer_job(rooms[0]))
    seconds = np.zeros((runs, len(sides)))
    for run in range(runs):
        for room in rooms:
            for index, side in enumerate(sides):
                start = time.process_time()
                side(room)
                seconds[run, index] += time.process_time() - start
    times = 1000 * np.median(seconds, axis=0) / count
    for index, simd in enumerate(simds):
        ratios = seconds[:, -1] / seconds[:, index]
        at_least(f"{name}, {array}{', ' + simd if simd else ''}, {times[index]:.1f} ms against {times[-1]:.1f} ms each: "
                 f"times faster ({ratios.min():.2f} to {ratios.max():.2f})", np.median(ratios), target)


JOBS = {"responses": ("100 responses", 100, our_response, peer_response, 2),
        "mixtures": ("10 still mixtures", 10, our_mixture, peer_mixture, 2),
        "moving": ("a moving talker", 1, our_walk, peer_walk, 10)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("jobs", nargs="*")
    arguments = parser.parse_args()
    for job in arguments.jobs or JOBS:
        for array in ARRAYS:
            compare(*JOBS[job], array, arguments.runs)
