"""Makes the release's random calls, and those of newer extensions, on one context.

Usage: random_game.py LIBRARY SEED... Each seed is saved as SEED.json, beside its samples. Those from 1000
on play on a device with a mixing thread, and the others on a loopback device.
"""

import ctypes
import os
import pathlib
import sys
import time

sys.path.append(str(pathlib.Path(__file__).resolve().parents[1] / "release"))
import calls
from loopback import Library

EFFECT_TYPE, FILTER_TYPE, DIRECT_FILTER, SEND_FILTER, TARGET = 0x8001, 0x8001, 0x20005, 0x20006, 0x199C
CURVE_LINEAR, RADIUS, STEREO_ANGLES, B_FORMAT_16, IMA4 = 0xEA5000, 0x1031, 0x1030, 0x20032, 0x1300
FEED = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int)


class Recorded(Library):
    live = False

    def __init__(self, path):
        super().__init__(path)
        self.heard = bytearray()
        self.library.alcOpenDevice.restype = ctypes.c_void_p

    def call(self, name, *arguments, result=None):
        if self.live and name == "alcLoopbackOpenDeviceSOFT":
            return ctypes.c_void_p(self.library.alcOpenDevice(None))
        return super().call(name, *arguments, result=result)

    def render(self, device, frames, frame_bytes):
        if self.live:
            return time.sleep(frames / 48000)
        out = ctypes.create_string_buffer(frames * frame_bytes)
        self.call("alcRenderSamplesSOFT", device, out, frames)
        self.heard += out.raw


class Game(calls.Case):
    def draw_format(self, rate):
        attributes = super().draw_format(rate)
        self.frame_bytes = 4 * calls.LAYOUTS[attributes[3].split("_")[1]]
        attributes[5] = "ALC_FLOAT_SOFT"
        return attributes

    def add_context(self, attributes):
        if self.contexts:
            return
        super().add_context(attributes)
        self.slots = self.al.fetch("alGenAuxiliaryEffectSlots", 3, count=3)
        self.effect, self.filter = self.al.fetch("alGenEffects", 1)[0], self.al.fetch("alGenFilters", 1)[0]
        self.al.call("alFilteri", self.filter, FILTER_TYPE, 3)
        self.feeds = []

    def change_device(self):
        pass

    def act(self):
        if not self.context.sources or self.random.chance(70):
            return super().act()
        self.random.pick(self.load_effect, self.load_effect, self.route, self.route, self.route, self.change_slot, self.draw_curve,
                         self.set_oddly, self.start_later, self.load_oddly)(self.random.pick(*self.context.sources).name)

    def load_effect(self, _):
        al, random = self.al, self.random
        if random.chance(50):
            al.call("alEffecti", self.effect, EFFECT_TYPE, random.pick(0x8000, *range(13)))
        for _ in range(4):
            al.call("alEffectf", self.effect, random.whole(1, 10), random.number(0, 1))
        al.call("alAuxiliaryEffectSloti", random.pick(*self.slots), 1, self.effect)

    def change_slot(self, _):
        al, random = self.al, self.random
        index = random.below(3)
        al.call("alAuxiliaryEffectSlotf", self.slots[index], 2, random.number(0, 1))
        al.call("alAuxiliaryEffectSloti", self.slots[index], *random.pick((3, random.below(2)), (TARGET, random.pick(0, *self.slots))))
        al.ask("alGetError")
        if random.chance(30) and al.call("alDeleteAuxiliaryEffectSlots", 1, [self.slots[index]]) is None and al.ask("alGetError") == 0:
            self.slots[index] = al.fetch("alGenAuxiliaryEffectSlots", 1)[0]

    def route(self, source):
        al, random = self.al, self.random
        al.call("alFilterf", self.filter, random.whole(1, 3), random.number(0, 1))
        if random.chance(30):
            return al.call("alSourcei", source, DIRECT_FILTER, self.filter)
        al.call("alSource3i", source, SEND_FILTER, random.pick(0, *self.slots), random.below(4), random.pick(0, self.filter))

    def draw_curve(self, source):
        distances = sorted(self.random.number(0, 9) for _ in range(self.random.below(5)))
        self.al.call("alSourceDistanceCurveEARSHOT", source, CURVE_LINEAR + self.random.below(3), len(distances),
                     [value for distance in distances for value in (distance, self.random.number(0, 1))] or None)

    def set_oddly(self, source):
        self.al.call(*self.random.pick(
            ("alSourcedSOFT", source, "AL_GAIN", ctypes.c_double(self.random.number(0, 1) / 3)),
            ("alSource3f", source, "AL_POSITION", -0.0, 7.038531e-26, 1.0), ("alSourcef", source, RADIUS, self.random.number(0, 3)),
            ("alSourcefv", source, STEREO_ANGLES, self.random.vector(3)),
            ("alSourcefv", source, "AL_ORIENTATION", self.random.vector(1) + self.random.vector(1))))

    def start_later(self, source):
        now = (ctypes.c_int64 * 1)()
        self.al.call("alcGetInteger64vSOFT", self.device, 0x1600, 1, now)
        self.al.call("alSourcePlayAtTimeSOFT", source, ctypes.c_int64(max(0, now[0] + self.random.whole(-10**6, 10**7))))

    def load_oddly(self, _):
        """A source of its own, with a sound field, ADPCM or a callback."""
        al, random = self.al, self.random
        source, buffer = al.fetch("alGenSources", 1)[0], al.fetch("alGenBuffers", 1)[0]
        data = bytearray(random.noise(72 * random.below(60)))

        def feed(_, out, wanted):
            given = bytes(data[:wanted])
            del data[:wanted]
            ctypes.memmove(out, given, len(given))
            return len(given)

        if random.chance(50):
            self.feeds.append(FEED(feed))
            al.call("alBufferCallbackSOFT", buffer, random.pick("AL_FORMAT_MONO16", "AL_FORMAT_STEREO8"), 22050, self.feeds[-1], None)
        else:
            al.call("alBufferData", buffer, random.pick(B_FORMAT_16, IMA4), bytes(data), len(data), 32000)
        al.call("alSourcei", source, "AL_BUFFER", buffer)
        al.call("alSourcePlay", source)


for seed in map(int, sys.argv[2:]):
    os.environ.update(EARSHOT_SAVE=f"{seed}.json", EARSHOT_DEVICE=f"wav:{seed}.wav")
    library = Recorded(sys.argv[1])
    library.live = seed >= 1000
    Game(library, seed, wild=True).run()
    pathlib.Path(f"{seed}.raw").write_bytes(library.heard)
