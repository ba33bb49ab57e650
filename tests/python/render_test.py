"""`render`, `Renderer` and `Result`, against closed forms and against the command."""

import base64
import contextlib
import csv
import io
import json
import pathlib
import pickle
import re
import subprocess
import sys
import wave

import earshot
import numpy as np
import pytest
from helpers import MONO, RATE, ROOT, command, read_wav, same_bits, save, two_sources


@pytest.mark.filterwarnings("ignore::earshot.SceneWarning")
def test_every_golden_scene_has_the_commands_bits():
    command("render", ROOT / "golden", "--out-dir", "out", "--format", "f32", "--quiet")
    files = list(pathlib.Path("out").rglob("*.wav"))
    assert len(files) > 50
    for file in files:
        scene = ROOT / "golden" / file.relative_to("out").with_suffix(".json")
        assert same_bits(earshot.render(scene).audio, read_wav(file)), scene


def test_the_mix_the_stems_the_trace_and_the_labels():
    result = earshot.render(two_sources(), stems=True, trace=True, trace_rate=10, dcase=True)
    assert (result.audio.shape, result.audio.dtype, result.rate) == ((RATE, 1), np.float32, RATE)
    assert result.audio[4000, 0] == 0.75
    assert {name: stem[4000, 0] for name, stem in result.stems.items()} == {"near": 0.5, "far": 0.25}
    assert (result.trace.pop("word")[6:8].tolist(), str(result.trace.pop("class")[6:8])) == (["é\"<", ""], "[ 3. nan]")
    assert {name: column[7] for name, column in result.trace.items()} == {
        "time": 0.3, "source": "far", "distance": 4, "azimuth": -90, "elevation": 0, "distance_gain": 0.25,
        "cone_gain": 1, "gain": 0.25, "doppler": 1, "delay": 0}
    assert result.labels == {"near": {"class": 3, "word": "é\"<"}}
    assert result.dcase.tolist() == [[frame, 3, 0, 0, 0, 200] for frame in range(10)]
    plain = earshot.render(two_sources())
    assert (plain.stems, plain.trace, plain.dcase.shape) == ({}, {}, (0, 6))


def room_with_buses():
    return save({
        "output": {"layout": "ambix1", "rate": RATE, "duration": 0.3, "limiter": True},
        "room": {"min": [-3, -2, -4], "max": [3, 1, 4], "rt60": 0.2, "order": 1},
        "buses": {"talk": {}, "music": {"duck": {"by": "talk", "gain": "-12 dB", "attack": 0.05}}},
        "sounds": {"a": {"signal": "noise", "duration": 0.1}, "b": {"signal": "sine", "duration": 0.1}},
        "sources": [
            {"name": "Zoë", "bus": "talk", "sound": "a", "start": 0.1, "position": [1, 0, 2], "labels": {"age": 7}},
            {"name": "band", "bus": "music", "sound": {"one_of": ["a", "b"]}, "start": {"every": 0.07}, "overlap": True,
             "position": [-2, 0, 0]},
            {"name": "host", "bus": "talk", "sound": "b", "labels": {"age": 40}, "position": {"keys": [[0, [2, 0, 1]], [1, [2, 0, -1]]]}}]})


def assert_is_the_commands(scene, by, *flags, **options):
    printed = command("render", scene, "-o", "mix.wav", "--stems", "stems", "--trace", "trace.csv", "--by", by, *flags).stderr
    with pytest.warns(earshot.SceneWarning, match="the limiter") if "the limiter" in printed else contextlib.nullcontext():
        result = earshot.render(scene, stems=True, trace=True, by=by, **options)
    assert same_bits(result.audio, read_wav("mix.wav"))
    assert set(result.stems) == {file.stem for file in pathlib.Path("stems").iterdir()}
    for name, stem in result.stems.items():
        assert same_bits(stem, read_wav(f"stems/{name}.wav"))
    rows = list(csv.DictReader(pathlib.Path("trace.csv").read_text("utf-8").splitlines()))
    assert list(result.trace) == list(rows[0])
    assert result.trace.pop("source").tolist() == [row["source"] for row in rows]
    for name, column in result.trace.items():
        np.testing.assert_allclose(column, [float(row[name] or "nan") for row in rows], rtol=1e-9)  # the file has ten digits
    return result


