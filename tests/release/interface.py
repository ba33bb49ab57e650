"""Holds a build to the names and files of every release. Later versions may add to them, and remove none.

  interface.py BUILD                            the test
  interface.py BUILD --names > 0.3/names.txt    lists the names in a release's own build

The rest of a release's folder comes from its source tree:

  sha256sum $(git ls-files golden 'tests/release/*/takes/*') scenes/sounds/bang.flac > files.sha256
  sed -En 's/^#define (ALC?_\\w+ [0-9(])/\\1/p' include/AL/*.h > tokens.txt
"""

import collections
import ctypes
import hashlib
import json
import os
import pathlib
import platform
import re
import subprocess
import sys
import tempfile
import unittest
from xml.etree import ElementTree

from loopback import Library

HERE = pathlib.Path(__file__).resolve().parent
BUILD = pathlib.Path(sys.argv[1]).resolve()
SCRATCH = tempfile.TemporaryDirectory()
FOLDER = pathlib.Path(SCRATCH.name)
SCENE = {"sources": [{"sound": {"signal": "sine", "duration": 0.05}, "position": [3, 0, -4]}]}
OPERANDS = {"compare": ["a.wav", "b.wav"], "record": ["a.wav"], "curve": [], "devices": [], "schema": [],
            "launch": []}
VALUES = {"FILE": "a.wav", "HZ": "8000", "DBFS": "-1", "DB": "0", "K/N": "1/2", "FRAMES": "64", "MS": "50",
          "LIBRARY": "libopenal.so.1", "PATH=VALUE": "version=1", "SCENE.json": "take.json"}
X86_TARGETS = ["avx3", "avx2", "sse4", "ssse3"]  # a CPU that has one of these has all that follow it
# The only sound device is ALSA's null device, whatever the machine has.
ENVIRONMENT = {"PATH": os.environ["PATH"], "HOME": str(FOLDER), "XDG_RUNTIME_DIR": str(FOLDER),
               "PULSE_SERVER": f"unix:{FOLDER}/absent", "JACK_DEFAULT_SERVER": FOLDER.name, "JACK_NO_START_SERVER": "1",
               "ALSA_CONFIG_PATH": str(FOLDER / "alsa.conf")}
(FOLDER / "alsa.conf").write_text("pcm.default { type null }\n")


def earshot(*arguments):
    return subprocess.run([BUILD / "earshot", *arguments], cwd=FOLDER, env=ENVIRONMENT, capture_output=True,
                          text=True, check=False)


def write_scene(name, **more):
    (FOLDER / name).write_text(json.dumps({**SCENE, **more}))
    return name


