"""Runs earshot in a temporary folder, and measures what it writes. A test's argument is the build folder."""

import csv
import fcntl
import json
import os
import pathlib
import struct
import subprocess
import sys
import tempfile
import unittest

os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np

BUILD = pathlib.Path(sys.argv.pop(1)).resolve()
ROOT = pathlib.Path(__file__).resolve().parents[2]
RATE = 48000
SPEED = 343.3
IMPULSE = {"signal": "impulse", "duration": 0.001}


def decode_wav(data):
    """The frames of a WAV file of floats, as rows."""
    channels, = struct.unpack_from("<H", data, data.index(b"fmt ") + 10)
    start = data.index(b"data") + 8
    size, = struct.unpack_from("<I", data, start - 4)
    return np.frombuffer(data[start:start + size], "<f4").reshape(-1, channels).astype(float)


def encode_wav(frames, rate=RATE, chunks=b""):
    frames = np.asarray(frames, "<f4").reshape(len(frames), -1)
    width = 4 * frames.shape[1]
    body = (b"WAVEfmt " + struct.pack("<IHHIIHH", 16, 3, frames.shape[1], rate, rate * width, width, 32) + chunks +
            b"data" + struct.pack("<I", frames.nbytes) + frames.tobytes())
    return b"RIFF" + struct.pack("<I", len(body)) + body


def power_db(ratio):
    return 10 * np.log10(np.maximum(ratio, 1e-300))


def null_db(got, expected):
    return power_db(np.sum((got - expected) ** 2) / np.sum(expected ** 2))


def response_at(signal, hertz, rate=RATE):
    return np.exp(-2j * np.pi * np.outer(hertz, np.arange(len(signal))) / rate) @ signal


def worst_out_of_band_db(signal, low, high):
    """The share of the power outside a band, in the worst window of 8192 frames."""
    windows = np.lib.stride_tricks.sliding_window_view(signal, 8192)[::1024] * np.kaiser(8192, 20)
    power = np.abs(np.fft.rfft(windows)) ** 2
    hertz = np.fft.rfftfreq(8192, 1 / RATE)
    return power_db(np.max(power[:, (hertz < low) | (hertz > high)].sum(1) / power.sum(1)))


def figure(name, value):
    """Prints a measured figure, which `./run test -V` shows."""
    print(f"{name}: {np.round(value, 4)}")
    return value


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name, content):
        if isinstance(content, dict):
            content = json.dumps(content, default=lambda array: array.tolist())
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def earshot(self, *arguments, status=0, **options):
        done = subprocess.run([BUILD / "earshot", *map(str, arguments)], cwd=self.folder, capture_output=True,
                              check=False, **options)
        done.stderr = done.stderr.decode()
        self.assertEqual(done.returncode, status, done.stderr + done.stdout[:4000].decode(errors="replace"))
        return done

    def render(self, scene, *arguments):
        """`scene` is a dictionary, or a file's name."""
        name = self.write("s.json", scene) if isinstance(scene, dict) else scene
        return decode_wav(self.earshot("render", name, "-o", "-", *arguments).stdout)

    def read(self, name):
        return decode_wav((self.folder / name).read_bytes())

    def trace(self, scene, *arguments):
        self.render(scene, "--trace", "trace.csv", *arguments)
        with open(self.folder / "trace.csv", newline="") as file:
            return list(csv.DictReader(file))

    def messages(self, scene, *arguments, status=0):
        return self.earshot("check", self.write("s.json", scene), *arguments, status=status).stderr

    def assert_refused(self, scene, *parts):
        messages = self.messages(scene, status=2)
        for part in parts:
            self.assertIn(part, messages)

    def assert_published_db(self, name, measured, published):
        """A published level must be met, and by less than 3 dB, so that neither sound nor page can drift."""
        self.assertTrue(published - 3 < figure(name, measured) <= published, f"{name}: {measured}")

    def render_counting_threads(self, *options):
        """Returns the frames of s.json, and the most threads that were seen. The pipe is as small as can be, so
        the command is still rendering while it is looked at."""
        reading, writing = os.pipe()
        fcntl.fcntl(writing, fcntl.F_SETPIPE_SZ, 4096)
        command = [BUILD / "earshot", "render", "s.json", "-q", "-o", "-", *map(str, options)]
        process = subprocess.Popen(command, cwd=self.folder, stdout=writing, stderr=subprocess.DEVNULL)
        with process, open(reading, "rb", 0) as pipe:
            os.close(writing)
            data, threads = b"", 0
            while piece := pipe.read(4096):
                data += piece
                threads = max(threads, len(os.listdir(f"/proc/{process.pid}/task")))
        self.assertEqual(process.returncode, 0)
        return decode_wav(data), threads

    def assert_same_bits_on_threads(self, scene):
        """The mixer shares out no less than eight sounding sources, so the scene is given looping copies of its own.
        It is also made long enough to fill the pipe."""
        unnamed = [{key: value for key, value in source.items() if key != "name"} for source in scene["sources"]]
        copies = [{**source, "gain": 1 / (2 + index), "looping": True}
                  for index, source in enumerate(unnamed * (10 // len(unnamed)))]
        output = {**scene["output"], "duration": max(scene["output"]["duration"], 0.4)}
        self.write("s.json", {**scene, "output": output, "sources": scene["sources"] + copies})
        alone, fewest = self.render_counting_threads("--threads", 1)
        shared, most = self.render_counting_threads("--threads", 3)
        self.assertGreater(most, fewest, "no helper thread started")
        self.assertTrue(np.array_equal(alone, shared))

    def assert_same_bits_everywhere(self, scene):
        self.assert_same_bits_on_threads(scene)
        self.assert_same_bits_in_any_block_and_instruction_set(scene)

    def assert_same_bits_in_any_block_and_instruction_set(self, scene):
        first = self.render(scene, "--threads", 1)
        self.assertGreater(np.abs(first).max(), 0)
        refusal = self.earshot("render", "s.json", "--simd", "?", status=2).stderr
        targets = refusal.split("auto, ")[1].splitlines()[0].replace(" or ", ", ").split(", ")
        for options in [["--block", 7], ["--block", 997], *[["--simd", name] for name in targets]]:
            self.assertTrue(np.array_equal(first, self.render(scene, *options)), options)
