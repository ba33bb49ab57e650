"""`cmake --install` must find all that it needs in the tree that ./run builds, which is the target `products`.

Stand-ins for the compiler, the linker and nm keep this quick. The test of the package uses the real ones.
"""

import pathlib
import shutil
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
# It writes an empty script in place of each object, library and program.
STAND_IN = """#!/bin/sh
while [ "$1" != -o ]; do shift; done
echo '#!/bin/sh' >"$2" && chmod +x "$2"
"""


class Tree(unittest.TestCase):
    def test_the_products_can_be_installed(self):
        folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        stand_in = folder / "stand-in"
        stand_in.write_text(STAND_IN)
        stand_in.chmod(0o755)
        launchers = f"set(CMAKE_CXX_COMPILER_LAUNCHER {stand_in})\nset(CMAKE_CXX_LINKER_LAUNCHER {stand_in})\n"
        (folder / "launchers.cmake").write_text(launchers)
        for arguments in [["-S", ROOT, "-B", "build", "-DCMAKE_SKIP_RPATH=ON", f"-DCMAKE_NM={shutil.which('true')}",
                           f"-DCMAKE_PROJECT_INCLUDE={folder}/launchers.cmake"],
                          ["--build", "build", "--target", "products"], ["--install", "build", "--prefix", "prefix"]]:
            done = subprocess.run(["cmake", *arguments], cwd=folder, capture_output=True, text=True, check=False)
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        installed = {path.name for path in (folder / "prefix").rglob("*")}
        self.assertLessEqual({"earshot", "libearshot.so.0", "libopenal.so.1", "scene.schema.json"}, installed)


unittest.main()
