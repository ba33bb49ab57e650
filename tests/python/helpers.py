"""Scenes with known results, and ways to ask the `earshot` command for the same thing as the module."""

import json
import pathlib
import struct
import subprocess
import sys

import earshot
import numpy as np
import pytest

ROOT = pathlib.Path(__file__).resolve().parents[2]
PROGRAM = pathlib.Path(earshot.__file__).parent / "native" / ("earshot.exe" if sys.platform == "win32" else "bin/earshot")
RATE = 8000
MONO = {"layout": "mono", "rate": RATE}

needs_posix = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no fork and no named pipes in folders")


def two_sources():
    """Constant signals of 1 at distances 2 and 4, which the inverse law brings to 0.5 and 0.25."""
    return {"output": dict(MONO), "sounds": {"one": {"signal": "constant"}}, "sources": [
        {"name": "near", "sound": "one", "position": [0, 0, -2], "labels": {"class": 3, "word": "é\"<"}},
        {"name": "far", "sound": "one", "position": [4, 0, 0]}]}


def noise_on_headphones(seed):
    return {"output": {"layout": "binaural", "duration": 0.1},
            "sources": [{"sound": {"signal": "noise", "seed": seed}, "position": [1, 0, -seed]}]}


def save(scene, name="scene.json"):
    path = pathlib.Path(name)
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps(scene, indent=1))
    return name


def command(*arguments, status=0):
    done = subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == status, done.stderr
    return done


def read_wav(path):
    """The frames of a WAV file of floats."""
    data = pathlib.Path(path).read_bytes()
    channels, = struct.unpack_from("<H", data, data.index(b"fmt ") + 10)
    start = data.index(b"data") + 8
    size, = struct.unpack_from("<I", data, start - 4)
    return np.frombuffer(data[start:start + size], "<f4").reshape(-1, channels)


def same_bits(got, expected):
    return got.dtype == np.float32 and got.shape == expected.shape and got.tobytes() == expected.tobytes()


def python(script, *arguments):
    """Runs a script in a new interpreter, which must succeed in silence on standard error. Returns what it prints."""
    pathlib.Path("script.py").write_text(f"import sys\nsys.path.append({str(ROOT / 'tests/python')!r})\n{script}")
    done = subprocess.run([sys.executable, "script.py", *arguments], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout
