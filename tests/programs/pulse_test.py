"""Playback devices on a PulseAudio server of the test's own, with what its sinks really play."""

import array
import ctypes
import math
import re
import subprocess
import time
import types
import unittest

from sandbox import HERE, LIBRARY, PATIENCE, RATE, Sandbox

SINKS = {
    "headphones": ["front-left", "front-right"],
    "cinema": ["front-left", "front-right", "front-center", "lfe", "rear-left", "rear-right"],
}

HEADERS = "".join(path.read_text() for path in (HERE.parents[1] / "include/AL").glob("*.h"))
T = types.SimpleNamespace(**{name: int(value, 0) for name, value in
                             re.findall(r"^#define (AL\w+) (\d\w*)$", HEADERS, re.M)})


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


def stop(process):
    process.kill()
    process.wait()


class Pulse(Sandbox):
    def setUp(self):
        super().setUp()
        self.start_server()

    def until(self, condition, what):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline, f"never true: {what}")
            time.sleep(0.02)

    def start(self, *command, **streams):
        process = subprocess.Popen(command, **streams)
        self.addCleanup(stop, process)
        return process

    def start_server(self):
        sinks = [f"--load=module-null-sink sink_name={name} sink_properties=device.description={name} "
                 f"channel_map={','.join(speakers)} format=float32le rate={RATE} norewinds=1"
                 for name, speakers in SINKS.items()]
        self.server = self.start("pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no",
                                 *sinks, "--load=module-native-protocol-unix", stderr=subprocess.DEVNULL)
        self.until(lambda: subprocess.run(["pactl", "set-default-sink", "cinema"], capture_output=True).returncode == 0,
                   "the server answers")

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

    def listen(self, sink):
        """Each speaker's peak, over a tenth of a second of sound. Dropouts on a busy machine do not count."""
        speakers = SINKS[sink]
        path = self.folder / "heard.f32"
        with path.open("wb") as file:
            recorder = self.start("parec", f"--device={sink}.monitor", "--format=float32le", f"--rate={RATE}",
                                  f"--channels={len(speakers)}", f"--channel-map={','.join(speakers)}",
                                  "--latency-msec=50", stdout=file)
        frames = []
        with path.open("rb") as file:
            def has_enough():
                size = 4 * len(speakers)
                samples = array.array("f", file.read((path.stat().st_size - file.tell()) // size * size))
                frames.extend(filter(any, zip(*[iter(samples)] * len(speakers))))
                return len(frames) >= RATE // 10

            self.until(has_enough, f"{sink} plays")
        stop(recorder)
        return {speaker: max(map(abs, channel)) for speaker, channel in zip(speakers, zip(*frames))}

    def assert_tone_only_from(self, speaker, sink):
        for name, peak in self.listen(sink).items():
            self.assertAlmostEqual(peak, 0.5 if name == speaker else 0, delta=1e-3, msg=name)

    def lose_server(self):
        stop(self.server)
        self.until(lambda: self.integer(T.ALC_CONNECTED) == T.ALC_FALSE, "the device is disconnected")

    def test_hard_coded_names_open_the_default_sink(self):
        for name, sink in [("OpenAL Soft", "headphones"), ("Generic Software", "cinema"),
                           ("DirectSound3D", "headphones")]:
            with self.subTest(name):
                self.must("pactl", "set-default-sink", sink)
                self.open(name)
                self.assertEqual(self.device_name(), sink)
                source = self.play_tone(0)
                self.assertGreater(max(self.listen(sink).values()), 0.35)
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
        peaks = self.listen("cinema")
        # What the other speakers play of a stereo stream is the server's choice.
        self.assertIn(" 2ch ", self.must("pactl", "list", "short", "sink-inputs", LC_ALL="C")[0])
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
