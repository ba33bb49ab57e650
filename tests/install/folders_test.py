"""The folders of src keep to their declarations, and tooling/check_folders.cmake notices when they do not.

Usage: folders_test.py BUILD/folders.manifest
"""

import pathlib
import re
import shutil
import subprocess
import sys
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
MANIFEST = pathlib.Path(sys.argv.pop(1))


def check(source, manifest):
    """Returns the exit status of the check, and its messages with CMake's line wrapping undone."""
    done = subprocess.run(["cmake", f"-DSOURCE={source}", f"-DMANIFEST={manifest}", "-P",
                           ROOT / "tooling/check_folders.cmake"], capture_output=True, text=True, check=False)
    return done.returncode, " ".join(done.stderr.split())


class Sources(unittest.TestCase):
    def test_keep_to_their_declarations(self):
        self.assertEqual(check(ROOT / "src", MANIFEST), (0, ""))

    def test_the_manual_lists_each_folder_with_its_job(self):
        jobs = re.findall(r"^declare\((\S+) \[\[(.*?)\]\]", MANIFEST.read_text(), re.MULTILINE)
        self.assertGreater(len(jobs), 30)
        table = "".join(f"| `{folder}` | {job} |\n" for folder, job in jobs)
        self.assertIn(f"| --- | --- |\n{table}\n", (ROOT / "docs/architecture.md").read_text())


class PlantedFaults(unittest.TestCase):
    def setUp(self):
        folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.source = shutil.copytree(ROOT / "src", folder / "src")
        self.manifest = pathlib.Path(shutil.copy(MANIFEST, folder))

    def plant(self, name, text):
        (self.source / name).parent.mkdir(exist_ok=True)
        (self.source / name).write_text(text + "\n")

    def assert_fails_with(self, *messages):
        status, printed = check(self.source, self.manifest)
        self.assertNotEqual(status, 0)
        for message in messages:
            self.assertIn(message, printed)

    def test_an_include_of_an_undeclared_folder(self):
        self.plant("math/planted.h", '#include "live/sink.h"')
        self.assert_fails_with("src/math/planted.h includes live/sink.h, but its folder's USES does not name live")

    def test_a_system_header_outside_the_files_that_may_have_one(self):
        # Even in platform and live, only the subfolders may know the system.
        names = ["files/planted.cpp", "live/planted.cpp", "platform/planted.h"]
        for name in names:
            self.plant(name, "#include <unistd.h>")
        self.assert_fails_with(*(f"src/{name} includes unistd.h" for name in names))

    def test_conditional_compilation(self):
        self.plant("live/planted.cpp", "#ifdef _WIN32\n#endif")
        self.assert_fails_with("src/live/planted.cpp has `#ifdef _WIN32`")

    def test_a_path_that_would_have_backslashes(self):
        self.plant("cli/planted.cpp", "auto text = (folder / name.stem()).string();")
        self.assert_fails_with("src/cli/planted.cpp calls a path's string()")

    def test_a_declared_folder_that_is_never_included(self):
        self.plant("planted/planted.h", "#pragma once")
        with self.manifest.open("a") as manifest:
            manifest.write("declare(planted [[Does nothing.]] [[math]] [[]] [[]])\n")
        self.assert_fails_with("src/planted names math in USES, but includes nothing of it")

    def test_a_file_in_no_declared_folder(self):
        self.plant("planted/planted.cpp", "")
        self.assert_fails_with("src/planted/planted.cpp is in no declared folder")


unittest.main()
