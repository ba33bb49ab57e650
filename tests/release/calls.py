"""Seeded sequences of OpenAL calls on a loopback device, with hashes of their samples and of their answers.

  calls.py LIBRARY --check 0.1/calls.txt       the test
  calls.py LIBRARY --seeds 1 400               a table; a release's own library makes that release's
  calls.py LIBRARY --seeds 1 5000 [--wild]     the same for any seeds, to diff two libraries
  calls.py LIBRARY --dump SEED [--wild]        the calls and their results as text, to diff likewise

The cases are frozen: any change to what is drawn voids the table. New features get a new generator.
Without --wild, they keep clear of the wrong results of 0.1 that docs/upgrading.md lists.
The seeds that meet one all the same, or one that was found later, are in 0.1/calls.corrected.txt.
"""

import collections
import ctypes

import seeded
from corrections import Context, Guard, Source
from loopback import Library

Buffer = collections.namedtuple("Buffer", "name frames")

LAYOUTS = {"MONO": 1, "STEREO": 2, "QUAD": 4, "5POINT1": 6, "6POINT1": 7, "7POINT1": 8}
TYPES = {"BYTE": 1, "UNSIGNED_BYTE": 1, "SHORT": 2, "UNSIGNED_SHORT": 2, "INT": 4, "UNSIGNED_INT": 4, "FLOAT": 4}
FORMATS = {f"AL_FORMAT_{name}{'_FLOAT' if bits == 32 and channels < 3 and name != 'REAR' else ''}{bits}":
           (channels, bits // 8)
           for name, channels in {"MONO": 1, "STEREO": 2, "QUAD": 4, "REAR": 2, "51CHN": 6, "61CHN": 7, "71CHN": 8}.items()
           for bits in (8, 16, 32)}
CURVES = [f"AL_{curve}_DISTANCE" for curve in ("INVERSE", "LINEAR", "EXPONENT")]
MODELS = ["AL_NONE", *CURVES, *(f"{curve}_CLAMPED" for curve in CURVES)]
DELAY_MODELS = [f"{curve}_DELAY{clamp}_AAX" for curve in CURVES for clamp in ("", "_CLAMPED")]
NUMBERS = {"AL_GAIN": (0, 1.5), "AL_MIN_GAIN": (0, 0.3), "AL_MAX_GAIN": (0.2, 1.5), "AL_REFERENCE_DISTANCE": (0, 4),
           "AL_MAX_DISTANCE": (0.5, 30), "AL_ROLLOFF_FACTOR": (0, 2), "AL_CONE_INNER_ANGLE": (0, 200),
           "AL_CONE_OUTER_ANGLE": (60, 360), "AL_CONE_OUTER_GAIN": (0, 1)}
STATUS = ["AL_SOURCE_STATE", "AL_SOURCE_TYPE", "AL_BUFFER", "AL_BUFFERS_QUEUED", "AL_BUFFERS_PROCESSED",
          "AL_SAMPLE_OFFSET", "AL_BYTE_OFFSET"]
SIGNS_AND_EXPONENTS = bytes([0x3D, 0x3E, 0x3E, 0x3F, 0xBD, 0xBE, 0xBE, 0xBF]) * 32  # of floats under 2
SLOWEST_SOUND = 300


class Case:
    def __init__(self, al, seed, wild):
        self.al = al
        self.random = random = seeded.Random(seed)
        self.hrtf = seed % 80 == 7
        self.crowd = seed % 20 == 3
        self.rate = random.pick(48000, 48000, 48000, 44100, 44100, 22050, 8000, 96000)
        self.has_delay = random.chance(50)
        self.reach = random.pick(0.2, 1, 1, 3, 3, 10)
        self.top_speed = random.pick(0, 5, 20, 20, 20, 20, 20, 500)
        self.curiosity = random.pick(0, 0, 3, 30, 100)
        self.stream_share = random.pick(0, 30, 30, 100)
        self.grid = random.pick(0, 0, 0, 64, 256)  # blocks and buffers that end together
        self.bustle = random.pick(1, 3, 8)
        # 0.1 took the listener's velocity into the Doppler shift of a delayed relative source.
        carried = random.chance(50)
        self.has_relative = wild or not self.has_delay or carried
        self.has_listener_velocity = wild or not self.has_delay or not carried
        # Two points of the cube are under 3.5 reaches apart. A reset may halve the rate.
        travel = int(3.5 * self.reach / SLOWEST_SOUND * self.rate)
        self.guard = Guard(al, wild, self.has_delay, travel, (64 if self.top_speed > 20 else 2) * 2 / self.rate)
        self.contexts = []
        self.spare = []  # buffers that have left their queues
        self.device = al.call("alcLoopbackOpenDeviceSOFT", None)

    def run(self):
        random = self.random
        self.add_context(self.draw_format(self.rate))
        for _ in range(random.whole(40, 150) if self.crowd else random.whole(1, 4)):
            self.add_source()
        if random.chance(15):
            self.add_context(None)
            self.add_source()
        for _ in range(12 if self.crowd else random.whole(30, 60)):
            self.render()
            for source in self.context.sources:
                if source.streams and random.chance(70):
                    self.refill(source)
            for _ in range(random.below(self.bustle * (5 if self.crowd else 1) + 1)):
                self.act()
        for context in self.contexts:
            self.enter(context)
            for source in context.sources:
                self.read_status(source)
        self.al.call("alcMakeContextCurrent", None)
        self.al.ask("alcGetError", self.device)
        self.al.ask("alcCloseDevice", self.device, result=ctypes.c_byte)

    def act(self):
        random = self.random
        if not self.context.sources or random.chance(25):
            random.pick(*[self.change_listener] * 6, *[self.change_world] * 2, self.switch_world, self.hold, self.hold,
                        self.add_source, self.command_many, self.change_device, self.delete_buffer)()
        else:
            source = random.pick(*self.context.sources)
            random.pick(*[self.command] * 8, *[self.move] * 5, *[self.change_source] * 4, self.seek, self.seek,
                        self.loop, self.switch_source, self.reset_delay, self.reuse, self.blunder,
                        self.delete_source)(source)
            if random.chance(self.curiosity):
                self.read_status(source)
        if random.chance(self.curiosity):
            self.read_settings()

    # Devices and contexts

    def draw_format(self, rate):
        layout = "STEREO" if self.hrtf else self.random.pick("STEREO", "STEREO", *LAYOUTS)
        kind = self.random.pick(*["FLOAT"] * 14, *TYPES)
        self.frame_bytes = LAYOUTS[layout] * TYPES[kind]
        return ["ALC_FREQUENCY", rate, "ALC_FORMAT_CHANNELS_SOFT", f"ALC_{layout}_SOFT",
                "ALC_FORMAT_TYPE_SOFT", f"ALC_{kind}_SOFT", "ALC_HRTF_SOFT", int(self.hrtf), 0]

    def enter(self, context):
        self.context = context
        self.al.call("alcMakeContextCurrent", context.handle)

    def add_context(self, attributes):
        self.contexts.append(Context(self.al.call("alcCreateContext", self.device, attributes)))
        self.enter(self.contexts[-1])
        self.al.call("alListenerf", "AL_GAIN", 0.05 if self.crowd else 0.5)
        if self.has_delay and self.random.chance(70):
            self.enable("AL_DISTANCE_DELAY_MODEL_AAX", True)
        if self.random.chance(35):
            self.enable("AL_SOURCE_DISTANCE_MODEL", True)
        if self.random.chance(60):
            self.set_world_model()

    def change_device(self):
        choice = self.random.below(10)
        if choice == 0 and not self.hrtf:
            # Commands in flight keep their frames, which at another rate are other times.
            rate = self.rate if self.has_delay else self.random.pick(self.rate, self.rate // 2 + 4000)
            self.al.ask("alcResetDeviceSOFT", self.device, self.draw_format(rate), result=ctypes.c_byte)
        elif choice == 1 and len(self.contexts) < 3:
            self.add_context(None)
            self.add_source()
        elif choice == 2 and len(self.contexts) > 1:
            gone = self.context
            self.contexts.remove(gone)
            self.enter(self.contexts[0])
            self.al.call("alcDestroyContext", gone.handle)
        else:
            self.enter(self.random.pick(*self.contexts))

    def hold(self):
        context = self.context
        if context.suspended or (not context.deferring and self.random.chance(25)):
            context.suspended = not context.suspended
            self.al.call("alcSuspendContext" if context.suspended else "alcProcessContext", context.handle)
        else:
            context.deferring = not context.deferring
            self.al.call("alDeferUpdatesSOFT" if context.deferring else "alProcessUpdatesSOFT")

    def render(self):
        random = self.random
        if self.context.holds() and random.chance(30):
            self.hold()
        frames = random.pick(0, 1, 63, 64, 65, 256, 480, random.whole(2, 200), random.whole(2, 700), random.whole(2, 700),
                             random.whole(700, 1100), random.whole(2, 4500))
        frames = self.on_grid(frames)
        self.al.render(self.device, frames, self.frame_bytes)
        for context in self.contexts:
            for source in context.sources:
                self.guard.look(source)
            if frames > 0 and not context.suspended:
                context.now += frames
                context.unsure &= context.holds()
        for source in self.context.sources[:6]:
            if random.chance(self.curiosity):
                self.read_status(source)

    def on_grid(self, frames):
        return (frames // self.grid + 1) * self.grid if self.grid else frames

    # The listener and the world

    def change_listener(self):
        random = self.random
        choice = random.below(6)
        if choice < 2:
            self.al.call("alListener3f", "AL_POSITION", *random.vector(self.reach))
        elif choice < 4:
            self.al.call("alListenerfv", "AL_ORIENTATION", random.vector(1) + random.pick([0.0, 1.0, 0.0], random.vector(1)))
        elif choice == 4 and self.has_listener_velocity:
            self.al.call("alListenerfv", "AL_VELOCITY", random.vector(self.top_speed))
        else:
            self.al.call("alListenerf", "AL_GAIN", random.number(0, 0.1 if self.crowd else 1.2))

    def change_world(self):
        name, low, high = self.random.pick(("alDopplerFactor", 0, 2), ("alDopplerFactor", 0, 0),
                                           ("alDopplerVelocity", 1, 2), ("alSpeedOfSound", SLOWEST_SOUND, 1500))
        self.al.call(name, self.random.number(low, high))

    def draw_model(self):
        return self.random.pick(*MODELS, *(DELAY_MODELS if self.has_delay else []))

    def set_world_model(self):
        self.context.model = self.draw_model()
        self.al.call("alDistanceModel", self.context.model)

    def enable(self, capability, enabled):
        (self.context.enabled.add if enabled else self.context.enabled.discard)(capability)
        self.al.call("alEnable" if enabled else "alDisable", capability)

    def switch_world(self):
        if not self.guard.may_switch(self.context.sources):
            return
        self.context.unsure |= self.context.holds()
        choice = self.random.below(3)
        if choice == 0:
            self.set_world_model()
        else:
            delay = choice == 1 and self.has_delay
            self.enable("AL_DISTANCE_DELAY_MODEL_AAX" if delay else "AL_SOURCE_DISTANCE_MODEL", self.random.chance(60))

    # Buffers

    def fill(self, name, form, frames):
        channels, width = FORMATS[form[0]]
        data = bytearray(self.random.noise(frames * channels * width))
        if width == 4:
            data[3::4] = data[3::4].translate(SIGNS_AND_EXPONENTS)
        self.al.call("alBufferData", name, form[0], bytes(data), len(data), form[1])
        return Buffer(name, frames)

    def new_buffer(self, form, frames):
        return self.fill(self.al.fetch("alGenBuffers", 1)[0], form, frames)

    def draw_piece(self):
        random = self.random
        return 0 if random.chance(3) else self.on_grid(random.pick(random.whole(1, 40), *[random.whole(200, 2500)] * 5))

    def delete_buffer(self):
        """It may still be heard, in a fade or on its way."""
        if self.spare:
            self.al.call("alDeleteBuffers", 1, [self.spare.pop().name])

    def enqueue(self, source, buffers):
        self.al.call("alSourceQueueBuffers", source.name, len(buffers), [buffer.name for buffer in buffers])
        source.queue += buffers

    def load(self, source):
        random = self.random
        formats = list(FORMATS)
        source.form = (random.pick(*(formats[:3] if random.chance(70) else formats)),
                       random.pick(self.rate, self.rate, self.rate, 44100, 48000, 22050, 11025, 96000))
        source.streams = random.chance(self.stream_share)
        if source.streams:
            count = random.pick(2, 3, 4, 4, 12)
            return self.enqueue(source, [self.new_buffer(source.form, self.draw_piece()) for _ in range(count)])
        longest = 30000 if FORMATS[source.form[0]][0] == 1 and not self.crowd else 3000
        frames = random.pick(random.whole(1, 70), random.whole(100, 3000), random.whole(1000, longest), longest)
        buffer = self.new_buffer(source.form, frames)
        if random.chance(25):
            begin = random.below(frames)
            self.al.call("alBufferiv", buffer.name, "AL_LOOP_POINTS_SOFT", [begin, random.whole(begin + 1, frames)])
        self.al.call("alSourcei", source.name, "AL_BUFFER", buffer.name)
        source.queue = [buffer]

    def refill(self, source):
        """An incurious program tries to unqueue, and sees what comes back."""
        if not self.guard.may_unqueue(source):
            if self.random.chance(10):
                self.enqueue(source, [self.new_buffer(source.form, self.draw_piece())])
            return
        count = self.al.fetch("alGetSourcei", source.name, "AL_BUFFERS_PROCESSED")[0] if self.curiosity else 1
        if count == 0 or self.al.fetch("alSourceUnqueueBuffers", source.name, count, count=count)[0] == 0:
            return
        source.unqueued = True
        done, source.queue = source.queue[:count], source.queue[count:]
        if self.random.chance(90):
            self.enqueue(source, [self.fill(buffer.name, source.form, self.draw_piece()) for buffer in done])
        else:
            self.spare += done

    # Sources

    def add_source(self):
        random = self.random
        source = Source(self.al.fetch("alGenSources", 1)[0], self.context)
        self.context.sources.append(source)
        self.load(source)
        self.al.call("alSourcefv", source.name, "AL_POSITION", random.vector(self.reach))
        for step, percent in [(self.move, 50), (self.change_source, 60), (self.change_source, 40), (self.aim, 25),
                              (self.switch_source, 50), (self.seek, 15)]:
            if random.chance(percent):
                step(source)
        if random.chance(15 if source.streams else 60):
            self.loop(source)
        if random.chance(90):
            self.command(source, "Play")

    def delete_source(self, source):
        self.al.call("alDeleteSources", 1, [source.name])
        self.context.sources.remove(source)
        self.spare += source.queue
        if self.random.chance(50):
            self.delete_buffer()

    def reuse(self, source):
        self.command(source, self.random.pick("Stop", "Rewind"))
        self.al.call("alSourcei", source.name, "AL_BUFFER", 0)
        self.spare += source.queue
        source.queue, source.unqueued = [], False
        if self.random.chance(50):
            self.delete_buffer()
        self.load(source)
        self.command(source, "Play")

    def draw_verb(self):
        return self.random.pick("Play", "Play", "Play", "Play", "Pause", "Pause", "Stop", "Rewind")

    def command(self, source, verb=None):
        verb = verb or ("Play" if source.paused and self.random.chance(50) else self.draw_verb())
        if self.guard.allows(verb, source):
            self.al.call(f"alSource{verb}", source.name)
            self.guard.note(verb, source)

    def command_many(self):
        verb = self.draw_verb()
        sources = [s for s in self.context.sources if self.random.chance(60) and self.guard.allows(verb, s)]
        self.al.call(f"alSource{verb}v", len(sources), [source.name for source in sources])
        for source in sources:
            self.guard.note(verb, source)

    def seek(self, source):
        frames = sum(buffer.frames for buffer in source.queue)
        frame = self.random.pick(0, frames, *[self.random.below(frames + 1)] * 6)
        channels, width = FORMATS[source.form[0]]
        name, token, offset = self.random.pick(("alSourcei", "AL_SAMPLE_OFFSET", frame),
                                               ("alSourcef", "AL_SAMPLE_OFFSET", frame + 0.5),
                                               ("alSourcei", "AL_BYTE_OFFSET", frame * channels * width + 1),
                                               ("alSourcef", "AL_SEC_OFFSET", frame / source.form[1]))
        self.al.call(name, source.name, token, offset)
        self.guard.note("Seek", source)

    def set(self, source, token, value):
        source.settings[token] = value
        self.al.call("alSourcei", source.name, token, value)

    def loop(self, source):
        self.set(source, "AL_LOOPING", 1 - source.settings["AL_LOOPING"])
        self.guard.note("Loop", source)

    def move(self, source):
        random = self.random
        if random.chance(80):
            self.al.call("alSource3f", source.name, "AL_POSITION", *random.vector(random.pick(0, *[self.reach] * 12)))
        if random.chance(50):
            self.al.call("alSourcefv", source.name, "AL_VELOCITY", random.vector(self.top_speed))

    def aim(self, source):
        self.al.call("alSource3i", source.name, "AL_DIRECTION", *(self.random.whole(-2, 2) for _ in range(3)))
        for token in ("AL_CONE_INNER_ANGLE", "AL_CONE_OUTER_ANGLE", "AL_CONE_OUTER_GAIN"):
            self.al.call("alSourcef", source.name, token, self.random.number(*NUMBERS[token]))

    def change_source(self, source):
        random = self.random
        choice = random.below(10)
        if choice < 3:
            pitch = random.pick(1.0, 0.5, 2.0, *[random.number(0.5, 1.5)] * 5, random.number(0.01, 9))
            if self.has_delay and source.played and not self.guard.wild:
                pitch = min(pitch, source.top_pitch)  # the guard has reckoned with it
            source.top_pitch = max(source.top_pitch, pitch)
            self.al.call("alSourcef", source.name, "AL_PITCH", float(pitch))
        elif choice == 3:
            self.set(source, "AL_SOURCE_RESAMPLER_SOFT", random.below(3))
        elif choice == 4 and self.has_relative:
            self.set(source, "AL_SOURCE_RELATIVE", int(random.chance(70)))
        elif choice == 5:
            self.aim(source)
        else:
            token = random.pick("AL_GAIN", "AL_GAIN", *NUMBERS)
            self.al.call("alSourcef", source.name, token, random.number(*NUMBERS[token]))

    def switch_source(self, source):
        if not self.guard.may_switch([source]):
            return
        self.context.unsure |= self.context.holds()
        self.set(source, *self.random.pick(*[("AL_DISTANCE_MODEL", self.draw_model())] * 2,
                                           ("AL_SOURCE_SPATIALIZE_SOFT", self.random.below(3)),
                                           ("AL_DIRECT_CHANNELS_SOFT", int(self.random.chance(70)))))

    def reset_delay(self, source):
        self.al.call("alSourcei", source.name, *self.random.pick(("AL_DISTANCE_DELAY_MODEL_AAX", "AL_INITIAL"),
                                                                 ("AL_SOURCE_STATE", "AL_DISTANCE_DELAY_MODEL_AAX")))

    def blunder(self, source):
        """A call that fails, and must change nothing."""
        name = source.name
        calls = [("alSourcef", name, "AL_GAIN", -1.0), ("alSourcef", name, "AL_PITCH", 0.0),
                 ("alSourcei", name, "AL_LOOPING", 2), ("alSourcei", name, "AL_BUFFERS_QUEUED", 1),
                 ("alSourcef", name, "AL_POSITION", 1.0), ("alSourcef", name, "AL_SEC_OFFSET", -1.0),
                 ("alSourcePlayv", 2, [name, 99999]), ("alSourceQueueBuffers", name, 1, [99999]),
                 ("alDistanceModel", "AL_GAIN"), ("alSpeedOfSound", 0.0), ("alDeleteSources", 2, [name, 99999]),
                 *(("alDeleteBuffers", 1, [buffer.name]) for buffer in source.queue[:1])]
        self.al.call(*self.random.pick(*calls))
        self.al.ask("alGetError")

    # Reading back

    def read_status(self, source):
        for token in STATUS:
            self.al.fetch("alGetSourcei", source.name, token)
        self.al.fetch("alGetSourcef", source.name, "AL_SEC_OFFSET")
        self.al.ask("alGetError")

    def read_settings(self):
        al, random = self.al, self.random
        if self.context.sources:
            source = random.pick(*self.context.sources)
            al.fetch("alGetSourcefv", source.name, random.pick("AL_POSITION", "AL_VELOCITY", "AL_DIRECTION"), count=3)
            al.fetch("alGetSourcef", source.name, random.pick("AL_PITCH", *NUMBERS))
            al.fetch("alGetSourcei", source.name, random.pick(*source.settings))
            for buffer in source.queue[:1]:
                al.fetch("alGetBufferi", buffer.name, random.pick("AL_FREQUENCY", "AL_BITS", "AL_CHANNELS", "AL_SIZE"))
        al.fetch("alGetListenerfv", random.pick("AL_POSITION", "AL_VELOCITY", "AL_ORIENTATION", "AL_GAIN"), count=6)
        al.fetch("alGetFloatv", random.pick("AL_DOPPLER_FACTOR", "AL_DOPPLER_VELOCITY", "AL_SPEED_OF_SOUND",
                                            "AL_DISTANCE_MODEL", "AL_DEFERRED_UPDATES_SOFT"))
        al.ask("alGetError")


def main(description, case_type):
    def hashes(library, seeds, wild):
        for seed in seeds:
            al = Library(library)
            case_type(al, seed, wild).run()
            yield seed, al.samples.hexdigest()[:12], al.answers.hexdigest()[:12]

    def dump(library, seed, wild):
        case_type(Library(library, verbose=True), seed, wild).run()

    seeded.main(description, ["samples", "answers"], hashes, dump)


if __name__ == "__main__":
    main(__doc__, Case)
