"""Holds a build to the names and files of a release. Later versions may add to them, and remove none.

  interface.py BUILD 0.1                 the test
  interface.py BUILD > 0.2/names.txt     lists the names in a release's own build

The rest of a release's folder comes from its source tree:

  sha256sum $(git ls-files golden) scenes/sounds/bang.flac > files.sha256
  sed -En 's/^#define (ALC?_\\w+ [0-9])/\\1/p' include/AL/*.h > tokens.txt
"""

import collections
import ctypes
import hashlib
import json
import pathlib
import re
import subprocess
import sys
import tempfile
import unittest

from loopback import Library

HERE = pathlib.Path(__file__).resolve().parent
BUILD = pathlib.Path(sys.argv[1]).resolve()
SCRATCH = tempfile.TemporaryDirectory()
FOLDER = pathlib.Path(SCRATCH.name)
SCENE = {"sources": [{"sound": {"signal": "sine", "duration": 0.05}, "position": [3, 0, -4]}]}
OPERANDS = {"compare": ["a.wav", "b.wav"], "record": ["a.wav"], "curve": [], "devices": [], "schema": []}
VALUES = {"FILE": "a.wav", "HZ": "8000", "DBFS": "-1", "DB": "-90", "K/N": "1/2", "FRAMES": "64", "MS": "50",
          "LIBRARY": "libopenal.so.1"}


def earshot(*arguments):
    return subprocess.run([BUILD / "earshot", *arguments], cwd=FOLDER, capture_output=True, text=True)


def write_scene(name, **more):
    (FOLDER / name).write_text(json.dumps({**SCENE, **more}))
    return name


def options():
    """As FLAG, or FLAG=VALUE for each choice or for one sample value."""
    names = {}
    for command in re.findall(r"^  ([a-z]+) ", earshot("--help").stdout, re.M):
        names[f"earshot {command}"] = found = []
        for flags, kind, text in re.findall(r"^  (-\S+)(?: ([A-Z/]+))?(.*)", earshot(command, "--help").stdout, re.M):
            choices = re.search(r"(?<!default): ([\w.]+(?:, [\w.]+)+)", text)
            values = choices[1].split(", ") if choices else ["linear" if "--model" in flags else VALUES.get(kind, "2")]
            found += [f"{flag}={value}" if kind else flag for flag in flags.split(",") for value in values]
    return {topic: list(dict.fromkeys(words)) for topic, words in names.items()}


def schema_names():
    """The keys and the choices at each place in a scene."""
    schema = json.loads(earshot("schema").stdout)
    names = collections.defaultdict(set)

    def walk(node, place, within):
        if not isinstance(node, dict):
            return
        if "$ref" in node and node["$ref"] not in within:
            target = schema
            for step in node["$ref"].split("/")[1:]:
                target = target[step]
            walk(target, place, [*within, node["$ref"]])
        names[place].update(map(str, node.get("enum", [])), node.get("properties", {}))
        for key, child in node.get("properties", {}).items():
            walk(child, f"{place}.{key}", within)
        for child in [node.get("items"), node.get("additionalProperties")]:
            walk(child, f"{place}.*", within)
        for child in [*node.get("anyOf", []), *node.get("oneOf", []), *node.get("allOf", []), node.get("then"), node.get("else")]:
            walk(child, place, within)

    walk(schema, "scene", [])
    return {place: sorted(words) for place, words in sorted(names.items()) if words and place.count(".") < 5}


def output_names():
    def keys(*arguments):
        return list(json.loads(earshot(*arguments, "--json").stdout))

    scene = write_scene("names.json")
    (FOLDER / "broken.json").write_text("{")
    earshot("verify", "--update", scene)
    return {"json of render": keys("render", scene, "--trace", "trace.csv"),
            "json of a failed render": keys("render", "broken.json", "--out-dir", "names"),
            "json of verify": keys("verify", scene), "json of compare": keys("compare", "names.wav", "names.wav"),
            "columns of the trace": (FOLDER / "trace.csv").read_text().splitlines()[0].split(","),
            "columns of curve": earshot("curve", "--format", "csv").stdout.splitlines()[0].split(",")}


