"""Holds scenes against the schema, and runs the examples in the docs. Usage: docs_test.py EARSHOT"""

import json
import os
import pathlib
import re
import subprocess
import sys
import tempfile
import unittest

import jsonschema

EARSHOT = pathlib.Path(sys.argv.pop(1)).resolve()
ROOT = pathlib.Path(__file__).resolve().parents[2]
SCHEMA = json.loads(subprocess.check_output([EARSHOT, "schema"]))
VALIDATOR = jsonschema.Draft7Validator(SCHEMA)


class Docs(unittest.TestCase):
    def test_every_shipped_scene_is_valid(self):
        VALIDATOR.check_schema(SCHEMA)
        scenes = [*ROOT.glob("scenes/**/*.json"), *ROOT.glob("golden/**/*.json")]
        self.assertGreater(len(scenes), 40)
        for text in [path.read_text() for path in scenes] + [subprocess.check_output([EARSHOT, "init", "-"])]:
            VALIDATOR.validate(json.loads(text))

    def test_the_schema_refuses_slips(self):
        for source in [{"postion": [0, 0, 0]}, {"position": [0, 0]}, {"pitch": 0}, {"distance_model": "log"}]:
            self.assertFalse(VALIDATOR.is_valid({"sources": [source]}), source)

    def test_the_examples_run(self):
        count = 0
        for page in sorted(ROOT.glob("docs/*.md")):
            with tempfile.TemporaryDirectory() as folder:
                blocks = re.findall(r"(?:as `(\S+)`:\n\n)?```(json|sh)\n(.*?)```", page.read_text(), re.DOTALL)
                for name, kind, text in blocks:
                    if kind == "json":
                        VALIDATOR.validate(json.loads(text))
                        name = name or "example.json"
                        (pathlib.Path(folder) / name).write_text(text)
                        text = f"earshot verify --update {name}"
                    done = subprocess.run(["bash", "-ec", text], cwd=folder, capture_output=True, text=True, check=False,
                                          env={**os.environ, "PATH": f"{EARSHOT.parent}:{os.environ['PATH']}"})
                    self.assertEqual(done.returncode, 0, f"{page.name}: {text}{done.stdout}{done.stderr}")
                    count += 1
        self.assertGreater(count, 5)

    def test_links_lead_somewhere(self):
        for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
            for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")


unittest.main()
