"""Makes labelled clips of moving talkers in rooms, and loads them with NumPy.

Usage: make_clips.py FOLDER SPEECH...    with `earshot` on the PATH. A talker's class is its file's number.
"""

import json
import pathlib
import random
import subprocess
import sys

import numpy as np
from numpy.typing import NDArray

CLIPS = 100
SECONDS = 3


def make_scene(seed: int, speech: list[pathlib.Path]) -> dict[str, object]:
    draw = random.Random(seed)
    size = [draw.uniform(4, 10), draw.uniform(2.5, 4), draw.uniform(3, 8)]

    def place() -> list[float]:
        return [draw.uniform(0.5, size[0] - 0.5), draw.uniform(1.2, 1.8), draw.uniform(0.5, size[2] - 0.5)]

    def talker(number: int) -> dict[str, object]:
        return {
            "sound": {"file": str(speech[number].resolve()), "mono": True},
            "start": draw.uniform(0, 1),
            "position": {"keys": [[0, place()], [SECONDS, place()]]},
            "labels": {"class": number, "speech": speech[number].stem},
        }

    return {
        "version": 2,
        "output": {"layout": "ambix1", "rate": 24000, "duration": SECONDS},
        "room": {"min": [0, 0, 0], "max": size, "rt60": draw.uniform(0.3, 0.8), "seed": seed},
        "listener": {"position": place()},
        "sources": [talker(draw.randrange(len(speech))) for _ in range(draw.randint(1, 2))],
    }


def load(clip: pathlib.Path, frames: int, channels: int) -> tuple[NDArray[np.float32], NDArray[np.int64]]:
    """The samples by frame and channel, and rows of frame, class, source, azimuth, elevation and distance."""
    samples = np.fromfile(clip, "<f4", offset=clip.stat().st_size - 4 * frames * channels)
    return samples.reshape(frames, channels), np.loadtxt(clip.with_suffix(".dcase.csv"), np.int64, delimiter=",", ndmin=2)


def main(folder: pathlib.Path, speech: list[pathlib.Path]) -> None:
    (folder / "scenes").mkdir(parents=True, exist_ok=True)
    for seed in range(CLIPS):
        (folder / f"scenes/{seed:03}.json").write_text(json.dumps(make_scene(seed, speech)))
    command = ["earshot", "render", str(folder / "scenes"), "--out-dir", str(folder), "--dcases", "--json", "--quiet"]
    results = map(json.loads, subprocess.check_output(command).splitlines())
    clips = [load(pathlib.Path(each["output"]), each["frames"], each["channels"]) for each in results]
    audio = np.stack([samples for samples, _ in clips])
    print(f"audio {audio.shape}, {sum(len(labels) for _, labels in clips)} labels")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(pathlib.Path(sys.argv[1]), [pathlib.Path(name) for name in sys.argv[2:]])