def library_names():
    def tool(*command):
        return subprocess.check_output(command, cwd=BUILD / "lib", text=True)

    names = {}
    for library, public in [("libopenal.so.1", r"al"), ("libearshot.so.0", r"_ZNK?7earshot8Renderer|_ZT[IVS]N7earshot5Error")]:
        symbols = tool("nm", "--dynamic", "--defined-only", "--format=just-symbols", library).split()
        names[f"symbols of {library}"] = [name for name in symbols if re.match(public, name) and "5State" not in name]
        names[f"soname of {library}"] = re.findall(r"\(SONAME\).*\[(.*)\]", tool("readelf", "--dynamic", library))
    al = Library(BUILD / "lib/libopenal.so.1")
    device = al.call("alcLoopbackOpenDeviceSOFT", None)
    names["AL extensions"] = al.call("alGetString", "AL_EXTENSIONS", result=ctypes.c_char_p).decode().split()
    names["ALC extensions"] = al.call("alcGetString", device, "ALC_EXTENSIONS", result=ctypes.c_char_p).decode().split()
    al.call("alcCloseDevice", device)
    return names


class Release(unittest.TestCase):
    def lines(self, file):
        return (HERE / sys.argv[2] / file).read_text().splitlines()

    def released(self):
        return {topic: words.split() for topic, words in (line.split(": ") for line in self.lines("names.txt"))}

    def test_no_golden_is_regenerated(self):
        for digest, name in map(str.split, self.lines("files.sha256")):
            with self.subTest(name):
                self.assertEqual(hashlib.sha256((HERE.parents[1] / name).read_bytes()).hexdigest(), digest)

    def test_no_name_is_gone(self):
        names = {**schema_names(), **output_names(), **library_names()}
        for topic, words in self.released().items():
            with self.subTest(topic):
                if topic.startswith("columns"):
                    self.assertEqual(names[topic][:len(words)], words)
                elif not topic.startswith("earshot"):
                    self.assertEqual(set(words) - set(names.get(topic, [])), set())

    def test_the_library_knows_its_tokens_and_functions_by_name(self):
        al = Library(BUILD / "lib/libopenal.so.1")
        for name, value in map(str.split, self.lines("tokens.txt")):
            self.assertEqual(al.call("alGetEnumValue", name.encode(), result=ctypes.c_int), int(value, 0), name)
        for name in self.released()["symbols of libopenal.so.1"]:
            self.assertTrue(al.call("alGetProcAddress", name.encode(), result=ctypes.c_void_p), name)

    def test_every_option_is_accepted(self):
        """A last, unknown option keeps the command from running. It must be all that the command objects to."""
        def complaint(command, *option):
            done = earshot(command, *OPERANDS.get(command, ["a.json"]), *option, "--zzzzzz")
            return done.returncode, done.stderr

        self.assertEqual(earshot("--version").returncode, 0)
        for topic, words in self.released().items():
            if not topic.startswith("earshot"):
                continue
            command = topic.split()[1]
            plain = complaint(command)
            self.assertEqual(plain[0], 2)
            self.assertIn("--zzzzzz", plain[1])
            self.assertNotEqual(complaint(command, "--yyyyyy"), plain)
            for word in words:
                with self.subTest(f"{command} {word}"):
                    if word in ("-h", "--help"):
                        self.assertEqual(earshot(command, word).returncode, 0)
                    else:
                        self.assertEqual(complaint(command, *word.split("=")), plain)

    def test_exit_codes(self):
        good = write_scene("good.json")
        wrong = write_scene("wrong.json", expect=[{"at": 0.01, "source": "source1", "distance": 6}])
        bad = write_scene("bad.json", world={"speed_of_sound": -1})
        for status, line in [
                (0, f"check {good}"), (1, f"verify {good}"), (0, f"verify --update {good}"), (0, f"verify {good}"),
                (1, f"verify {good} --layout mono"), (1, f"verify --update {wrong}"), (2, f"verify {bad}"),
                (0, f"render {good} -o other.wav --format s16"), (0, "compare good.wav good.wav"),
                (1, "compare good.wav other.wav"), (0, "compare good.wav other.wav --tolerance-db -80"),
                (2, "compare good.wav absent.wav"), (2, f"check {bad}"), (2, f"render {bad}"), (2, "render absent.json"),
                (2, f"render {good} --rate 1"), (2, f"render {good} --layout absent"), (2, f"render {good} -o {good}"),
                (2, f"render {good} {bad} --out-dir batch"), (3, f"render {good} -o {good}/under-a-file.wav"),
                (0, f"report {good}"), (2, f"report {bad}"), (2, f"play {bad}"), (0, "curve"), (2, "curve --model absent"),
                (0, "init new.json"), (2, "init new.json"), (0, "init new.json --force"), (0, "schema"),
                (0, "-h"), (2, "absent"), (2, "render")]:
            with self.subTest(line):
                done = earshot(*line.split())
                self.assertEqual(done.returncode, status, done.stderr)


with SCRATCH:
    if len(sys.argv) > 2:
        unittest.main(argv=sys.argv[:1])
    for topic, words in {**options(), **schema_names(), **output_names(), **library_names()}.items():
        print(f"{topic}:", *words)
