"""Errors, warnings, `check` and `verify`, against what the command prints."""

import copy
import json
import pathlib
import pickle
import random
import re

import earshot
import numpy as np
import pytest
from earshot import _c_api
from helpers import MONO, ROOT, command, save, two_sources

FAULTY = {"sources": [{"sound": {"signal": "sine"}}, {"sound": {"signal": "sine"}, "postion": [0, 0, 1], "gain": -1}]}
ALIASING = {"output": MONO, "sources": [{"sound": {"signal": "sine", "frequency": 5000}}]}


def test_an_error_has_the_commands_message_and_the_keys_path():
    with pytest.raises(earshot.Error) as raised:
        earshot.render(save(FAULTY))
    error = pickle.loads(pickle.dumps(raised.value))
    assert f"{error}\n" == command("render", "scene.json", status=2).stderr
    assert error.path == "sources[1].postion"
    assert [(each.severity, each.path) for each in error.findings] == [("error", error.path), ("error", "sources[1].gain")]
    assert "gain" in pathlib.Path("scene.json").read_text().splitlines()[error.findings[1].line - 1]

    with pytest.raises(earshot.Error) as raised:
        earshot.Renderer(FAULTY)
    assert str(raised.value) == re.sub(r"scene\.json:\d+:\d+", "scene", str(error))
    assert [each.line for each in raised.value.findings] == [0, 0]


def containing_itself():
    scene = {}
    scene["sources"] = [scene]
    return scene


@pytest.mark.parametrize(("key", "value", "path", "message"), [
    ("gain", np.nan, "sources[0].gain", "nan"),
    ("position", np.array([0, np.inf, 0]), "sources[0].position[1]", "inf"),
    ("position", {"keys": np.zeros((4, 9))}, "sources[0].position.keys[0][1]", "three numbers"),
    ("position", np.zeros((3, 1)), "sources[0].position", r"has \(3, 1\)"),
    ("position", {"keys": np.ma.masked_equal(np.eye(4), 1)}, "sources[0].position.keys", "masked"),
    ("labels", {"id": np.int64(2**60 + 1)}, "sources[0].labels.id", "would be rounded"),
    ("name", "a\0b", "sources[0].name", "null character"),
    ("position", {1, 2, 3}, "sources[0].position", "type set"),
    ("gain", 1j, "sources[0].gain", "type complex"),
    ("labels", {1: 2}, "sources[0].labels", "a key must be text"),
    ("labels", containing_itself(), "", "contains itself")])
def test_a_value_that_json_lacks_is_an_error_at_its_key(key, value, path, message):
    with pytest.raises(earshot.Error, match=message) as raised:
        earshot.render({"sources": [{"sound": {"signal": "sine"}, key: value}]})
    assert raised.value.path == path


