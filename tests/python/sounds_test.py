"""Arrays as sounds."""

import pathlib
import wave

import earshot
import numpy as np
import pytest
from helpers import MONO, RATE, command, read_wav, same_bits, save

NOISE = np.random.default_rng(1).uniform(-1, 1, (1000, 2)).astype(np.float32)


def play(samples, rate=RATE, layout="mono", sound="speech"):
    """A source at the listener plays its sound unchanged, but for the fades at its ends."""
    return earshot.render({"output": MONO, "sources": [{"sound": sound}]}, {"speech": (samples, rate)}, layout=layout).audio


def test_mono_and_stereo_samples_come_through():
    assert same_bits(play(NOISE[:, 0])[200:800], NOISE[200:800, :1])
    assert same_bits(play(NOISE, layout="stereo")[200:800], NOISE[200:800])


@pytest.mark.parametrize("dtype", ["u1", "<i2", "<i4"])
def test_integers_play_as_the_command_plays_their_file(dtype):
    limits = np.iinfo(dtype)
    samples = np.random.default_rng(2).integers(limits.min, limits.max, (1000, 2), endpoint=True).astype(dtype)
    with wave.open("speech.wav", "wb") as file:
        file.setparams((2, samples.itemsize, 11025, 0, "NONE", ""))
        file.writeframes(samples.tobytes())
    scene = {"output": {"rate": RATE}, "sources": [{"sound": {"file": "speech.wav"}}]}
    command("render", save(scene), "-o", "out.wav")
    assert same_bits(play(samples, 11025, "stereo"), read_wav("out.wav"))


@pytest.mark.parametrize(("dtype", "half"), [
    ("i1", 64), (">i2", 2**14), ("u2", 3 * 2**14), ("u4", 3 * 2**30), ("i8", 2**62), ("u8", 3 * 2**62), ("f2", 0.5),
    (">f4", 0.5), ("f8", 0.5), (np.longdouble, 0.5)])
def test_every_type_has_its_full_scale(dtype, half):
    assert play(np.full(1000, half, dtype))[500, 0] == 0.5


def test_any_strides_and_any_container():
    unaligned = np.frombuffer(b"?" + NOISE.tobytes(), np.float32, offset=1).reshape(-1, 2)
    integers = (NOISE * 30000).astype(np.int16)
    for view in [NOISE[::-1], NOISE[::3, ::-1], np.asfortranarray(NOISE), np.broadcast_to(NOISE[:, :1], (1000, 2)),
                 unaligned, np.asfortranarray(integers), integers[::-2]]:
        assert same_bits(play(view, layout="stereo"), play(np.array(view.tolist(), view.dtype), layout="stereo"))
    assert same_bits(play(NOISE[:, 1].tolist(), 8000.0), play(NOISE[:, 1:], np.int32(8000)))


def test_the_callers_array_is_copied_and_left_alone():
    samples = NOISE[:, 0].copy()
    renderer = earshot.Renderer({"output": MONO, "sources": [{"sound": "speech"}]}, {"speech": (samples, RATE)})
    assert same_bits(samples, NOISE[:, 0])
    samples[:] = 0
    assert same_bits(next(renderer.blocks(1000)), play(NOISE[:, 0]))


@pytest.mark.parametrize("order", [1, -1])
def test_an_array_keeps_its_name_beside_a_signal_of_that_name(order):
    sources = [{"sound": {"signal": "constant", "amplitude": 0.25}}, {"sound": "constant"}][::order]
    result = earshot.render({"output": MONO, "sources": sources}, {"constant": (np.full(1000, 0.5), RATE)},
                            stems=True, by="sound")
    assert {name: stem[500, 0] for name, stem in result.stems.items()} == {"constant": 0.5, "constant-2": 0.25}


def test_an_array_serves_wherever_a_sound_or_a_file_does():
    def level(source, **scene):
        sounds = {"a": (np.full(1000, 0.5), RATE), "pair": (np.tile([0.25, 0.125], (1000, 1)), RATE)}
        return earshot.render({"output": MONO, "sources": [{"name": "s", **source}], **scene}, sounds).audio[500, 0]

    constant = {"signal": "constant"}
    assert level({"queue": ["a", "a"]}) == 0.5
    assert level({"sound": {"one_of": ["a"]}}) == 0.5
    assert level({"sound": "b"}, sounds={"b": {"one_of": ["a"]}}) == 0.5
    assert level({"sound": constant, "start": None},
                 events=[{"at": 0, "source": "s", "set": {"sound": "a"}}, {"at": 0, "source": "s", "do": "play"}]) == 0.5
    assert level({"sound": {"file": "pair", "channel": 1}}) == 0.125
    assert level({"sound": "a"}, sounds={"a": constant}) == 0.5
    assert level({"sound": "a"}, sounds={"a": {"file": "missing.wav"}}) == 0.5
    assert level({"sound": "pair"}, sounds={"pair": {"file": "pair", "channel": 0}}) == 0.25


