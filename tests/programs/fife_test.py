"""FIFE links EFX's functions by name, so it cannot even be imported on a library that lacks one."""

import sys
import unittest

from sandbox import LIBRARY, Sandbox


class Fife(Sandbox):
    def test_it_imports(self):
        maps = self.must(sys.executable, "-c", "from fife import fife; print(open('/proc/self/maps').read())",
                         LD_BIND_NOW="1")
        loaded = {line.split(maxsplit=5)[-1] for line in maps if "/libopenal.so" in line}
        self.assertEqual(loaded, {str(LIBRARY.resolve())})


unittest.main()
