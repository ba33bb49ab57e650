"""What an OpenAL program hears of a source at or near the listener, and of a source's own Doppler factor."""

import ctypes
import sys
import unittest

from rendering import BUILD, RATE, ROOT, SPEED, np, null_db

sys.path.append(str(ROOT / "tests/release"))
from loopback import Library

DIRECT_FILTER, FILTER_TYPE, LOWPASS, LOWPASS_GAINHF = 0x20005, 0x8001, 1, 2
HEAD = SPEED * 0.0005


class Game:
    """One looping source on a loopback device."""

    def __init__(self, case, sound, layout="ALC_STEREO_SOFT", channels=2, hrtf=0):
        self.al = al = Library(BUILD / "lib/libopenal.so.1")
        self.channels = channels
        self.device = al.call("alcLoopbackOpenDeviceSOFT", None)
        context = al.call("alcCreateContext", self.device, ["ALC_FREQUENCY", RATE, "ALC_FORMAT_CHANNELS_SOFT", layout,
                          "ALC_FORMAT_TYPE_SOFT", "ALC_FLOAT_SOFT", "ALC_HRTF_SOFT", hrtf, 0])
        al.call("alcMakeContextCurrent", context)
        case.addCleanup(al.call, "alcCloseDevice", self.device)
        case.addCleanup(al.call, "alcDestroyContext", context)
        buffer, self.source = al.fetch("alGenBuffers", 1)[0], al.fetch("alGenSources", 1)[0]
        data = np.asarray(sound, "<f4")
        kind = "AL_FORMAT_STEREO_FLOAT32" if data.ndim == 2 else "AL_FORMAT_MONO_FLOAT32"
        al.call("alBufferData", buffer, kind, data.tobytes(), data.nbytes, RATE)
        self.set(AL_BUFFER=buffer, AL_LOOPING=1)

    def set(self, **values):
        for name, value in values.items():
            function = {list: "alSourcefv", float: "alSourcef", int: "alSourcei"}[type(value)]
            self.al.call(function, self.source, name, value)
        return self

    def play(self):
        self.al.call("alSourcePlay", self.source)
        return self

    def render(self, frames):
        out = ctypes.create_string_buffer(4 * self.channels * frames)
        self.al.call("alcRenderSamplesSOFT", self.device, out, frames)
        return np.frombuffer(out.raw, "<f4").reshape(frames, -1).astype(float)


NOISE = np.random.default_rng(1).uniform(-0.4, 0.4, (1000, 2)).astype("<f4")


class Spatialized(unittest.TestCase):
    def test_at_the_listener_it_keeps_its_channels(self):
        for keys in [{}, {"hrtf": 1}, {"layout": "ALC_5POINT1_SOFT", "channels": 6}]:
            with self.subTest(keys):
                out = Game(self, NOISE, **keys).set(AL_SOURCE_SPATIALIZE_SOFT=1).play().render(1000)
                self.assertTrue(np.array_equal(out[:, :2], NOISE))
                self.assertFalse(out[:, 2:].any())

    def test_its_channels_draw_together_over_a_heads_width(self):
        game = Game(self, [[0.5, 0]] * 64).set(AL_SOURCE_SPATIALIZE_SOFT=1).play()
        steps = []
        for share in (0, 0.25, 0.5, 0.9, 1, 2, 0):
            steps.append(game.set(AL_POSITION=[0.0, 0.0, -share * HEAD]).render(256))
            # The mean of the two channels, panned ahead.
            together = min(share, 1) * 0.25 * 0.5**0.5
            np.testing.assert_allclose(steps[-1][-1], [0.5 * (1 - min(share, 1)) + together, together], atol=1e-6)
        self.assertLess(np.abs(np.diff(np.concatenate(steps), axis=0)).max(), 0.5 / 64)

    def test_its_filter_acts_on_each_channel_in_any_blocks(self):
        def heard(spatialize, block):
            game = Game(self, NOISE)
            lowpass = game.al.fetch("alGenFilters", 1)[0]
            game.al.call("alFilteri", lowpass, FILTER_TYPE, LOWPASS)
            game.al.call("alFilterf", lowpass, LOWPASS_GAINHF, 0.2)
            game.al.call("alSourcei", game.source, DIRECT_FILTER, lowpass)
            game.set(AL_SOURCE_SPATIALIZE_SOFT=spatialize).play()
            return np.concatenate([game.set(AL_POSITION=[x, 0.0, 0.0]).render(block)
                                   for x in (1.0, 0.1, 0.0) for _ in range(700 // block)])

        whole = heard(1, 700)
        self.assertTrue(np.array_equal(whole, heard(1, 7)))
        self.assertTrue(np.array_equal(whole[-500:], heard(0, 700)[-500:]))


class UnitCircle(unittest.TestCase):
    def gains(self, speed, relative, rolloff):
        game = Game(self, [1.0] * 64).set(AL_SOURCE_RELATIVE=relative, AL_POSITION=[-1.0, 0.0, 0.0],
                                          AL_REFERENCE_DISTANCE=120.0, AL_ROLLOFF_FACTOR=rolloff)
        game.al.call("alSpeedOfSound", speed)
        return game.play().render(256)[-1]

    def test_a_panned_source_is_hard_left_at_any_speed_of_sound(self):
        for speed in (34.33, SPEED, 9000.0, 34330.0):
            np.testing.assert_allclose(self.gains(speed, 1, 0.0), [1, 0], atol=1e-6)

    def test_other_sources_are_inside_a_head_that_grows_with_the_units(self):
        x = 1 / (9000 * 0.0005)
        for relative, rolloff in [(0, 0.0), (1, 1.0)]:
            np.testing.assert_allclose(self.gains(9000.0, relative, rolloff),
                                       np.array([1 + x, 1 - x]) / np.sqrt(2 + 2 * x * x), atol=1e-6)


class DopplerFactor(unittest.TestCase):
    def test_a_sources_factor_multiplies_the_worlds(self):
        tone = np.sin(2 * np.pi * np.arange(480) / 48)
        for delay in (False, True):
            for world, own in [(1.0, 1.0), (1.0, 0.0), (1.0, 0.25), (2.0, 0.5), (3.0, 0.5)]:
                with self.subTest(delay=delay, world=world, own=own):
                    game = Game(self, tone, "ALC_MONO_SOFT", 1)
                    game.al.call("alEnable" if delay else "alDisable", "AL_DISTANCE_DELAY_MODEL_AAX")
                    game.al.call("alDopplerFactor", world)
                    game.al.call("alListenerfv", "AL_VELOCITY", [0.0, 0.0, -10.0])
                    game.set(AL_POSITION=[0.0, 0.0, -1.0], AL_VELOCITY=[0.0, 0.0, 40.0], AL_DOPPLER_FACTOR=own)
                    out = game.play().render(2000)[:, 0]
                    ratio = (SPEED + world * own * 10) / (SPEED - world * own * 40)
                    frames = np.arange(2000) - (RATE / SPEED if delay else 0)
                    self.assertLess(null_db(out[500:], np.sin(2 * np.pi * ratio * frames / 48)[500:]), -80)


if __name__ == "__main__":
    unittest.main()
