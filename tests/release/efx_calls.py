"""Seeded sequences of OpenAL calls with what 0.2 added: EFX, the limiter, compressed formats, sound fields,
callback buffers, distance curves and timed starts. It takes the arguments of calls.py:

  efx_calls.py LIBRARY --check 0.2/efx_calls.txt

The cases are frozen: any change to what is drawn, here or in calls.py, voids the table.
Without --wild, they keep clear of the wrong results of 0.2 that docs/upgrading.md lists.
The few seeds that meet one all the same are in 0.2/efx_calls.corrected.txt.
"""

import ctypes

import calls
import effect_parameters
from effect_parameters import EFFECTS
from loopback import TOKENS

CALLBACK = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int)
# The bytes in a block of each format.
BLOCK_BYTES = {"AL_FORMAT_MONO_MULAW_EXT": 1, "AL_FORMAT_STEREO_ALAW_EXT": 2, "AL_FORMAT_MONO_IMA4": 36,
               "AL_FORMAT_STEREO_IMA4": 72, "AL_FORMAT_MONO_MSADPCM_SOFT": 38, "AL_FORMAT_BFORMAT2D_16": 6,
               "AL_FORMAT_BFORMAT3D_16": 8}
FILTER_PARAMETERS = {"AL_FILTER_LOWPASS": 2, "AL_FILTER_HIGHPASS": 2, "AL_FILTER_BANDPASS": 3}
SOURCE_NUMBERS = {"AL_AIR_ABSORPTION_FACTOR": 10, "AL_ROOM_ROLLOFF_FACTOR": 3, "AL_CONE_OUTER_GAINHF": 1,
                  "AL_SOURCE_RADIUS": 3}
SOURCE_FLAGS = ["AL_DIRECT_FILTER_GAINHF_AUTO", "AL_AUXILIARY_SEND_FILTER_GAIN_AUTO",
                "AL_AUXILIARY_SEND_FILTER_GAINHF_AUTO"]


