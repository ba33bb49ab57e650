"""What the tests of the Windows build share: Wine, a sound server of their own, and the programs that they build."""

import atexit
import fcntl
import functools
import json
import os
import pathlib
import select
import shutil
import struct
import subprocess
import tempfile
import termios
import time
import unittest

HERE = pathlib.Path(__file__).resolve().parent
ROOT = HERE.parents[2]
PACKAGE = pathlib.Path(os.environ["WINDOWS_PACKAGE"])
LINUX = os.environ["LINUX_EARSHOT"]
EARSHOT = ["wine", str(PACKAGE / "earshot.exe")]
SOFA = PACKAGE / "share/libmysofa/MIT_KEMAR_normal_pinna.sofa"
PATIENCE = 300  # seconds; only a hang takes so long
CONTROL_C_EXIT = 0xC000013A & 0xFF  # Wine passes on the low byte
NAME = "日本 é Ж 🎧"  # no Windows code page has all of these
SCRATCH = pathlib.Path(tempfile.mkdtemp(prefix="earshot-windows-"))
atexit.register(shutil.rmtree, SCRATCH, ignore_errors=True)

# Wine can reach no sound system but the server that a test starts.
os.environ.pop("DISPLAY", None)
os.environ.pop("TMPDIR", None)
os.environ.update(WINEDEBUG="-all", WINEDLLOVERRIDES="mscoree,mshtml,winealsa.drv,wineoss.drv,winedbg.exe=",
                  LC_ALL="C.UTF-8", PULSE_SERVER=f"unix:{SCRATCH}/pulse/native", DBUS_SESSION_BUS_ADDRESS="disabled:")


@functools.cache
def start_wine():
    """Wine's own processes would keep the pipes of the first command open, so they are started with none."""
    silent = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    pathlib.Path(os.environ["WINEPREFIX"]).mkdir(parents=True, exist_ok=True)
    if subprocess.run(["wineserver", "--persistent"], check=False, **silent).returncode == 0:
        atexit.register(subprocess.run, ["wineserver", "--kill"])
    subprocess.run(["wineboot"], check=True, **silent)


@functools.cache
def built(name, source, *options):
    """A Windows program, from a compiler and a C library that are not Earshot's, with Visual C++'s 1 MiB of stack."""
    target = pathlib.Path(tempfile.mkdtemp(dir=SCRATCH)) / name
    subprocess.run(["x86_64-w64-mingw32-gcc-posix", "-O2", "-static", f"-I{ROOT}/include", HERE / source, *options,
                    "-Wl,--stack,0x100000", "-o", target], check=True)
    return target


def tool():
    return built("tool.exe", "tool.c", "-municode")


def linked_game():
    return built("game.exe", "game.c", PACKAGE / "OpenAL32.dll")


def samples(wav):
    """The bytes of a WAV file's samples."""
    start = wav.index(b"data", 12)
    return wav[start + 8:start + 8 + int.from_bytes(wav[start + 4:start + 8], "little")]


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)


class Case(unittest.TestCase):
    """Each test works in an empty folder, `self.folder`, whose name needs Unicode."""

    def setUp(self):
        start_wine()
        self.folder = pathlib.Path(tempfile.mkdtemp(prefix=NAME, dir=SCRATCH))
        self.addCleanup(shutil.rmtree, self.folder)

    def run_program(self, *command, status=0, **variables):
        done = subprocess.run(command, cwd=self.folder, env=os.environ | variables, stdin=subprocess.DEVNULL,
                              capture_output=True, timeout=PATIENCE, check=False)
        done.stderr = done.stderr.decode()
        self.assertEqual(done.returncode, status, f"{command}: {done.stdout[:2000]} {done.stderr}")
        return done

    def windows(self, *arguments, **options):
        return self.run_program(*EARSHOT, *arguments, **options)

    def linux(self, *arguments, **options):
        return self.run_program(LINUX, *arguments, **options)

    def start(self, *command, **options):
        child = subprocess.Popen(command, **({"cwd": self.folder, "stdin": subprocess.DEVNULL} | options))
        self.addCleanup(child.__exit__, None, None, None)
        self.addCleanup(child.kill)
        return child

    def in_console(self, *arguments):
        """Wine shows its console on a terminal, whose other end is `self.terminal`."""
        self.terminal, theirs = os.openpty()
        self.addCleanup(os.close, self.terminal)
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 30, 120, 0, 0))
        self.shown = b""
        child = self.start("setsid", "--ctty", *EARSHOT, *arguments, stdin=theirs, stdout=theirs, stderr=theirs)
        self.addCleanup(os.close, theirs)
        return child

    def shows(self, text):
        while select.select([self.terminal], [], [], 0)[0]:
            self.shown += os.read(self.terminal, 1 << 16)
        return text.encode() in self.shown

    def write(self, name, data):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data.read_bytes() if isinstance(data, pathlib.Path) else data)
        return path

    def read(self, name):
        return (self.folder / name).read_bytes()

    def scene(self, name="scene.json", *sources, **keys):
        sources = sources or [{"name": "tone", "sound": {"signal": "sine", "frequency": 440}, "position": [1, 0, -2]}]
        return self.write(name, json.dumps({"output": {"duration": 0.25}, "sources": sources} | keys).encode())

    def files(self, folder="."):
        """Every file below a folder, hidden ones too, with its bytes."""
        top = self.folder / folder
        return {str(path.relative_to(top)): path.read_bytes() for path in top.rglob("*") if path.is_file()}

    def on_both(self, *arguments):
        """Runs a command that writes into `out`, and requires the same files and results of both systems."""
        results = []
        for run in (self.linux, self.windows):
            shutil.rmtree(self.folder / "out", ignore_errors=True)
            (self.folder / "out").mkdir()
            results.append({"standard output": run(*arguments).stdout} | self.files("out"))
        self.assertEqual(sorted(results[0]), sorted(results[1]))
        for name, data in results[0].items():
            self.assertTrue(data == results[1][name], f"{arguments}: {name}: {data[:300]} {results[1][name][:300]}")
        self.assertTrue(any(results[0].values()))