@pytest.mark.parametrize(("by", "names"), [("source", ["Zoë", "band", "host"]), ("bus", ["talk", "music"]),
                                           ("sound", ["a", "b"])])
def test_stems_and_the_trace_are_grouped_as_by_the_command(by, names):
    assert list(assert_is_the_commands(room_with_buses(), by).stems) == names


@pytest.mark.parametrize(("by", "flags", "options", "names"), [
    ("source", ["--solo", "Zoë", "--solo", "h*"], {"solo": ("Zoë", "h*")}, ["Zoë", "host"]),
    ("bus", ["--mute", "talk", "--normalize", -3], {"mute": "talk", "normalize": -3}, ["music"]),
    ("sound", ["--mute", "a"], {"mute": np.array(["a"])}, ["b"]),
    ("source", ["--layout", "5.1", "--duration", 0.5, "--loudness", -30, "--true-peak", -1],
     {"layout": "5.1", "duration": 0.5, "loudness": -30, "true_peak": -1}, ["Zoë", "band", "host"])])
@pytest.mark.filterwarnings("ignore:.*the limiter acts only")  # from `blocks`
def test_a_selection_and_a_level_are_the_commands(by, flags, options, names):
    scene = room_with_buses()
    result = assert_is_the_commands(scene, by, *flags, **options)
    assert list(result.stems) == names
    assert same_bits(np.concatenate(list(earshot.Renderer(scene, **options).blocks(1000))), result.audio)


def test_a_loudness_is_reached_or_a_warning_says_why_not():
    """By ITU-R BS.1770, a sine of 997 Hz and amplitude 1 in one channel has -3.01 LUFS."""
    tone = {"output": {"layout": "mono"}, "sources": [{"sound": {"signal": "sine", "frequency": 997, "amplitude": 0.5}}]}
    assert earshot.render(tone, loudness=-23.01).audio[4000:-4000].max() == pytest.approx(0.1, rel=0.005)
    with pytest.warns(earshot.SceneWarning, match="LU short of -10 LUFS"):
        assert earshot.render(tone, loudness=-10, true_peak=-20).audio.max() <= 0.1


def test_a_muted_source_has_no_dcase_labels():
    assert len(earshot.render(two_sources(), dcase=True, mute="far").dcase) == 10
    assert len(earshot.render(two_sources(), dcase=True, mute="near").dcase) == 0


def test_a_take_has_the_labels_of_its_sounds():
    calls = [{"at": 0, "source": "s", "do": "create"}, {"at": 0, "source": "s", "do": "load", "sounds": [{"file": "a.wav"}]},
             {"at": 0, "source": "s", "do": "play"}, {"at": 0.1}]
    take = {"output": MONO, "calls": calls, "sounds": {"engine": {"file": "a.wav", "labels": {"class": 2}}}}
    result = earshot.render(take, {"a.wav": (np.ones(9), RATE)}, trace=True)
    assert result.labels == {"engine": {"class": 2}}
    assert (result.trace["class"].tolist(), result.trace["class"].dtype) == ([2], np.int64)


def test_a_peak_past_full_scale_gets_a_warning_where_it_would_surprise():
    """The sine has -3.01 LUFS at an amplitude of 1, so 0 LUFS needs 3 dB more."""
    tone = {"output": {"layout": "mono"}, "sources": [{"sound": {"signal": "sine", "frequency": 997, "amplitude": 2}}]}
    assert earshot.render(tone, stems=True).audio.max() > 1
    with pytest.warns(earshot.SceneWarning, match=r"the audio has a peak of \+3.0 dBFS.*true peak"):
        earshot.render(tone, loudness=0)
    limited = {"output.limiter": True}
    assert earshot.render(tone, set=limited).audio.max() <= 1
    for part in [{"stems": True}, {"only": "direct"}]:
        with pytest.warns(earshot.SceneWarning, match=r"a peak of \+6.0 dBFS: the limiter acts only on the whole mix"):
            earshot.render(tone, set=limited, **part)


def test_a_take_has_the_commands_stems():
    assert assert_is_the_commands(ROOT / "tests/release/0.2/takes/36.json", "source").stems


