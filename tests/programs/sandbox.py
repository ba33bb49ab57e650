"""What the tests of this folder share. The first argument of each is the folder of libopenal.so.1."""

import os
import pathlib
import subprocess
import sys
import tempfile
import unittest
import unittest.mock

HERE = pathlib.Path(__file__).resolve().parent
LIBRARY = pathlib.Path(sys.argv.pop(1)).resolve() / "libopenal.so.1"
RATE = 48000
PATIENCE = 60  # seconds; only a failure waits this long


class Sandbox(unittest.TestCase):
    """A folder, and an environment in which programs find our library and none of the machine's sound."""

    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.enterContext(unittest.mock.patch.dict(os.environ, {
            "PATH": os.environ["PATH"],
            "LD_LIBRARY_PATH": ":".join(filter(None, [str(LIBRARY.parent), os.environ.get("LD_LIBRARY_PATH")])),
            "LC_ALL": "C.UTF-8",
            "HOME": str(self.folder),
            "XDG_RUNTIME_DIR": str(self.folder),
            "PULSE_SERVER": f"unix:{self.folder}/pulse/native",
            "JACK_DEFAULT_SERVER": self.folder.name,
            "JACK_NO_START_SERVER": "1",
            "ALSA_CONFIG_PATH": os.devnull,
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
        }, clear=True))

    def must(self, *command, **variables):
        """Runs a command that has to succeed, and returns its lines."""
        done = subprocess.run(command, cwd=self.folder, env={**os.environ, **variables}, capture_output=True,
                              check=False, text=True, timeout=PATIENCE)
        self.assertEqual(done.returncode, 0, f"{command}\n{done.stdout}{done.stderr}")
        return done.stdout.splitlines()