@pytest.mark.parametrize(("call", "message"), [
    (lambda: earshot.render("missing.json"), "missing.json"),
    (lambda: earshot.render(save(two_sources()) + "\0.txt"), "null character"),
    (lambda: earshot.render(None), "expected a scene"),
    (lambda: earshot.render(two_sources(), [np.zeros(9)]), "expected names and sounds"),
    (lambda: earshot.render(two_sources(), layuot="mono"), "did you mean `layout`"),
    (lambda: earshot.render(two_sources(), rate=44100.5), "rate: .*whole number"),
    (lambda: earshot.render(two_sources(), layout="ambix3", rate=768000, duration=170_000), "8355.8 GB.*blocks"),
    (lambda: earshot.Renderer(two_sources()).blocks(0), "above 0"),
    (lambda: earshot.Renderer(two_sources()).blocks(True), "above 0"),
    (lambda: earshot.render(two_sources(), stems="out/"), "stems: expected True or False"),
    (lambda: earshot.verify(".", update="False"), "update: expected True or False"),
    (lambda: earshot.render(two_sources(), format="s16"), "no option `format`"),
    (lambda: earshot.render(two_sources(), set=["output.rate=8000"]), "expected a dict"),
    (lambda: earshot.render(two_sources(), set={"sources.a=b.gain": 1}), "by its index"),
    (lambda: earshot.render(two_sources(), {1: (np.ones(9), 8000)}), "a name must be text or a path"),
    (lambda: earshot.response(two_sources(), at=-1), "the time is -1 s"),
    (lambda: earshot.response(two_sources(), at="noon"), "expected a time in seconds"),
    (lambda: earshot.response(two_sources(), source="mid"), r"no source 'mid'; the scene has \['near', 'far'\]"),
    (lambda: earshot.response(two_sources(), channel=1), "the output has 1 channel"),
    (lambda: earshot.response(two_sources(), loudness=-23), "`response` has no option `loudness`"),
    (lambda: earshot.verify(".", only="late"), "`verify` has no option `only`: the choices are .*`tolerance_db`"),
    (lambda: earshot.render(two_sources(), stem=True), "did you mean `stems`"),
    (lambda: earshot.render(two_sources(), channel=0), "`render` has no option `channel`"),
    (lambda: earshot.Renderer(two_sources(), trace=True), "`Renderer` has no option `trace`"),
    (lambda: earshot.render({"sources": [{"sound": np.ones(9)}]}), r"sources\[0\].sound: samples go beside the scene"),
    (lambda: earshot.render({"sounds": {"a": (np.ones(9), 8000)}}), "sounds.a: samples go beside the scene"),
    (lambda: earshot.render(two_sources(), solo=["far", "naer"]), "`naer` to solo; did you mean `near`"),
    (lambda: earshot.render(two_sources(), normalize=-1, loudness=-23), "does not go with"),
    (lambda: earshot.check(two_sources(), by="colour"), "by: .*`bus`"),
    (lambda: earshot.verify(two_sources()), "goldens are files"),
    (lambda: earshot.verify(), "name the scenes"),
    (lambda: earshot.verify("."), "there are no scenes")])
def test_a_faulty_argument_is_an_error(call, message):
    with pytest.raises(earshot.Error, match=message):
        call()


@pytest.mark.filterwarnings("ignore::earshot.SceneWarning")
def test_any_value_in_any_place_renders_or_is_an_error():
    values = [None, True, -1, 0, 1e-320, 1e308, 10**400, 10**5000, np.nan, "", "\0", "\ud800", "\udcff", b"x", [], {}, [[]],
              np.zeros((2, 0)), np.zeros((2, 2, 2)), np.array(["a"]), np.datetime64("2020"), object(), pathlib.Path()]
    scene = {**two_sources(), "listener": {"position": {"keys": [[0, [0, 0, 0]], [1, [1, 0, 0]]]}}}
    draw, errors = random.Random(0), 0
    for _ in range(400):
        arguments = {"scene": copy.deepcopy(scene), "sounds": {"one": [np.ones(50), 8000]}, "set": {"listener.gain": 1},
                     "trace_rate": 10, "layout": "mono"}
        holder, key = arguments, draw.choice(["scene", "scene", *arguments])
        while isinstance(holder[key], (dict, list)) and draw.random() < 0.85:
            holder = holder[key]
            key = draw.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        holder[key] = draw.choice(values)
        try:
            earshot.render(**arguments, duration=0.01, stems=True, trace=True)
        except earshot.Error:
            errors += 1
    assert 200 < errors < 400


@pytest.mark.parametrize("load", [earshot.render, earshot.Renderer, earshot.response])
def test_a_warning_has_the_commands_text_and_points_to_the_caller(load):
    with pytest.warns(earshot.SceneWarning) as caught:
        load(save(ALIASING))
    assert [f"{each.message}\n" for each in caught] == [command("render", "scene.json", "--quiet").stderr]
    assert caught[0].filename == __file__


@pytest.mark.parametrize("render", [earshot.render, lambda scene: list(earshot.Renderer(scene).blocks(100))])
def test_an_overflow_warns_once(render):
    with pytest.warns(earshot.SceneWarning, match="samples were not finite") as caught:
        render({"listener": {"gain": 1e30}, "sources": [{"sound": {"signal": "constant", "amplitude": 1e30, "duration": 3}}]})
    assert len(caught) == 1