def test_an_array_takes_the_place_of_only_the_file_of_a_named_sound():
    def level(entry, **options):
        scene = {"output": MONO, "sources": [{"sound": "s", "looping": "loop" in entry}], "sounds": {"s": entry} if entry else {}}
        pair = np.repeat([[0.25, 0.125], [0.5, 0.75]], 1000, axis=0)
        return earshot.render(scene, {"s": (pair, RATE)}, duration=1, **options).audio[[500, 2500], 0].tolist()

    assert level({"file": "a.wav", "channel": 1}) == [0.125, 0]
    assert level({"file": "a.wav", "mono": True, "loop": [{"frame": 1000}, {"frame": 2000}]}) == [0.1875, 0.625]
    assert level({}, set={"sounds.s.channel": 1}) == [0.125, 0]
    with pytest.raises(earshot.Error, match="sounds.s.bogus"):
        level({}, set={"sounds.s.bogus": 1})


def test_an_unused_array_gets_a_warning_if_it_looks_like_a_mistake():
    def messages(*names):
        scene = {"sounds": {"speech": {"signal": "sine"}, "a.wav": {"signal": "noise"}},
                 "sources": [{"sound": "speech"}, {"sound": "a.wav"}]}
        return " ".join(each.message for each in earshot.check(scene, dict.fromkeys(names, (NOISE[:, 0], RATE))))

    assert "given as `speach`; did you mean `speech`" in messages("speach", "a.wav")
    assert "given as `music`" in messages("music")
    assert "given as" not in messages("music", "speech", "speech2", pathlib.Path("a.wav"))


@pytest.mark.parametrize(("dtype", "message"), [(np.float32, "a float's full scale is 1"), (np.int32, "nearly silent")])
def test_16_bit_samples_that_were_cast_get_a_warning(dtype, message):
    with pytest.warns(earshot.SceneWarning, match=message):
        play((NOISE[:, 0] * 30000).astype(np.int16).astype(dtype))


def test_an_array_replaces_a_sound_of_a_scene_file():
    scene = save({"output": MONO, "sounds": {"speech": {"signal": "sine"}}, "sources": [{"sound": "speech"}]})
    assert same_bits(earshot.render(scene, {"speech": (NOISE[:, 0], RATE)}).audio, play(NOISE[:, 0]))


def test_in_a_take_an_array_replaces_a_file_and_is_refused_under_a_sounds_name():
    calls = [{"at": 0, "source": "s", "do": "create"}, {"at": 0, "source": "s", "do": "load", "sounds": [{"file": "a.wav"}]},
             {"at": 0, "source": "s", "do": "play"}, {"at": 0.1}]
    take = {"output": MONO, "calls": calls, "sounds": {"engine": {"file": "a.wav"}}}
    assert earshot.render(take, {"a.wav": (np.full(1000, 0.5), RATE)}).audio[500, 0] == 0.5
    with pytest.raises(earshot.Error, match="sounds.engine: .*under the name of a file"):
        earshot.render(take, {"engine": (NOISE, RATE)})


@pytest.mark.parametrize(("sound", "message"), [
    ((NOISE.T, RATE), r"\(2, 1000\) looks like channels by frames"),
    ((NOISE.T[:1], RATE), "looks like channels by frames"),
    (([0, 0.5, np.nan], RATE), "frame 2 is NaN"),
    (([0, 1e300], RATE), "too large for float32|frame 1 is infinite"),
    ((np.array([1, 20000, -5], np.int64), RATE), "int64 samples would be silent"),
    ((np.zeros((9, 2, 2)), RATE), r"the shape is \(9, 2, 2\)"),
    ((np.zeros(0), RATE), "has no samples"),
    ((np.ma.masked_less(NOISE, 0), RATE), "masked"),
    ((np.zeros((1100, 1100)), RATE), "1100 channels"),
    ((np.zeros(9, complex), RATE), "the type is complex128"),
    ((["a", "b"], RATE), "expected floats or integers"),
    (NOISE, "the samples and their rate"),
    ((RATE, NOISE), "the samples come before the rate"),
    *[((NOISE, rate), "the rate must be") for rate in [0, -1, 16, True, 44100.5, 2**32 + RATE, np.nan, "8000", None]]])
def test_a_faulty_array_gets_an_error_that_says_why(sound, message):
    with pytest.raises(earshot.Error, match=message) as raised:
        earshot.render({"sources": [{"sound": "speech"}]}, {"speech": sound})
    assert "speech" in str(raised.value)


def test_a_misspelt_name_gets_a_suggestion():
    with pytest.raises(earshot.Error, match="did you mean `speech`"):
        play(NOISE, sound="speach")