class EfxCase(calls.Case):
    def __init__(self, al, seed, wild):
        # What 0.1 got wrong is right in 0.2, so the first generator is free to draw it.
        super().__init__(al, seed + 2**32, wild=True)
        self.draws_wrong_results = wild
        self.hrtf = seed % 60 == 7
        self.crowd = seed % 50 == 3
        self.rate = 48000 if self.hrtf else self.rate
        self.callbacks = []  # the library calls them for as long as it is open

    def draw_format(self, rate):
        return [*super().draw_format(rate)[:-1], "ALC_OUTPUT_LIMITER_SOFT", int(self.random.chance(25)), 0]

    def add_context(self, attributes):
        super().add_context(attributes)
        self.context.slots = self.al.fetch("alGenAuxiliaryEffectSlots", 3, count=3)
        for slot in self.context.slots[:2]:
            self.load_effect(slot)

    def add_source(self):
        super().add_source()
        for _ in range(self.random.below(4)):
            self.route(self.context.sources[-1].name)

    def act(self):
        random = self.random
        if not self.context.sources or random.chance(60):
            return super().act()
        if random.chance(35):
            return random.pick(self.load_effect, self.change_slot)(random.pick(*self.context.slots))
        if random.chance(15):
            return random.pick(self.play_encoded, self.play_callback)()
        random.pick(self.route, self.route, self.change_efx, self.change_efx, self.draw_curve, self.start_later,
                    self.read_extensions)(random.pick(*self.context.sources).name)

    # Calls of the first generator that could meet a wrong result of 0.2

    def seek(self, source):
        """0.2 checked the offset of a source that was not playing at once, and could forget it."""
        state = self.al.fetch("alGetSourcei", source.name, "AL_SOURCE_STATE")[0]
        if self.draws_wrong_results or state == TOKENS["AL_PLAYING"]:
            super().seek(source)

    def set(self, source, token, value):
        """0.2 folded a spatialised sound of several channels to mono at the listener."""
        if self.draws_wrong_results or (token, value) != ("AL_SOURCE_SPATIALIZE_SOFT", 1):
            super().set(source, token, value)

    def blunder(self, source):
        """Only calls for which the specifications name an error, as 0.2 refused some that it should take."""
        self.al.call(*self.random.pick(("alSourcef", source.name, "AL_GAIN", -1.0), ("alEffecti", 99999, 1, 1),
                                       ("alSourcef", source.name, "AL_AIR_ABSORPTION_FACTOR", 11.0),
                                       ("alAuxiliaryEffectSlotf", self.context.slots[0], "AL_EFFECTSLOT_GAIN", 2.0)))
        self.al.ask("alGetError")

    # Effects and filters

    def load_effect(self, slot):
        al, random = self.al, self.random
        effect, name = al.fetch("alGenEffects", 1)[0], random.pick("reverb", "standard reverb", *EFFECTS)
        if name == "standard reverb":
            al.call("alEffecti", effect, "AL_EFFECT_TYPE", "AL_EFFECT_REVERB")
            for token in ("AL_REVERB_DENSITY", "AL_REVERB_GAIN", "AL_REVERB_DECAY_TIME", "AL_REVERB_ROOM_ROLLOFF_FACTOR"):
                al.call("alEffectf", effect, token, random.number(0.1, 1))
        else:
            al.call("alEffecti", effect, "AL_EFFECT_TYPE", f"AL_EFFECT_{name.replace('reverb', 'eaxreverb').upper()}")
        for parameter in EFFECTS.get(name, []):
            suffix = {"number": "f", "vector": "fv"}.get(parameter.kind, "i")
            if random.chance(50):
                al.call(f"alEffect{suffix}", effect, parameter.token, effect_parameters.draw(random, parameter))
            al.fetch(f"alGetEffect{suffix}", effect, parameter.token, count=3)
        al.call("alAuxiliaryEffectSloti", slot, "AL_EFFECTSLOT_EFFECT", random.pick(0, *[effect] * 9))
        al.call("alDeleteEffects", 1, [effect])

    def change_slot(self, slot):
        random = self.random
        later = self.context.slots[self.context.slots.index(slot) + 1:]  # so that targets form no circle
        self.al.call(*random.pick(
            ("alAuxiliaryEffectSlotf", slot, "AL_EFFECTSLOT_GAIN", random.number(0, 1)),
            ("alAuxiliaryEffectSloti", slot, "AL_EFFECTSLOT_AUXILIARY_SEND_AUTO", random.below(2)),
            ("alAuxiliaryEffectSloti", slot, "AL_EFFECTSLOT_TARGET_SOFT", random.pick(0, *later))))

    def route(self, source):
        al, random = self.al, self.random
        name, kind = al.fetch("alGenFilters", 1)[0], random.pick(*FILTER_PARAMETERS)
        al.call("alFilteri", name, "AL_FILTER_TYPE", kind)
        for token in range(1, FILTER_PARAMETERS[kind] + 1):
            al.call("alFilterf", name, token, random.number(0, 1))
        if random.chance(35):
            al.call("alSourcei", source, "AL_DIRECT_FILTER", random.pick(0, name, name, name))
        else:
            al.call("alSource3i", source, "AL_AUXILIARY_SEND_FILTER", random.pick(0, *self.context.slots * 2),
                    random.below(4), random.pick(0, name))
        al.call("alDeleteFilters", 1, [name])

    # Sources

    def change_efx(self, source):
        random = self.random
        token = random.pick(*SOURCE_NUMBERS)
        self.al.call(*random.pick(
            *[("alSourcef", source, token, random.number(0, SOURCE_NUMBERS[token]))] * 4,
            ("alSourcei", source, random.pick(*SOURCE_FLAGS), random.below(2)),
            ("alSourcei", source, "AL_DIRECT_CHANNELS_SOFT", "AL_REMIX_UNMATCHED_SOFT"),
            ("alSourcefv", source, "AL_STEREO_ANGLES", random.vector(3)),
            ("alSourcedSOFT", source, "AL_GAIN", ctypes.c_double(random.number(0, 1) / 3)),
            ("alListenerf", "AL_METERS_PER_UNIT", random.number(0.1, 30))))

    def draw_curve(self, source):
        """0.2 did not defer a curve."""
        random = self.random
        if self.context.holds() and not self.draws_wrong_results:
            return
        distances = sorted(random.number(0, 9) for _ in range(random.below(5)))
        points = [value for distance in distances for value in (distance, random.number(0, 1))]
        self.al.call("alSourceDistanceCurveEARSHOT", source, f"AL_CURVE_{random.pick('LINEAR', 'STEP', 'SPLINE')}_EARSHOT",
                     len(distances), points or None)

    def device_clock(self):
        nanoseconds = (ctypes.c_int64 * 1)()
        self.al.call("alcGetInteger64vSOFT", self.device, "ALC_DEVICE_CLOCK_SOFT", 1, nanoseconds)
        return self.al.note(nanoseconds[0])

    def start_later(self, source):
        start = max(0, self.device_clock() + self.random.whole(-10**6, 10**7))
        self.al.call("alSourcePlayAtTimeSOFT", source, ctypes.c_int64(start))

    def read_extensions(self, source):
        for token in ("AL_SAMPLE_OFFSET_LATENCY_SOFT", "AL_SAMPLE_OFFSET_CLOCK_SOFT"):
            values = (ctypes.c_int64 * 2)()
            self.al.call("alGetSourcei64vSOFT", source, token, values)
            self.al.note(list(values))
        for token in ("AL_SAMPLE_LENGTH_SOFT", "AL_BYTE_LENGTH_SOFT", *SOURCE_FLAGS):
            self.al.fetch("alGetSourcei", source, token)
        for token in ("AL_SEC_LENGTH_SOFT", *SOURCE_NUMBERS):
            self.al.fetch("alGetSourcef", source, token)

    def play_alone(self, buffer):
        """On a source of its own, which no later call changes."""
        al, random = self.al, self.random
        source = al.fetch("alGenSources", 1)[0]
        al.call("alSourcei", source, "AL_BUFFER", buffer)
        al.call("alSourcefv", source, "AL_POSITION", random.vector(self.reach))
        al.call("alSourcefv", source, "AL_ORIENTATION", random.vector(1) + random.vector(1))
        self.route(source)
        al.call("alSourcePlay", source)

    def play_encoded(self):
        random = self.random
        buffer, form = self.al.fetch("alGenBuffers", 1)[0], random.pick(*BLOCK_BYTES)
        data = random.noise(BLOCK_BYTES[form] * random.whole(1, 3000 // BLOCK_BYTES[form]))
        self.al.call("alBufferData", buffer, form, data, len(data), random.pick(self.rate, 22050))
        self.play_alone(buffer)

    def play_callback(self):
        random = self.random
        buffer, data = self.al.fetch("alGenBuffers", 1)[0], bytearray(random.noise(4 * random.whole(1, 2000)))

        def give(_, destination, wanted):
            given = bytes(data[:wanted])
            del data[:wanted]
            ctypes.memmove(destination, given, len(given))
            return len(given)

        self.callbacks.append(CALLBACK(give))
        self.al.call("alBufferCallbackSOFT", buffer, random.pick("AL_FORMAT_MONO16", "AL_FORMAT_STEREO8"), 22050,
                     self.callbacks[-1], None)
        self.play_alone(buffer)


if __name__ == "__main__":
    calls.main(__doc__, EfxCase)