@pytest.mark.parametrize(("scene", "status", "count"), [(two_sources(), 0, 0), (ALIASING, 0, 1), (FAULTY, 2, 2), (
    {"version": 1, "sources": [{"sound": {"signal": "sine"}, "gain": {"keys": [[0, "0 dB"], [1, "-60 dB"]]}}]}, 0, 1)])
def test_check_lists_what_the_command_does_with_its_advice(scene, status, count):
    findings = earshot.check(save(scene))
    assert len(findings) == count
    assert [f"scene.json:{each.line}:{each.column}: {each.severity}: {each.path}: {each.message}"
            for each in findings] == command("check", "scene.json", status=status).stderr.splitlines()
    assert [each.message for each in earshot.check(scene)] == [each.message for each in findings]


def assert_verifies_as_the_command(status, *flags, **options):
    found = earshot.verify("golden", **options)
    assert found.passed == bool(found) == (status == 0)
    assert found.text == f"{found!r}\n" == command("verify", *flags, status=status).stdout
    assert list(found) == list(map(json.loads, command("verify", "--json", *flags, status=status).stdout.splitlines()))
    return pickle.loads(pickle.dumps(found)).results


def test_verify_passes_fails_and_updates_as_the_command_does():
    scene = two_sources()
    save(scene, "golden/a.json")
    save({"author": "nobody"}, "golden/metadata.json")
    assert_verifies_as_the_command(1)
    assert [each["status"] for each in earshot.verify(pathlib.Path("golden/a.json"), update=True)] == ["updated"]
    assert [each["status"] for each in assert_verifies_as_the_command(0)] == ["passed"]

    scene["sources"][1]["gain"] = 0.96  # the mix falls from 0.75 to 0.74, by 0.117 dB, so the error is -40 dBFS
    save(scene, "golden/a.json")
    failure, = assert_verifies_as_the_command(1)
    assert (failure["cause"], failure["peak_error_db"]) == ("scene", pytest.approx(-40, abs=0.01))
    assert_verifies_as_the_command(0, "--tolerance-db", -39, tolerance_db=-39)
    assert_verifies_as_the_command(1, "--levels", 0.11, levels=0.11)
    assert_verifies_as_the_command(0, "--levels", 0.12, levels=0.12)

    pathlib.Path("golden/a.json").unlink()
    save(FAULTY, "golden/b.json")
    assert [each["status"] for each in assert_verifies_as_the_command(2)] == ["error", "failed"]


def test_verify_warns_as_the_command_does():
    with pytest.warns(earshot.SceneWarning, match="aliases"):
        assert earshot.verify(save(ALIASING), update=True)


def test_the_module_declares_the_c_functions_as_their_header_does():
    sizes = {"void": None, "int32_t": "4", "int64_t": "8", "size_t": "8", "double": "double"}

    def declared(text):
        return "8" if "*" in text else sizes[text.split()[0]]

    def used(kind):
        return kind and ("double" if kind is _c_api.c_double else str(_c_api.ctypes.sizeof(kind)))

    header = re.sub(r"//.*|#.*", "", (ROOT / "include/earshot/c_api.h").read_text())
    functions = {name: [result, *(parameters.split(",") if parameters != "void" else [])]
                 for result, name, parameters in re.findall(r"EARSHOT_EXPORT ([^(]*?)\s(\w+)\((.*?)\);", header, re.DOTALL)}
    for name, signature in _c_api.SIGNATURES.items():
        assert list(map(used, signature)) == list(map(declared, functions[name])), name
    for struct in [_c_api.EarshotFinding, _c_api.EarshotSource, _c_api.EarshotTrace]:
        members = re.search(rf"struct {struct.__name__} {{(.*?);\s*}}", header, re.DOTALL)[1].split(";")
        assert [(name, used(kind)) for name, kind in struct._fields_] == [(each.split()[-1], declared(each)) for each in members]


def test_everything_public_has_a_docstring():
    public = [getattr(earshot, name) for name in earshot.__all__]
    assert all(each.__doc__ for each in [earshot, earshot.Renderer.blocks, *public])
