"""Starts the `earshot` program that is inside the Python package.

This module is outside the package, so that the command does not have to wait for NumPy to be imported.
"""

import os
import signal
import sys
from typing import NoReturn


def main() -> NoReturn:
    """Runs the program with this process's arguments, and exits with its status."""
    native = os.path.join(os.path.dirname(__file__), "earshot", "native")
    if sys.platform == "win32":
        import subprocess

        # Windows cannot replace a process. It sends Ctrl-C to both of them, and the program decides when to end.
        for interruption in (signal.SIGINT, signal.SIGBREAK):
            signal.signal(interruption, lambda *_: None)
        sys.exit(subprocess.call([os.path.join(native, "earshot.exe"), *sys.argv[1:]]))
    else:
        # Python ignores these two signals, and the program would inherit that.
        for ignored in (signal.SIGPIPE, signal.SIGXFSZ):
            signal.signal(ignored, signal.SIG_DFL)
        program = os.path.join(native, "bin", "earshot")
        os.execv(program, [program, *sys.argv[1:]])