def options():
    """As FLAG, or FLAG=VALUE for each choice or for one sample value."""
    names = {}
    for command in re.findall(r"^  ([a-z]+) ", earshot("--help").stdout, re.MULTILINE):
        names[f"earshot {command}"] = found = []
        page = earshot(command, "--help").stdout
        for flags, kind, text in re.findall(r"^  (-\S+)(?: ([A-Z]\S*))?(.*)", page, re.MULTILINE):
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

    def first_row(file):
        return (FOLDER / file).read_text().splitlines()[0].split(",")

    scene = write_scene("names.json")
    labelled = write_scene("labelled.json", output={"duration": 0.2},
                           defaults={"looping": True, "labels": {"class": 7, "kind": "bell"}})
    (FOLDER / "broken.json").write_text("{")
    earshot("verify", "--update", scene)
    earshot("verify", scene, "--set", "listener.gain=0.5", "--junit", "junit.xml")
    junit = ElementTree.parse(FOLDER / "junit.xml").iter()
    inputs = (FOLDER / "names.inputs").read_text().splitlines()[1:]
    return {"json of render": keys("render", scene, "--trace", "trace.csv"),
            "json of a labelled render": keys("render", labelled, "--trace", "labelled.csv", "--dcase", "dcase.csv"),
            "json of a failed render": keys("render", "broken.json", "--out-dir", "names"),
            "json of verify": keys("verify", scene),
            "json of verify by levels": keys("verify", scene, "--levels", "1", "--set", "listener.gain=0.5"),
            "json of compare": keys("compare", "names.wav", "names.wav"),
            "json of compare by levels": keys("compare", "names.wav", "names.wav", "--levels", "1"),
            "json of play": keys("play", scene),
            "JUnit": sorted({f"{element.tag}.{name}" for element in junit for name in element.attrib}),
            "subjects of a golden's inputs": sorted({line.split()[1] for line in inputs}),
            "columns of the trace": first_row("trace.csv"),
            "columns of a labelled trace": first_row("labelled.csv"),
            "columns of a row for DCASE": first_row("dcase.csv"),
            "columns of curve": earshot("curve", "--format", "csv").stdout.splitlines()[0].split(","),
            "columns of a scene's curve": earshot("curve", scene, "--format", "csv").stdout.splitlines()[0].split(",")}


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
        """Of that file in every release, each once."""
        found = [line for path in sorted(HERE.glob(f"*/{file}")) for line in path.read_text().splitlines()]
        self.assertTrue(found, file)
        return list(dict.fromkeys(found))

    def released(self):
        names = collections.defaultdict(list)
        for topic, words in (line.split(": ") for line in self.lines("names.txt")):
            names[topic] += [word for word in words.split() if word not in names[topic]]
        return names

    def targets_this_cpu_lacks(self):
        """`--help` lists the instruction sets of this CPU alone. They must go by their released names."""
        offered = re.search(r"Instruction set: auto, (.*)scalar;", earshot("render", "--help").stdout)[1]
        offered = offered.replace(",", " ").split()
        if platform.machine() != "x86_64":
            return X86_TARGETS
        if set(X86_TARGETS) <= set(offered):
            return []
        lacking = X86_TARGETS[:len(X86_TARGETS) - len(offered)]
        self.assertEqual(lacking + offered, X86_TARGETS)
        return lacking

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
            if value[0].isdigit():  # the rest are the ranges of parameters, which are no tokens
                self.assertEqual(al.call("alGetEnumValue", name.encode(), result=ctypes.c_int), int(value, 0), name)
        for name in self.released()["symbols of libopenal.so.1"]:
            self.assertTrue(al.call("alGetProcAddress", name.encode(), result=ctypes.c_void_p), name)

    def test_every_option_is_accepted(self):
        """A last, unknown option keeps the command from running. It must be all that the command objects to."""
        def complaint(command, *option):
            done = earshot(command, *OPERANDS.get(command, ["a.json"]), *option, "--zzzzzz")
            return done.returncode, done.stderr

        self.assertEqual(earshot("--version").returncode, 0)
        lacking = [f"--simd={target}" for target in self.targets_this_cpu_lacks()]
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
                    elif word in lacking:
                        self.assertEqual(earshot(command, "a.json", word).returncode, 2)
                    else:
                        self.assertEqual(complaint(command, *word.split("=", 1)), plain)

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
                (0, f"verify {good} --levels 1 --set listener.gain=0.95"), (2, f"verify {good} --set absent=1"),
                (1, f"verify {good} --levels 1 --set listener.gain=0.5"), (0, "compare good.wav other.wav --levels 1"),
                (0, f"render {good} --only direct -o direct.wav"), (0, f"curve {good}"), (2, f"curve {bad}"),
                (0, "devices"), (0, f"play {good}"), (3, f"play {good} --device absent"),
                (0, "record input.wav --duration 0.05"), (2, "record input.wav --duration 0.05"),
                (3, "record absent.wav --device absent"), (0, "launch --device null -- true"),
                (1, "launch --device null -- false"), (2, "launch"), (2, f"launch --save {good} -- true"),
                (127, "launch --device null -- ./absent"),
                (0, "-h"), (2, "absent"), (2, "render")]:
            with self.subTest(line):
                done = earshot(*line.split())
                self.assertEqual(done.returncode, status, done.stderr)


with SCRATCH:
    if sys.argv[2:] != ["--names"]:
        unittest.main(argv=sys.argv[:1])
    for topic, words in {**options(), **schema_names(), **output_names(), **library_names()}.items():
        print(f"{topic}:", *words)
