"""The calls that GZDoom, TuningFork and LWJGL make, and takes of the calls that only OpenAL Soft defines."""

import ctypes
import math
import os
import sys
import unittest
import unittest.mock

from rendering import BUILD, RATE, ROOT, Case, np

sys.path.append(str(ROOT / "tests/deep/sweep"))
from library import Library, array, destination


class Tokens:
    """Looks each token up by its name, as some games do."""

    def __init__(self, file):
        self.file = file

    def __getitem__(self, name):
        value = self.file.alGetEnumValue(name.encode())
        assert value, name
        return value


def ramp(frames, first=0):
    return np.arange(first, first + frames, dtype="<i2")


class Calls(Case):
    def start(self, **variables):
        self.enterContext(unittest.mock.patch.dict(os.environ, variables))
        al = self.al = Library(str(BUILD / "lib/libopenal.so.1"), {})
        al.tokens = Tokens(al.file)
        al.device = al.handle("alcLoopbackOpenDeviceSOFT", None)
        form = ["ALC_FREQUENCY", RATE, "ALC_FORMAT_CHANNELS_SOFT", "ALC_MONO_SOFT", "ALC_FORMAT_TYPE_SOFT",
                "ALC_FLOAT_SOFT", "ALC_MAX_AUXILIARY_SENDS", 2, 0]
        al.alcMakeContextCurrent(al.handle("alcCreateContext", al.device, form))
        self.addCleanup(al.alcCloseDevice, al.device)
        al.alc_error(None)  # an earlier test may have closed its device twice
        self.heard = []
        return al

    def buffer(self, samples):
        name = self.al.make("Buffer")
        self.al.alBufferData(name, "AL_FORMAT_MONO16", samples.tobytes(), samples.nbytes, RATE)
        return name

    def hear(self, frames):
        """Returns the output in steps of a 16-bit sample."""
        self.assertEqual((self.al.error(), self.al.alc_error(self.al.device)), ("ok", "ok"))
        samples = destination("f", frames)
        self.al.alcRenderSamplesSOFT(self.al.device, samples, frames)
        self.heard += samples
        return np.array(samples) * 32768

    def assert_hears(self, expected):
        np.testing.assert_allclose(self.hear(len(expected))[300:], expected[300:], atol=0.01)

    def test_gzdoom_sets_a_source_up_before_it_has_a_buffer(self):
        al = self.start()
        al.alDistanceModel("AL_INVERSE_DISTANCE")
        al.alEnable("AL_SOURCE_DISTANCE_MODEL")
        source, slot, low_pass = al.make("Source"), al.make("AuxiliaryEffectSlot"), al.make("Filter")
        al.alFilteri(low_pass, "AL_FILTER_TYPE", "AL_FILTER_LOWPASS")
        sound = self.buffer(ramp(9600))
        # It starts a sound at a time, at a saved frame, or at a time that it has held to the sound's length.
        starts = [("AL_SEC_OFFSET", 0.1, 4800), ("AL_SAMPLE_OFFSET", 77.0, 77), ("AL_SEC_OFFSET", 0.2, 0)]
        for unit, offset, first in starts:
            al.alDeferUpdatesSOFT()
            al.alSourcei(source, "AL_DISTANCE_MODEL", "AL_INVERSE_DISTANCE")
            al.alSource3f(source, "AL_POSITION", 0.0, 0.0, -2.0)
            for token, value in {"REFERENCE_DISTANCE": 1.0, "MAX_DISTANCE": 3.4028234e38, "DOPPLER_FACTOR": 0.0,
                                 "SOURCE_RADIUS": 0.0, "MAX_GAIN": 1.0, "ROOM_ROLLOFF_FACTOR": 0.0}.items():
                al.alSourcef(source, f"AL_{token}", value)
            al.alSourcei(source, "AL_SOURCE_SPATIALIZE_SOFT", 1)
            al.alSourcei(source, "AL_DIRECT_FILTER", low_pass)
            al.alSource3i(source, "AL_AUXILIARY_SEND_FILTER", slot, 0, low_pass)
            al.alSourcef(source, unit, offset)
            al.alSourcei(source, "AL_BUFFER", sound)
            al.alSourcePlay(source)
            al.alProcessUpdatesSOFT()
            self.assert_hears(ramp(1000, first) / 2)
            al.alSourceRewind(source)
            al.alSourcei(source, "AL_BUFFER", 0)

    def test_lwjgl_and_tuningfork_find_what_they_require(self):
        al = self.start()
        self.assertRegex(al.alGetString("AL_VERSION", result=ctypes.c_char_p), rb"^1\.1 ")
        extensions = al.alGetString("AL_EXTENSIONS", result=ctypes.c_char_p).split()
        device_extensions = al.alcGetString(al.device, "ALC_EXTENSIONS", result=ctypes.c_char_p).split()
        self.assertTrue(all(al.alIsExtensionPresent(name, result=ctypes.c_byte) for name in extensions))
        for name in device_extensions:
            self.assertTrue(al.alcIsExtensionPresent(al.device, name, result=ctypes.c_byte), name)
        required = b"""ALC_EXT_EFX ALC_SOFT_reopen_device ALC_ENUMERATE_ALL_EXT AL_SOFT_direct_channels AL_EXT_MCFORMATS
                       AL_SOFTX_hold_on_disconnect AL_SOFT_events AL_SOFT_direct_channels_remix""".split()
        self.assertLessEqual(set(required), set(extensions + device_extensions))
        al.alDisable("AL_STOP_SOURCES_ON_DISCONNECT_SOFT")
        al.alEventControlSOFT(1, ["AL_EVENT_TYPE_DISCONNECTED_SOFT"], 1)
        source, band_pass = al.make("Source"), al.make("Filter")
        al.alFilteri(band_pass, "AL_FILTER_TYPE", "AL_FILTER_BANDPASS")
        al.alSourcef(source, "AL_AIR_ABSORPTION_FACTOR", 1.0)
        al.alSourcei(source, "AL_DIRECT_CHANNELS_SOFT", "AL_REMIX_UNMATCHED_SOFT")
        al.alSourcei(source, "AL_SOURCE_RESAMPLER_SOFT", al.alGetInteger("AL_DEFAULT_RESAMPLER_SOFT"))
        al.alSourcei(source, "AL_DIRECT_FILTER", band_pass)
        al.alSourcef(source, "AL_MAX_DISTANCE", math.inf)  # it passes on whatever float a game gives
        al.alSourcei(source, "AL_BUFFER", self.buffer(ramp(2000)))
        al.alSourcePlay(source)
        self.assert_hears(ramp(1000))

    def test_layers_sound_together_and_are_processed_together(self):
        al = self.start()
        source = al.make("Source")
        al.alSourceQueueBufferLayersSOFT(source, 2, [self.buffer(ramp(500)), self.buffer(ramp(800, 1000))])
        al.alSourceQueueBuffers(source, 1, [self.buffer(ramp(900, -3000))])
        al.alSourcePlay(source)
        self.assert_hears(ramp(700, 1000) + np.pad(ramp(500), (0, 200)))
        self.assertEqual(al.read("alGetSourcei", source, "AL_BUFFERS_PROCESSED"), "ok 0")
        self.assert_hears(np.concatenate([ramp(100, 1700), ramp(500, -3000)]))
        self.assertEqual(al.read("alGetSourcei", source, "AL_BUFFERS_PROCESSED"), "ok 2")

    def test_a_buffer_is_overwritten_wherever_it_is_queued(self):
        al = self.start()
        source, twice = al.make("Source"), self.buffer(ramp(1000))
        al.alSourceQueueBuffers(source, 3, [self.buffer(ramp(400)), twice, twice])
        al.alSourcePlay(source)
        self.hear(500)
        al.alSourceUnqueueBuffers(source, 1, [0])
        al.alBufferSubDataSOFT(twice, "AL_FORMAT_MONO16", ramp(100, -5000).tobytes(), 2 * 600, 200)
        changed = np.concatenate([ramp(600), ramp(100, -5000), ramp(300, 700)])
        self.assert_hears(np.tile(changed, 2)[100:])

    def test_the_withdrawn_functions_are_refused_and_the_wide_queries_answer(self):
        al = self.start()
        for name in ["BufferSamples", "BufferSubSamples", "GetBufferSamples", "IsBufferFormatSupported",
                     *(f"AuxiliaryEffectSlot{verb}" for verb in ("Play", "Playv", "Stop", "Stopv"))]:
            getattr(al, f"al{name}SOFT")(*[0] * 7)
            self.assertEqual(al.error(), "OPERATION", name)
        self.assertEqual(al.alGetInteger64SOFT("AL_SPEED_OF_SOUND", result=ctypes.c_int64), 343)
        self.assertEqual(al.read("alGetInteger64vSOFT", "AL_DOPPLER_FACTOR", letter="i64"), "ok 1")
        self.assertIn(al.alsoft_get_version(result=ctypes.c_char_p), self.earshot("--version").stdout)

    def test_a_capture_device_lists_its_attributes_and_takes_32_bit_integers(self):
        al = self.start(EARSHOT_CAPTURE_DEVICE="null")
        device = al.handle("alcCaptureOpenDevice", None, RATE, "AL_FORMAT_STEREO_I32", 4800)
        self.assertTrue(device)
        size, attributes = destination("i", 1), destination("i", 9)
        al.alcGetIntegerv(device, "ALC_ATTRIBUTES_SIZE", 1, size)
        al.alcGetIntegerv(device, "ALC_ALL_ATTRIBUTES", size[0], attributes)
        self.assertEqual(attributes[:], al.to_c(["ALC_MAJOR_VERSION", 1, "ALC_MINOR_VERSION", 1,
                                                 "ALC_CAPTURE_SAMPLES", 0, "ALC_CONNECTED", 1, 0])[:])
        self.assertEqual(al.alcGetString(device, "ALC_HRTF_SPECIFIER_SOFT", result=ctypes.c_char_p), b"")
        al.alcCaptureCloseDevice(device)

    def test_a_take_of_these_calls_has_the_same_bits(self):
        al = self.start(EARSHOT_SAVE=str(self.folder / "take.json"))
        static, stream = al.make("Source"), al.make("Source")
        ring, queue = self.buffer(ramp(1500)), [self.buffer(ramp(700, 100 * i)) for i in range(3)]
        al.alSourcef(static, "AL_SEC_OFFSET", 0.01)
        al.alSourcei(static, "AL_BUFFER", ring)
        al.alSourcei(static, "AL_LOOPING", 1)
        al.alSource3f(static, "AL_POSITION", 0.0, 0.0, -3.0)
        al.alSourcefv(static, "AL_VELOCITY", array("f", [0, 0, 40]))
        al.alSourcef(static, "AL_DOPPLER_FACTOR", 0.3)
        al.alSourcef(static, "AL_MAX_DISTANCE", math.inf)
        al.alSourceQueueBufferLayersSOFT(stream, 2, queue[:2])
        al.alSourcePlayv(2, [static, stream])
        self.hear(1000)
        al.alSourcei(stream, "AL_SAMPLE_OFFSET", 800)
        al.alSourceUnqueueBuffers(stream, 2, [0, 0])
        al.alSourceQueueBuffers(stream, 3, queue)
        al.alSourcePlay(stream)
        for step in range(6):
            self.hear(333)
            for name in ring, queue[2]:
                al.alBufferSubDataSOFT(name, "AL_FORMAT_MONO16", ramp(200, -900 * step).tobytes(), 200 * step, 400)
        al.alDopplerVelocity(0.0)
        self.hear(2000)
        al.alcCloseDevice(al.device)
        self.assertIn('"source_doppler_factor":0.3', next(self.folder.rglob("*.jsonl")).read_text())
        np.testing.assert_array_equal(self.render("take.json").ravel()[:len(self.heard)], self.heard)


unittest.main()