def test_options_are_the_commands():
    scene = room_with_buses()
    command("render", scene, "-o", "out.wav", "--layout", "quad", "--rate", 16000, "--duration", 0.2, "--resampler", "cubic",
            "--only", "early", "--set", "listener.gain=-6 dB", "--set", "sources.host.position.keys=[[0,[1,0,1]]]")
    result = earshot.render(scene, layout="quad", rate=np.int64(16000), duration=np.float64(0.2), resampler="cubic",
                            only="early", threads=2, simd="scalar", hrtf=None,
                            set={"listener.gain": "-6 dB", "sources.host.position.keys": np.array([[0, 1, 0, 1]])})
    assert same_bits(result.audio, read_wav("out.wav"))


def test_the_layout_option_may_be_an_array_of_microphones():
    scene = {"sources": [{"sound": {"signal": "noise", "duration": 0.1}, "position": [1, 0, -2]}]}
    array = {"microphones": [{"position": place} for place in 0.1 * np.eye(3)]}
    assert same_bits(earshot.render(scene, layout=array).audio, earshot.render({**scene, "output": {"layout": array}}).audio)
    assert earshot.render(scene, layout=array, duration={"frame": 100}, set={"output": {"layout": "5.1"}}).audio.shape == (100, 3)


def test_a_response_is_the_commands():
    scene = room_with_buses()
    command("response", scene, "-o", "out", "--at", 0.25, "--rate", 16000)
    responses = earshot.response(scene, at=np.float32(0.25), rate=16000)
    assert list(responses) == ["Zoë", "band", "host"]
    assert all(same_bits(response, read_wav(f"out/{name}.wav")) for name, response in responses.items())


def test_a_responses_figures_are_the_commands():
    scene = room_with_buses()
    printed = json.loads(command("response", scene, "--source", "host", "--channel", 1, "--json", "--rate", 16000).stdout)
    responses = pickle.loads(pickle.dumps(earshot.response(scene, source="host", figures=True, channel=1, rate=16000)))
    assert (list(responses), responses.rate) == (["host"], 16000)
    assert responses.figures == {"host": {band.pop("hertz"): band for band in printed["bands"]}}
    assert responses.figures["host"][None]["t30"] == pytest.approx(0.2, rel=0.15)
    assert earshot.response(scene, rate=16000).figures == {}


def test_a_response_needs_no_sound():
    scene = {"output": MONO, "room": {"min": [-3, -2, -4], "max": [3, 1, 4], "absorption": 0.5},
             "sources": [{"name": "a", "position": [1, 0, 2]}, {"name": "b", "position": [2, 0, 1]}]}
    command("response", save(scene), "--source", "b", "-o", "b.wav")
    assert same_bits(earshot.response(scene)["b"], read_wav("b.wav"))
    assert same_bits(earshot.response({**scene, "defaults": {"sound": {"signal": "noise"}}})["b"], read_wav("b.wav"))
    for missing in ["speech", {"file": "speech", "mono": True}]:
        assert same_bits(earshot.response({**scene, "defaults": {"sound": missing}})["b"], read_wav("b.wav"))
    assert [each.path for each in earshot.check(scene)] == ["sources[0]", "sources[1]"]


def test_a_response_has_the_travel_time_and_the_gain_of_the_place_at_a_time():
    scene = {"output": MONO, "world": {"distance_delay": True, "speed_of_sound": 400}, "sources": [
        {"name": "talker", "sound": "speech", "position": {"keys": np.array([[0, 2, 0, 0], [1, 4, 0, 0]])}}]}
    for at, distance in [(0, 2), (1, 4)]:
        response = earshot.response(scene, {"speech": (np.ones(9), RATE)}, at=at)["talker"]
        assert response.argmax() == RATE * distance / 400
        assert response.sum() == pytest.approx(1 / distance, rel=1e-4)


def test_a_scene_may_hold_numpy_values_and_paths():
    hello = ROOT / "scenes/sounds/hello.flac"
    plain = {"output": {"rate": 16000, "duration": 0.25}, "sources": [{
        "name": "a", "sound": {"file": str(hello)}, "looping": True, "pitch": 1.5, "direction": [0, 0, 1],
        "gain": {"keys": [[0, 1], [1, 0.5]]}, "position": {"keys": [[0, [1, 2, 3]], [0.1, [-1, 0.1, 2]]]}}]}
    rich = {"output": {"rate": np.uint16(16000), "duration": np.array(0.25)}, "sources": ({
        np.str_("name"): np.str_("a"), "sound": {"file": hello}, "looping": np.bool_(True), "pitch": np.float32(1.5),
        "direction": (np.longdouble(0), np.int8(0), 1), "gain": {"keys": np.array([[0, 1], [1, 0.5]])},
        "position": {"keys": np.array([[0, 1, 2, 3], [0.1, -1, 0.1, 2]])}},)}
    command("render", save(plain), "-o", "out.wav")
    assert same_bits(earshot.render(rich).audio, read_wav("out.wav"))


