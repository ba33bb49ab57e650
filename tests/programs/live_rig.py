"""What the tests of live sound share: a game to order about, the `earshot` command, and sound servers."""

import json
import os
import re
import select
import subprocess
import time

import numpy as np
from sandbox import HERE, LIBRARY, PATIENCE, RATE, Sandbox

EARSHOT = LIBRARY.parents[1] / "earshot"
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
SPEAKERS = {
    "headphones": ["front-left", "front-right"],
    "other": ["front-left", "front-right"],
    "cinema": ["front-left", "front-right", "front-center", "lfe", "rear-left", "rear-right"],
}


def noise(seed, frames=RATE // 10):
    """Stereo, with no sample near zero."""
    random = np.random.default_rng(seed)
    return (random.uniform(0.1, 0.5, (frames, 2)) * random.choice([-1, 1], (frames, 2))).astype("f4")


def sounding(frames):
    """Leaves out silent frames, and with them the dropouts of a busy machine."""
    return frames[frames.any(axis=1)]


def read_floats(path, channels=2):
    """The frames of a WAV file of floats or a file of bare ones, either of which may still be growing."""
    data = path.read_bytes() if path.exists() else b""
    if data.startswith(b"RIFF"):
        data = data.partition(b"data")[2][4:]
    return np.frombuffer(data, "f4", len(data) // (4 * channels) * channels).reshape(-1, channels)


def stop(process):
    """Lets a process tidy up. A JACK server waits for a client that has not."""
    if process.stdin is None:  # a game ends with its input
        process.terminate()
    try:
        process.communicate(timeout=PATIENCE)
    finally:
        process.kill()


class Game:
    """A running puppet_game.c."""

    def __init__(self, test, process):
        self.test, self.process = test, process

    def ask(self, order):
        self.process.stdin.write(f"{order}\n")
        self.process.stdin.flush()
        self.test.assertTrue(select.select([self.process.stdout], [], [], PATIENCE)[0], f"`{order}` hangs")
        return int(self.process.stdout.readline())

    def do(self, *orders):
        for order in orders:
            self.test.assertEqual(self.ask(order), 1, order)
        return self

    def get(self, what):
        return self.ask(f"get {what}")

    def play_through(self, file):
        self.do(f"play {file}")
        self.test.until(lambda: not self.get("playing"), f"{file} ends")
        return self

    def leave(self):
        self.process.communicate(timeout=PATIENCE)
        self.process.stdin = None
        self.test.assertEqual(self.process.returncode, 0)


class Live(Sandbox):
    def setUp(self):
        super().setUp()
        noise(0).tofile(self.folder / "noise.f32")
        self.write_scene()

    def write_scene(self, name="s.json", **output):
        """A 500 Hz sine of amplitude 0.5 on the left, which is endless unless `output` has a duration."""
        source = {"sound": {"signal": "sine", "frequency": 500, "amplitude": 0.5}, "looping": True,
                  "position": [-0.5, 0, -0.866]}
        (self.folder / "next").write_text(json.dumps({"output": {"duration": 600, **output}, "sources": [source]}))
        (self.folder / "next").replace(self.folder / name)

    def until(self, condition, what):
        deadline = time.monotonic() + PATIENCE
        while not (result := condition()):
            self.assertLess(time.monotonic(), deadline, f"never true: {what}")
            time.sleep(0.05)
        return result

    def until_grown(self, name, size=RATE):
        path = self.folder / name
        self.until(path.exists, f"{name} exists")
        goal = path.stat().st_size + size
        self.until(lambda: path.stat().st_size >= goal, f"{name} grows")

    def start(self, *command, variables=(), **streams):
        process = subprocess.Popen(command, cwd=self.folder, env={**os.environ, **dict(variables)}, **streams)
        self.addCleanup(stop, process)
        return process

    def game(self, name="game", stderr=None, **variables):
        if not (self.folder / name).exists():
            self.must("cc", "-Wall", "-Werror", f"-I{HERE.parents[1]}/include", HERE / "puppet_game.c", LIBRARY,
                      "-o", name)
        return Game(self, self.start(f"./{name}", variables=variables, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                     stderr=stderr, text=True))

    def earshot(self, *arguments, stdin=subprocess.DEVNULL, **variables):
        return self.start(EARSHOT, *arguments, variables=variables, stdin=stdin, stderr=subprocess.PIPE, text=True)

    def assert_ends(self, process, status, message=""):
        errors = process.communicate(timeout=PATIENCE)[1]
        self.assertEqual(process.returncode, status, errors)
        self.assertIn(message, errors)

    def assert_ends_on_request(self, process, message=""):
        """On a busy machine it may run out of time to tidy up, and die of the signal."""
        self.assertIsNone(process.poll(), process.returncode and process.stderr.read())
        process.terminate()
        self.assertIn(message, process.communicate(timeout=PATIENCE)[1])
        self.assertIn(process.returncode, [0, -15])


class OnPulseAudio(Live):
    """A server with the sinks of SPEAKERS, of which the first is the default, and a desktop's memory of streams."""

    SINK_OPTIONS = ("norewinds=1",)

    def setUp(self):
        super().setUp()
        self.start_server()

    def start_processes(self):
        self.server = self.start("pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no",
                                 "--load=module-stream-restore", "--load=module-native-protocol-unix", **QUIET)

    def start_server(self):
        self.start_processes()
        self.until(lambda: self.succeeds("pactl", "info"), "the server answers")
        self.modules = {
            name: self.pactl("load-module", "module-null-sink", f"sink_name={name}", f"rate={RATE}",
                             f"sink_properties=device.description={name}", f"channel_map={','.join(speakers)}",
                             "format=float32le", *self.SINK_OPTIONS)
            for name, speakers in SPEAKERS.items()}
        self.set_default("sink", "headphones")

    def set_default(self, kind, name):
        self.until(lambda: self.succeeds("pactl", f"set-default-{kind}", name) and
                   self.pactl(f"get-default-{kind}") == name, f"{name} is the default")

    def succeeds(self, *command):
        return subprocess.run(command, check=False, timeout=PATIENCE, **QUIET).returncode == 0

    def pactl(self, *arguments):
        return "\n".join(self.must("pactl", *arguments))

    def stream(self, program, kind="sink-inputs"):
        """The fields that pactl shows of a program's stream, and its "index"; empty if it has none."""
        for text in self.pactl("list", kind).split("\n\n"):
            if f'application.process.binary = "{program}"' in text:
                return {"index": re.search(r"#(\d+)", text)[1], **dict(re.findall(r"\t+(.+?)(?::| =) (.*)", text))}
        return {}

    def listen(self, sink):
        """Starts to record what a sink plays, and returns a function that gives the frames so far."""
        path, speakers = self.folder / f"{sink}-{time.monotonic_ns()}.f32", SPEAKERS[sink]
        with path.open("wb") as file:
            self.start("parec", f"--device={sink}.monitor", "--format=float32le", f"--rate={RATE}",
                       f"--channels={len(speakers)}", f"--channel-map={','.join(speakers)}", "--latency-msec=50",
                       stdout=file)
        self.until(lambda: path.stat().st_size, f"{sink} is recorded")
        return lambda: read_floats(path, len(speakers))

    def until_heard(self, sink):
        heard = self.listen(sink)
        self.until(lambda: heard().any(), f"{sink} plays")


class OnPipeWire(OnPulseAudio):
    """The same sinks, through PipeWire's PulseAudio server."""

    SINK_OPTIONS = ()

    def start_processes(self):
        self.server = self.start("pipewire", **QUIET)
        self.until((self.folder / "pipewire-0").exists, "PipeWire listens")
        self.start("wireplumber", **QUIET)
        self.start("pipewire-pulse", **QUIET)


class OnJack(Live):
    def setUp(self):
        super().setUp()
        self.server = None
        self.addCleanup(self.free_place)

    def free_place(self):
        """A server that has died keeps one of the machine's eight places until another of its name has run."""
        if self.server and self.server.returncode != 0:
            self.start_server()
            stop(self.server)

    def start_server(self, *driver_options):
        """The server waits for its clients, so that a busy machine loses no samples."""
        self.server = self.start("jackd", "-n", os.environ["JACK_DEFAULT_SERVER"], "--no-realtime", "--sync", "-t",
                                 "10000", "-d", "dummy", "-r", str(RATE), "-p", "1024", *driver_options, **QUIET)
        self.until(lambda: "system:" in self.jack_lsp(), "the server answers")

    def jack_lsp(self, *arguments):
        return subprocess.run(["jack_lsp", *arguments], check=False, capture_output=True, text=True,
                              timeout=PATIENCE).stdout

    def connections(self, port):
        listing = re.search(rf"^{re.escape(port)}\n((?: .*\n)*)", self.jack_lsp("-c"), re.MULTILINE)
        return [line.strip() for line in listing[1].splitlines()] if listing else []

    def until_connected(self, port, other):
        self.until(lambda: other in self.connections(port), f"{port} is connected to {other}")
