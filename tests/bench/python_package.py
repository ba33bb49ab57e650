"""Measures what the Python package costs, and marks each figure that misses its target. See docs/performance.md.

`./run bench python` runs this.
Usage: PYTHONPATH=build/python python3 tests/bench/python_package.py [calls] [threads] [interrupts] [renders] [hour]
"""

import concurrent.futures
import multiprocessing
import os
import pathlib
import re
import signal
import statistics
import sys
import threading
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"
import earshot
import numpy as np
from earshot._job import Job
from earshot._rendering import _Playback
from earshot._scene import LoadedScene
from figures import at_least, at_most

SPEECH = {"speech": (np.random.default_rng(0).uniform(-0.5, 0.5, 16000).astype(np.float32), 16000)}
ORBIT = {"orbit": {"radius": 2, "period": 1}}


def seconds_of(function, *arguments):
    start = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - start


def megabytes(field):
    return int(re.search(rf"{field}:\s*(\d+)", pathlib.Path("/proc/self/status").read_text())[1]) * 1024 / 1e6


def talker(layout):
    return {"output": {"layout": layout, "duration": 1}, "sources": [{"sound": "speech", "position": ORBIT}]}


def in_room(seed):
    return {"output": {"layout": "ambix1", "rate": 16000, "duration": 1},
            "room": {"min": [-3, -1.5, -3], "max": [3 + seed / 1e4, 1.5, 3], "rt60": 0.3, "seed": seed},
            "sources": [{"sound": "speech", "position": ORBIT}]}


def calls():
    """The engine's own time is that of the one C call that mixes, so loading the scene counts as the call's cost."""
    for layout, target in [("stereo", 2), ("binaural", 10)]:
        scene, whole, mixing = talker(layout), [], []
        for _ in range(101):
            whole.append(seconds_of(earshot.render, scene, SPEECH))
            job = Job({})
            mixing.append(seconds_of(_Playback(LoadedScene(scene, SPEECH, job), job).read, 48000))
        at_most(f"one second in {layout}, which takes {1000 * statistics.median(mixing):.2f} ms to mix, and "
                f"{1000 * whole[0]:.0f} ms at first: ms more for a call",
                1000 * statistics.median(np.subtract(whole, mixing)), target)


def render_repeatedly(scene, count):
    """Renders on a new thread. On a process's main thread, each call would also pay for the watch on Ctrl-C."""
    with concurrent.futures.ThreadPoolExecutor(1) as thread:
        thread.submit(lambda: sum(len(earshot.render(scene, SPEECH).audio) for _ in range(count))).result()


def threads():
    """Two cores of a shared machine seldom do twice the work of one, so two processes show what is possible."""
    spawn = multiprocessing.get_context("spawn")
    with concurrent.futures.ThreadPoolExecutor(2) as pool, concurrent.futures.ProcessPoolExecutor(2, spawn) as processes:
        def at_once(executor, number, scene, count):
            return seconds_of(lambda: list(executor.map(render_repeatedly, [scene] * number, [count] * number)))

        for name, scene, count in [("stereo", talker("stereo"), 1000), ("binaural", talker("binaural"), 200),
                                   ("a room", in_room(0), 30)]:
            turns = np.array([[at_once(*way, scene, count) for way in [(pool, 1), (pool, 2), (processes, 2)]]
                              for _ in range(6)][1:])  # the first turn warms up
            _, by_threads, by_processes = np.median(2 * turns[:, :1] / turns, axis=0)
            at_least(f"one-second scenes in {name}, two threads, where two processes get {by_processes:.2f}: times faster",
                     by_threads, 1.8)


def interrupts():
    looping = {"sound": {"signal": "noise"}, "looping": True, "position": ORBIT}
    hours = {"output": {"layout": "mono", "rate": 8000, "duration": 36000}}
    signal.signal(signal.SIGINT, signal.default_int_handler)
    for name, delay, scene in [
            ("loading an HRTF", 0.01, {"output": {"layout": "binaural", "rate": 96000, "duration": 60}, "sources": [looping]}),
            ("checking a long scene", 0.2, {**in_room(0), **hours, "sources": [looping] * 20}),
            ("mixing", 0.5, {**hours, "sources": [looping] * 200})]:
        start = time.perf_counter()
        threading.Timer(delay, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            earshot.render(scene)
        except KeyboardInterrupt:
            returned = time.perf_counter() - start - delay
        while threading.active_count() > 1:
            time.sleep(0.001)
        at_most(f"Ctrl-C while {name}, whose thread ends after {time.perf_counter() - start - delay:.2f} s: s", returned, 1)


def renders():
    """As in a data loader, no two scenes are alike. Some have a room, an HRTF or an error."""
    for seed in range(10_000):
        if seed == 1000:
            warm = megabytes("VmRSS")
        scene = in_room(seed) if seed % 100 == 0 else talker("binaural" if seed % 10 == 1 else "stereo")
        scene["sources"].append({"sound": {"signal": "noise", "seed": seed}, "position": [1, 0, -1 - seed / 1e4],
                                 "pitch": 0 if seed % 10 == 2 else 1 + seed / 1e4})
        try:
            earshot.render(scene, SPEECH, stems=True, trace=True, duration=0.1)
        except earshot.Error:
            assert seed % 10 == 2
    at_most(f"10,000 renders, with {warm:.0f} MB after the first 1,000: MB more", megabytes("VmRSS") - warm, 5)


def hour():
    scene = talker("binaural")
    scene["sources"][0]["looping"] = True
    assert sum(map(len, earshot.Renderer(scene, SPEECH, duration=3600).blocks(4096))) == 3600 * 48000
    at_most("an hour of binaural through blocks, with Python and NumPy: MB at the peak", megabytes("VmHWM"), 100)


if __name__ == "__main__":
    parts = {part.__name__: part for part in [calls, threads, interrupts, renders, hour]}
    for wanted in sys.argv[1:] or parts:
        # Each part has a new process, with an empty cache and its own peak of memory.
        process = multiprocessing.get_context("spawn").Process(target=parts[wanted])
        process.start()
        process.join()
        if process.exitcode != 0:
            sys.exit(2)
