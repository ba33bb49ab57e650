"""Threads, processes and Ctrl-C. The tests wait on pipes, never on the clock; tests/bench measures the times."""

import concurrent.futures
import os
import pathlib

import earshot
import pytest
from helpers import needs_posix, noise_on_headphones, python, same_bits, save, two_sources


def test_threads_get_the_same_bits():
    scenes = [noise_on_headphones(seed) for seed in range(12)]
    renderer = earshot.Renderer(scenes[0])
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        results = list(pool.map(earshot.render, scenes))
        blocks = list(pool.map(lambda _: next(renderer.blocks(4800)), range(4)))
    assert all(same_bits(result.audio, earshot.render(scene).audio) for result, scene in zip(results, scenes))
    assert all(same_bits(block, results[0].audio) for block in blocks)


@needs_posix
def test_python_runs_while_another_thread_is_in_the_library():
    os.mkfifo("pipe.json")
    with concurrent.futures.ThreadPoolExecutor(1) as pool:
        future = pool.submit(earshot.render, "pipe.json")
        save(two_sources(), "pipe.json")  # this waits until the library has opened the pipe, and the library for this
        assert future.result().audio[4000, 0] == 0.75


@needs_posix
def test_an_hrtf_is_loaded_once():
    """The second call cannot read the file again, as the limit on open files is 0."""
    assert python("""
import resource, earshot, helpers
shared = dict(hrtf=sys.argv[1], rate=44100)
first = earshot.render(helpers.noise_on_headphones(1), **shared)
resource.setrlimit(resource.RLIMIT_NOFILE, (0, 0))
print(helpers.same_bits(earshot.render(helpers.noise_on_headphones(1), **shared).audio, first.audio))
""", str(default_hrtf())) == "True\n"


def default_hrtf():
    folders = [pathlib.Path(earshot.__file__).parent / "native", pathlib.Path("/usr")]
    return next(file for folder in folders for file in folder.glob("share/libmysofa/MIT_KEMAR_normal_pinna.sofa"))


@pytest.mark.parametrize("method", [pytest.param("fork", marks=needs_posix), "spawn"])
def test_workers_render_before_and_after_their_parent(method):
    assert python("""
import functools, multiprocessing, earshot, helpers
render = functools.partial(earshot.render, threads=2, rate=8000)
scenes = [helpers.noise_on_headphones(seed) for seed in range(3)]

def in_workers():
    with multiprocessing.get_context(sys.argv[1]).Pool(1) as pool:
        try:
            pool.apply(render, [{"sources": 3}])
        except earshot.Error as error:
            print(error.path)
        return pool.map(render, scenes)

if __name__ == "__main__":
    before, parent, after = in_workers(), list(map(render, scenes)), in_workers()
    print(all(helpers.same_bits(a.audio, b.audio) for a, b in zip(before + after, parent * 2)))
""", method) == "sources\nsources\nTrue\n"


@needs_posix
def test_a_forked_child_goes_on_with_its_parents_blocks():
    assert python("""
import os, numpy, earshot, helpers
scene = {"output": {"duration": 4}, "sources": [{"sound": {"signal": "noise"}, "looping": True}]}
blocks = earshot.Renderer(scene).blocks(1000)
first = next(blocks)
child = os.fork()
if child:
    os.waitpid(child, 0)
print(helpers.same_bits(numpy.concatenate([first, *blocks]), earshot.render(scene).audio))
""") == "True\nTrue\n"


@needs_posix
def test_a_fork_ends_the_thread_that_waits_for_the_next_call():
    assert python("""
import os, threading, earshot, helpers
earshot._worker._LINGER = 3600
for _ in range(3):
    earshot.render(helpers.two_sources())
print(threading.active_count(), flush=True)
if os.fork() == 0:
    print(earshot.render(helpers.two_sources()).audio[4000, 0], flush=True)
    os._exit(0)
os.wait()
print(threading.active_count())
""") == "2\n0.75\n1\n"


def test_a_render_works_just_as_the_waiting_thread_ends():
    assert python("""
import earshot, helpers
earshot._worker._LINGER = 0
print({float(earshot.render(helpers.two_sources()).audio[4000, 0]) for _ in range(200)})
""") == "{0.75}\n"


@pytest.mark.parametrize("call", ["earshot.render(scene)", "list(earshot.Renderer(scene).blocks(2**20))",
                                  "earshot.verify(helpers.save(scene), update=True)"])
def test_ctrl_c_stops_hours_of_work(call):
    """The interpreter waits for the work's thread when it exits, so the work itself must have stopped."""
    assert python(f"""
import signal, threading, time, earshot, helpers
scene = {{"output": {{**helpers.MONO, "duration": 7200}}, "sounds": {{"n": {{"signal": "noise"}}}},
         "sources": [{{"sound": "n", "looping": True, "pitch": 1.1}}] * 500}}

def interrupt():
    while not any(thread.name == "earshot" for thread in threading.enumerate()):
        time.sleep(0.001)
    time.sleep(0.1)
    signal.raise_signal(signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Thread(target=interrupt).start()
try:
    {call}
except KeyboardInterrupt:
    print(earshot.render(helpers.two_sources()).audio[4000, 0])
""") == "0.75\n"
    assert not list(pathlib.Path().glob("*.wav"))


@needs_posix
def test_ctrl_c_does_not_wait_for_a_step_that_cannot_be_cancelled():
    os.mkfifo("pipe.json")
    assert python("""
import signal, threading, earshot
writers = []

def interrupt():
    writers.append(open("pipe.json", "w"))  # once this is open, the library is waiting to read
    signal.raise_signal(signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Thread(target=interrupt).start()
try:
    earshot.render("pipe.json")
except KeyboardInterrupt:
    print("stopped")
writers[0].close()
""") == "stopped\n"


def test_a_render_works_while_the_interpreter_exits():
    assert python("""
import atexit, earshot, helpers
atexit.register(lambda: print(earshot.render(helpers.two_sources()).audio[4000, 0]))
unfinished = earshot.Renderer(helpers.two_sources()).blocks(1)
next(unfinished)
""") == "0.75\n"