def test_paths_in_a_dict_start_from_the_current_folder(monkeypatch):
    expected = earshot.render(ROOT / "scenes/flyby.json", duration=0.1).audio
    monkeypatch.chdir(ROOT / "scenes")
    assert same_bits(earshot.render(json.loads(pathlib.Path("flyby.json").read_text()), duration=0.1).audio, expected)


@pytest.mark.parametrize("frames", [7, 4096, 50_000, 10**30])
def test_blocks_join_to_the_whole(frames):
    scene = {"output": {"duration": 3}, "sources": [
        {"sound": {"signal": "noise"}, "looping": True, "position": {"orbit": {"radius": 2, "period": 1}}}]}
    renderer = earshot.Renderer(scene)
    assert (renderer.rate, renderer.channels, renderer.frames) == (48000, 2, 144_000)
    other_pass = renderer.blocks(frames)
    first = next(other_pass)
    blocks = list(renderer.blocks(frames))
    assert all(len(block) == frames for block in blocks[:-1])
    assert same_bits(np.concatenate(blocks), earshot.render(scene).audio)
    del renderer
    assert same_bits(np.concatenate([first, *other_pass]), np.concatenate(blocks))


def test_blocks_can_begin_a_scene_that_no_memory_could_hold():
    scene = {"output": {"layout": "ambix3", "rate": 768000, "duration": 170_000},
             "sources": [{"sound": {"signal": "sine", "duration": 0.01}, "looping": True}]}
    assert next(earshot.Renderer(scene).blocks(100)).shape == (100, 16)


def test_an_empty_scene_gives_empty_arrays():
    with pytest.warns(earshot.SceneWarning) as warnings:
        result = earshot.render(two_sources(), duration=0, stems=True, trace=True, dcase=True)
    assert any("the output is empty" in str(warning.message) for warning in warnings)
    assert result.audio.shape == result.stems["far"].shape == (0, 1)
    assert len(result.trace["source"]) == len(result.dcase) == 0
    assert "0.000 s" in result._repr_html_()


def test_a_result_can_be_pickled_and_changed():
    result = earshot.render(two_sources(), stems=True, trace=True, dcase=True)
    pickled = pickle.dumps(result)
    assert b"earshot._" not in pickled
    np.testing.assert_equal(vars(pickle.loads(pickled)), vars(result))
    for array in [result.audio, *result.stems.values(), *result.trace.values()]:
        assert array.flags.writeable and array.flags.c_contiguous
    with pytest.raises(TypeError, match="make the Renderer in the worker"):
        pickle.dumps(earshot.Renderer(two_sources()))


def heard_in_notebook(result):
    html = result._repr_html_()
    with wave.open(io.BytesIO(base64.b64decode(re.search('<audio controls src="data:audio/wav;base64,(.*?)"', html)[1]))) as file:
        assert file.getframerate() == result.rate
        return np.frombuffer(file.readframes(-1), "<i2").reshape(-1, file.getnchannels()) / 32767, html


def test_a_notebook_shows_a_player():
    result = earshot.render(two_sources(), layout="stereo")
    heard, _ = heard_in_notebook(result)
    np.testing.assert_allclose(heard, result.audio, atol=2e-5)
    assert repr(result) == "<earshot.Result: 1.000 s, 2 channels, 8000 Hz>"

    loud = {"output": {**MONO, "layout": "ambix1", "rate": 1000, "duration": 61},
            "sources": [{"sound": {"signal": "constant", "amplitude": 2}, "looping": True}]}
    heard, html = heard_in_notebook(earshot.render(loud))
    assert heard.shape == (60_000, 1) and heard[30_000, 0] == 1
    assert all(words in html for words in ["first 60 s", "channel 0", "6.0 dB"])


def test_the_command_runs_through_python():
    assert command("--version").stdout == f"earshot {earshot.__version__}\n"
    done = subprocess.run([sys.executable, "-m", "earshot", "check", "no such.json"], capture_output=True, check=False)
    assert done.returncode == 2 and b"no such.json" in done.stderr
