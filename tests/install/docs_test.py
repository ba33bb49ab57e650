"""Runs the manual's examples, follows its links, and holds scenes against the schema.

Usage: docs_test.py LIBRARY_FOLDER [TEST...]    where LIBRARY_FOLDER holds libopenal.so.1

The code blocks of a page run in order, in a fresh folder that holds a copy of scenes/.

    a block after "as `NAME`:"  is saved under that name
    json                        is a scene. It must match the schema, render, and meet its `expect` entries
    sh                          must succeed
    console                     has commands after "$ ", each followed by all that it prints. "..." stands for any
                                text. A command must succeed, unless the next one is `echo $?`
    python                      must pass ruff and `mypy --strict` (see `--extract`), and runs unless it is saved
    text, c, cpp, cmake, yaml   is not run

A command with `--watch` keeps running. A later console block with no "$ " is what that command prints next.
A page that plays or records gets a PulseAudio server of its own.

`docs_test.py --extract FOLDER` writes the Python blocks to FOLDER, for `./run lint`.
"""

import dataclasses
import json
import os
import pathlib
import re
import shutil
import subprocess
import sys
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
FENCE = re.compile(r"(?:as\s`(\S+)`:\n\n)?^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


@dataclasses.dataclass
class Block:
    file_name: str
    language: str
    text: str


def blocks_of(page):
    return [Block(*found) for found in FENCE.findall(page.read_text())]


def name_of(page):
    return re.sub(r"\W", "_", str(page.relative_to(ROOT).with_suffix("")))


def extract_python(folder):
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for page in PAGES:
        for number, block in enumerate(blocks_of(page)):
            if block.language == "python":
                # A saved block keeps its name, so that others can import it. Two pages must not use the same one.
                with (folder / (block.file_name or f"{name_of(page)}_{number}.py")).open("x") as file:
                    file.write(block.text)


def prose_of(page):
    return FENCE.sub("", page.read_text())


def anchors_of(page):
    """The anchors that GitHub gives the page's headings."""
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def is_shown(printed, shown):
    pattern = ".*".join(map(re.escape, shown.strip().split("...")))
    return re.fullmatch(pattern, printed.strip(), re.DOTALL) is not None


if sys.argv[1] == "--extract":
    sys.exit(extract_python(pathlib.Path(sys.argv[2])))

sys.path.insert(0, str(ROOT / "tests/programs"))

import jsonschema
from live_rig import EARSHOT, OnPulseAudio
from sandbox import PATIENCE

SCHEMA = json.loads(subprocess.check_output([EARSHOT, "schema"]))
VALIDATOR = jsonschema.Draft7Validator(SCHEMA)


class Schema(unittest.TestCase):
    def test_every_shipped_scene_is_valid(self):
        VALIDATOR.check_schema(SCHEMA)
        scenes = [*ROOT.glob("scenes/**/*.json"), *ROOT.glob("golden/**/*.json")]
        self.assertGreater(len(scenes), 40)
        for text in [path.read_text() for path in scenes] + [subprocess.check_output([EARSHOT, "init", "-"])]:
            VALIDATOR.validate(json.loads(text))

    def test_the_schema_refuses_slips(self):
        for source in [{"postion": [0, 0, 0]}, {"position": [0, 0]}, {"pitch": 0}, {"distance_model": "log"}]:
            self.assertFalse(VALIDATOR.is_valid({"sources": [source]}), source)


class Pages(unittest.TestCase):
    def test_links_lead_to_files_and_headings(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose_of(page)):
                with self.subTest(f"{page.name}: {path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors_of(target))

    def test_the_index_lists_every_page(self):
        index = ROOT / "docs/README.md"
        for page in set(PAGES[1:]) - {index}:
            self.assertIn(f"]({page.relative_to(index.parent)})", index.read_text())

    def test_every_task_shows_a_command_with_its_output(self):
        tasks = list(ROOT.glob("docs/tasks/*.md"))
        self.assertGreaterEqual(len(tasks), 8)
        for page in tasks:
            self.assertIn("console", [block.language for block in blocks_of(page)], page.name)

    def test_only_dots_stand_for_other_text(self):
        self.assertTrue(is_shown("peak -6.0 dBFS, 512x\nreal time\n", "peak -6.0 dBFS, ... time\n"))
        for printed in ["peak -6.1 dBFS", "peak -6x0 dBFS", "peak -6.0 dBFS\nwarning", ""]:
            self.assertFalse(is_shown(printed, "peak -6.0 dBFS"), printed)


class Examples(OnPulseAudio):
    """One test for each page, added below."""

    def setUp(self):
        super(OnPulseAudio, self).setUp()  # only the pages that need the server start it
        self.work = self.folder / "work"
        shutil.copytree(ROOT / "scenes", self.work / "scenes")
        # Examples find `earshot` and its module, this Python as `python3`, and the system's OpenAL, as a user's shell would.
        os.environ["PATH"] = f"{EARSHOT.parent}:{pathlib.Path(sys.executable).parent}:{os.environ['PATH']}"
        os.environ["PYTHONPATH"] = str(EARSHOT.parent / "python")
        del os.environ["LD_LIBRARY_PATH"]

    def shell(self, script):
        return subprocess.run(["bash", "-ec", script], cwd=self.work, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, text=True, check=False, timeout=5 * PATIENCE)

    def assert_succeeds(self, script):
        done = self.shell(script)
        self.assertEqual(done.returncode, 0, f"{script}\n{done.stdout}")

    def save(self, name, text):
        """Saves in one step, so that `play --watch` never reads half a file."""
        (self.work / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / "next").write_text(text)
        (self.folder / "next").replace(self.work / name)

    def start_watching(self, command):
        with (self.folder / "watch.log").open("w") as log:
            self.start("bash", "-c", f"cd work && exec {command}", stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        self.until_heard("headphones")

    def run_console(self, text):
        before, *steps = re.split(r"^\$ ", text, flags=re.MULTILINE)
        if before:
            log = self.folder / "watch.log"
            self.until(lambda: is_shown(log.read_text(), f"...{before.strip()}..."), f"it prints {before}")
        status = 0
        for step in steps:
            command, shown = re.fullmatch(r"(.*?)(?<!\\)\n(.*)", step, re.DOTALL).groups()
            if command == "echo $?":
                self.assertEqual(status, int(shown), text)
                status = 0
                continue
            self.assertEqual(status, 0, f"the command before `{command}` failed")
            done = self.shell(command)
            with self.subTest(command):
                self.assertTrue(is_shown(done.stdout, shown), f"it printed:\n{done.stdout}")
            status = done.returncode
        self.assertEqual(status, 0, text)

    def run_block(self, block):
        if block.language == "json":
            VALIDATOR.validate(json.loads(block.text))
        if block.file_name:
            self.save(block.file_name, block.text)
        elif block.language == "json":
            self.save("example.json", block.text)
            self.assert_succeeds("earshot verify --update example.json")
        elif block.language == "python":
            self.save("example.py", block.text)
            self.assert_succeeds("python3 example.py")
        elif block.language == "sh" and "--watch" in block.text:
            self.start_watching(block.text)
        elif block.language == "sh":
            self.assert_succeeds(block.text)
        elif block.language == "console":
            self.run_console(block.text)
        else:
            self.assertIn(block.language, ["text", "c", "cpp", "cmake", "yaml"])

    def run_page(self, page):
        blocks = blocks_of(page)
        if page == ROOT / "README.md":
            # Its first block builds the project and runs these tests; tests/deep/fresh runs it as it stands.
            render, test = blocks[0].text.splitlines()
            self.assertEqual(test, "./run test")
            blocks[0].text = render.replace("./run", "earshot")
        commands = "".join(block.text for block in blocks if block.language in ["sh", "console"])
        if re.search(r"earshot (play|record|devices)", commands):
            self.start_server()
        for block in blocks:
            self.run_block(block)


for each in PAGES:
    setattr(Examples, f"test_{name_of(each)}", lambda self, page=each: self.run_page(page))

unittest.main(defaultTest=["Schema", "Pages", "Examples"])
