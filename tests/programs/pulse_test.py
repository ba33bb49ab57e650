"""Playback devices on a PulseAudio server of the test's own, with what its sinks really play."""

import array
import ctypes
import math
import re
import types
import unittest

from live_rig import SPEAKERS, OnPulseAudio, sounding
from sandbox import HERE, LIBRARY, RATE

HEADERS = "".join(path.read_text() for path in (HERE.parents[1] / "include/AL").glob("*.h"))
T = types.SimpleNamespace(**{name: int(value, 0) for name, value in
                             re.findall(r"^#define (AL\w+) (\d\w*)$", HEADERS, re.MULTILINE)})


class Handle(ctypes.c_void_p):
    """ctypes leaves a subclass whole, where it would turn a plain pointer into an int."""


al = ctypes.CDLL(str(LIBRARY))
al.alcOpenDevice.restype = al.alcCreateContext.restype = Handle
al.alcGetString.restype = ctypes.c_char_p
al.alcReopenDeviceSOFT.restype = ctypes.c_bool


def fetch(function, *arguments):
    """The integer that a function writes to its last argument."""
    value = ctypes.c_int(-1)
    function(*arguments, ctypes.byref(value))
    return value.value


class Pulse(OnPulseAudio):
    def start_server(self):
        super().start_server()
        self.set_default("sink", "cinema")

    def open(self, name=None, attributes=()):
        self.device = al.alcOpenDevice(name and name.encode())
        self.assertTrue(self.device, f"{name} does not open")
        self.addCleanup(al.alcCloseDevice, self.device)
        context = al.alcCreateContext(self.device, (ctypes.c_int * (len(attributes) + 1))(*attributes))
        self.assertTrue(context)
        al.alcMakeContextCurrent(context)

    def integer(self, which):
        return fetch(al.alcGetIntegerv, self.device, which, 1)

    def device_name(self):
        return al.alcGetString(self.device, T.ALC_ALL_DEVICES_SPECIFIER).decode()

    def play_tone(self, degrees_left):
        """An endless 1 kHz, a metre away."""
        tone = array.array("h", [round(16384 * math.sin(math.tau * i / 48)) for i in range(48)] * 1000).tobytes()
        buffer, source = fetch(al.alGenBuffers, 1), fetch(al.alGenSources, 1)
        al.alBufferData(buffer, T.AL_FORMAT_MONO16, tone, len(tone), RATE)
        al.alSourcei(source, T.AL_BUFFER, buffer)
        al.alSourcei(source, T.AL_LOOPING, T.AL_TRUE)
        angle = math.radians(degrees_left)
        al.alSource3f(source, T.AL_POSITION, *map(ctypes.c_float, [-math.sin(angle), 0, -math.cos(angle)]))
        al.alSourcePlay(source)
        self.assertEqual(al.alGetError(), T.AL_NO_ERROR)
        return source

    def peaks(self, sink):
        """Each speaker's peak, over a tenth of a second of sound. Its start may overlap the fade of an earlier one."""
        heard = self.listen(sink)
        self.until(lambda: len(sounding(heard())) >= RATE // 10, f"{sink} plays")
        return dict(zip(SPEAKERS[sink], abs(sounding(heard())[256:]).max(axis=0)))

    def assert_tone_only_from(self, speaker, sink):
        for name, peak in self.peaks(sink).items():
            self.assertAlmostEqual(peak, 0.5 if name == speaker else 0, delta=1e-3, msg=name)

    def lose_server(self):
        self.server.kill()
        self.server.wait()
        self.until(lambda: self.integer(T.ALC_CONNECTED) == T.ALC_FALSE, "the device is disconnected")

    def test_hard_coded_names_open_the_default_sink(self):
        for name, sink in [("OpenAL Soft", "headphones"), ("Generic Software", "cinema"),
                           ("DirectSound3D", "headphones")]:
            with self.subTest(name):
                self.set_default("sink", sink)
                self.open(name)
                self.assertEqual(self.device_name(), sink)
                source = self.play_tone(0)
                self.assertGreater(max(self.peaks(sink).values()), 0.35)
                al.alDeleteSources(1, ctypes.byref(ctypes.c_int(source)))

    def test_a_surround_sink_is_used_whole(self):
        self.open()
        self.assertEqual(self.integer(T.ALC_OUTPUT_MODE_SOFT), T.ALC_SURROUND_5_1_SOFT)
        self.play_tone(110)  # where ITU-R BS.775 puts the left surround
        self.assert_tone_only_from("rear-left", "cinema")

    def test_hrtf_on_a_surround_sink_is_stereo(self):
        self.open(attributes=[T.ALC_HRTF_SOFT, T.ALC_TRUE])
        self.assertEqual(self.integer(T.ALC_HRTF_STATUS_SOFT), T.ALC_HRTF_ENABLED_SOFT)
        self.assertEqual(self.integer(T.ALC_OUTPUT_MODE_SOFT), T.ALC_STEREO_HRTF_SOFT)
        self.play_tone(90)
        peaks = self.peaks("cinema")
        # What the other speakers play of a stereo stream is the server's choice.
        self.assertIn(" 2ch ", self.pactl("list", "short", "sink-inputs"))
        # A head shades the far ear by some 6 dB at 1 kHz, where panning would leave it silent.
        self.assertAlmostEqual(20 * math.log10(peaks["front-left"] / peaks["front-right"]), 6, delta=4)

    def test_a_held_source_is_heard_again_after_a_restart(self):
        self.open()
        al.alDisable(T.AL_STOP_SOURCES_ON_DISCONNECT_SOFT)
        source = self.play_tone(110)
        self.assert_tone_only_from("rear-left", "cinema")
        self.lose_server()

        def state():
            return (self.integer(T.ALC_CONNECTED), fetch(al.alGetSourcei, source, T.AL_SOURCE_STATE),
                    self.device_name(), self.integer(T.ALC_FREQUENCY), self.integer(T.ALC_OUTPUT_MODE_SOFT))

        held = (T.AL_PLAYING, "cinema", RATE, T.ALC_SURROUND_5_1_SOFT)
        self.assertEqual(state(), (T.ALC_FALSE, *held))
        offset = fetch(al.alGetSourcei, source, T.AL_SAMPLE_OFFSET)
        other_format = (ctypes.c_int * 5)(T.ALC_FREQUENCY, 44100, T.ALC_OUTPUT_MODE_SOFT, T.ALC_MONO_SOFT)
        self.assertFalse(al.alcReopenDeviceSOFT(self.device, None, other_format))
        self.assertEqual(al.alcGetError(self.device), T.ALC_INVALID_VALUE)
        self.start_server()
        self.assertEqual(state(), (T.ALC_FALSE, *held))
        self.assertEqual(fetch(al.alGetSourcei, source, T.AL_SAMPLE_OFFSET), offset)

        self.assertTrue(al.alcReopenDeviceSOFT(self.device, None, None))
        self.assertEqual(state(), (T.ALC_TRUE, *held))
        self.assert_tone_only_from("rear-left", "cinema")

    def test_a_source_that_is_not_held_stops_and_can_be_played_after_a_restart(self):
        self.open("headphones")
        source = self.play_tone(90)
        self.lose_server()
        self.start_server()
        self.assertTrue(al.alcReopenDeviceSOFT(self.device, b"headphones", None))
        self.assertEqual(fetch(al.alGetSourcei, source, T.AL_SOURCE_STATE), T.AL_STOPPED)
        al.alSourcePlay(source)
        self.assert_tone_only_from("front-left", "headphones")


unittest.main()
