"""Seeded scenes, rendered by an `earshot` program, with hashes of their audio files and of their traces.

  scenes.py PROGRAM --check 0.1/scenes.txt      the test
  scenes.py PROGRAM --seeds 1 400               a table; a release's own program makes that release's
  scenes.py PROGRAM --seeds 1 5000 [--wild]     the same for any seeds, to diff two programs
  scenes.py PROGRAM --dump SEED [--wild]        writes the scene and its files to ./scene-SEED/

The cases are frozen: any change to what is drawn voids the table. New features get a new generator.
Without --wild, they keep clear of the wrong results of 0.1 that docs/upgrading.md lists.
"""

import json
import pathlib
import struct

import seeded
from batches import Batches

FLAC = pathlib.Path(__file__).resolve().parents[2] / "scenes/sounds/bang.flac"
LAYOUTS = ["mono", "stereo", "stereo", "quad", "5.1", "7.1", "7.1.4", "ambix1", "ambix2", "ambix3", "custom"]
MODELS = ["none", *(curve + clamp for curve in ("inverse", "linear", "exponent") for clamp in ("", "_clamped"))]
DELAY_MODELS = ["AL_INVERSE_DISTANCE_DELAY_AAX", "AL_LINEAR_DISTANCE_DELAY_CLAMPED_AAX", "AL_EXPONENT_DISTANCE_DELAY_AAX"]
NUMBERS = {"gain": (0, 1.5), "min_gain": (0, 0.3), "max_gain": (0.3, 1), "pitch": (0.5, 2), "reference_distance": (0, 4),
           "max_distance": (0.5, 30), "rolloff_factor": (0, 2), "cone_inner_angle": (0, 200),
           "cone_outer_angle": (60, 360), "cone_outer_gain": (0, 1)}
# Channel counts, with the mask that the file states, if any.
CHANNELS = [(1, 0), (1, 0), (1, 0), (2, 0), (2, 0), (2, 0x30), (3, 0x7), (4, 0), (4, 0x33), (6, 0), (6, 0x60F), (8, 0x63F)]
OPTIONS = [[], [], [], [], [], ["--dither", "--seed", "7"], ["--normalize", "-3"], ["--stems", "stems"],
           ["--trace-rate", "997"]]


def wav(random, channels, mask, rate, frames):
    width = random.pick(1, 2, 2, 3, 4)
    form = struct.pack("<HHIIHH", 0xFFFE if mask else 1, channels, rate, rate * channels * width, channels * width, 8 * width)
    if mask:
        form += struct.pack("<HHI", 22, 8 * width, mask) + bytes.fromhex("0100000000001000800000aa00389b71")
    data = random.noise(frames * 2 * channels * width)
    body = b"WAVEfmt " + struct.pack("<I", len(form)) + form + b"data" + struct.pack("<I", len(data)) + data
    return b"RIFF" + struct.pack("<I", len(body)) + body


class Scene:
    def __init__(self, seed, wild):
        self.random = random = seeded.Random(seed + 2**32)
        self.seed = seed
        self.wild = wild
        self.files = {}
        self.binaural = seed % 18 == 2  # in one batch, which shares the filters
        self.rate = 48000 if self.binaural else random.pick(48000, 48000, 44100, 44100, 22050, 8000, 96000, 12345)
        self.span = random.number(0.15, 0.4)
        self.reach = random.pick(0.2, 1, 3, 3, 10)
        self.has_delay = random.chance(55)
        self.has_duration = random.chance(65)
        # With delay, 0.1 was wrong for a relative source whose listener moves, and for a change to the
        # world's model where a source has its own.
        free = wild or not self.has_delay
        carried, own_models = random.chance(35), random.chance(50)
        self.has_relative, self.listener_moves = free or carried, free or not carried
        self.has_own_models, self.world_switches = own_models, free or not own_models
        self.events = []
        self.sounds = {}

    def make(self):
        random = self.random
        count = random.whole(35, 70) if self.seed % 25 == 3 else random.whole(1, 4)
        scene = {"version": 1, "output": self.output(), "world": self.world(), "listener": self.listener(40)}
        if self.has_delay and (not self.has_own_models or random.chance(60)):
            scene["world"]["distance_delay"] = True
        scene["listener"].setdefault("gain", 0.1 if count > 4 else 0.6)
        if random.chance(20):
            scene["defaults"] = self.settings(2)
        sources = [self.source(f"s{index}") for index in range(count)]
        for _ in range(random.pick(0, 0, 1, 3)):
            self.events.append({"at": self.time(), **self.shared_event(sources)})
        if not self.wild:
            self.drop_plays_near_switches()
        self.end_loops(sources)
        self.finish(scene, sources)
        self.files[f"{self.seed}.json"] = json.dumps(
            {**scene, "sounds": self.sounds, "sources": sources, "events": self.events}, indent=1).encode()
        return self.files

    def finish(self, scene, sources):
        """The generator of a later release adds its own keys here."""

    def add_file(self, suffix, content):
        name = f"{self.seed}-{len(self.files)}.{suffix}"
        self.files[name] = content
        return name

    def time(self, earliest=0):
        seconds = self.random.number(earliest, self.span)
        return {"frame": (int(seconds * self.rate) // 64 + 1) * 64} if self.random.chance(20) else seconds

    def seconds(self, time):
        return time["frame"] / self.rate if isinstance(time, dict) else time

    def output(self):
        random = self.random
        layout = "binaural" if self.binaural else random.pick(*LAYOUTS)
        if layout == "custom":
            count = random.whole(2, 9)
            layout = [{"azimuth": 360 * i // count - 170 + random.below(20), "elevation": random.pick(0, 0, 40, -25)}
                      for i in range(count)] + ["lfe"] * random.below(2)
        output = {"rate": self.rate, "layout": layout, "format": random.pick(*["f32"] * 5, "s16", "s24", "s32"),
                  "resampler": random.pick("sinc", "sinc", "sinc", "cubic", "linear")}
        return {**output, "duration": self.time(self.span - 0.02)} if self.has_duration else output

    def some(self, percent, **makers):
        return {key: make() for key, make in makers.items() if self.random.chance(percent)}

    def world(self):
        random = self.random
        return self.some(40, distance_model=self.model, speed_of_sound=lambda: random.number(300, 1500),
                         doppler_factor=lambda: random.pick(0, 1, random.number(0, 2)))

    def model(self):
        return self.random.pick(*MODELS, *(DELAY_MODELS if self.has_delay else []))

    # Tracks

    def keyed(self, value, in_file=True):
        random = self.random
        keys, time = [], random.pick(0, 0, random.number(-0.05, 0.1))
        for index in range(random.whole(2, 6)):
            keys.append([time, value()])
            jumps = index % 3 == 1 and random.chance(20)
            time = time if jumps else round(time + random.number(0.04, 0.2), 4)
        track = {"interpolation": random.pick("linear", "linear", "spline", "spline", "step")}
        if random.chance(25):
            track["loop"] = True
            keys[-1][1] = random.pick(keys[0][1], keys[-1][1])
        if not in_file or random.chance(85):
            return {"keys": keys, **track}
        is_vector = isinstance(keys[0][1], list)
        rows = [["time", *("xyz" if is_vector else ["value"])]] * random.below(2)
        rows += [[time, *(value if is_vector else [value])] for time, value in keys]
        separator = random.pick(",", ";", "\t")
        text = "".join(separator.join(map(str, row)) + "\n" for row in rows)
        return {"csv": self.add_file("csv", text.encode()), **track}

    def number(self, low, high, percent=30):
        # A step of over 180 degrees between the rows of a file is a wrap, which 0.1 took the long way.
        in_file = low >= 0 or high - low <= 180
        moves = self.random.chance(percent)
        return self.keyed(lambda: self.random.number(low, high), in_file) if moves else self.random.number(low, high)

    def vector(self, reach, percent=60):
        random = self.random
        if not random.chance(percent):
            return random.vector(random.pick(0, *[reach] * 15))
        choice = random.below(5)
        if choice == 0:
            return {"orbit": {"center": random.vector(reach / 2), "radius": random.number(0, reach / 2),
                              "period": random.pick(1, -1) * random.number(0.2, 2), "phase": random.number(0, 360)}}
        if choice == 1:
            return {"azimuth": self.number(*random.pick((-200, 200), (-80, 80)), 60), "elevation": self.number(-90, 90),
                    "distance": self.number(0, reach)}
        return self.keyed(lambda: random.vector(reach))

    def orientation(self):
        if self.random.chance(70):
            return self.some(70, yaw=lambda: self.number(-200, 200, 60), pitch=lambda: self.number(-80, 80),
                             roll=lambda: self.number(-60, 60))
        return {"at": self.keyed(lambda: self.random.vector(1)), "up": [0.1, 1, 0]}

    def listener(self, percent):
        listener = self.some(percent, position=lambda: self.vector(self.reach, 70 if self.listener_moves else 0),
                             orientation=self.orientation, gain=lambda: self.number(0.1, 1))
        if self.listener_moves and self.random.chance(12):
            listener["velocity"] = self.vector(30, 30)
        return listener

    # Sounds and sources

    def signal(self, rate, duration):
        random = self.random
        kind = random.pick("sine", "sine", "noise", "noise", "sweep", "impulse", "constant")
        extras = {"sine": {"frequency": random.number(20, rate * 0.45)}, "noise": {"seed": random.below(1000)},
                  "sweep": {"from": random.pick(0, 20, 300), "to": rate * 2 // 5, **self.some(30, scale=lambda: "linear")}}
        return {"signal": kind, "rate": rate, "duration": duration, "amplitude": random.number(0.1, 1),
                **extras.get(kind, {})}

    def sound(self):
        """The keys that give a source its sound, and a time that is inside it."""
        random = self.random
        rate = random.pick(self.rate, self.rate, 44100, 48000, 16000, 96000)
        duration = random.pick(random.number(0.002, 0.02), random.number(0.05, 0.3), random.number(0.05, 0.3))
        choice = random.below(20)
        if choice < 4:
            return {"queue": [self.signal(rate, random.pick(duration, {"frame": random.whole(1, 50)}))
                              for _ in range(random.whole(1, 4))] + [self.signal(rate, duration)]}, duration
        if choice < 9:
            channels, mask = random.pick(*CHANNELS)
            sound = {"file": self.add_file("wav", wav(random, channels, mask, rate, int(duration * rate / 2) + 1))}
            if choice == 4:
                sound.update(random.pick({"mono": True}, {"channel": random.below(channels)}))
            return {"sound": {"capture": True, "fallback": sound["file"]} if choice == 5 and channels == 1 else sound}, duration
        if choice == 9 and self.has_duration:
            return {"sound": {"file": self.add_file("flac", FLAC.read_bytes())}}, 0.2
        if choice < 13:
            name = f"sound{len(self.sounds)}"
            self.sounds[name] = self.signal(rate, duration)
            return {"sound": name}, duration
        return {"sound": self.signal(rate, duration)}, duration

    def settings(self, count):
        random = self.random
        settings = {}
        for _ in range(count):
            key = random.pick("gain", "pitch", "pitch", "position", "velocity", "cone", "relative", "model", *NUMBERS)
            if key == "gain" and random.chance(30):
                settings[key] = f"{random.whole(-30, 3)} dB"
            elif key == "pitch" and random.chance(15):
                settings[key] = random.pick(0.25, 1, 2, 7.5)
            elif key == "pitch" and not self.has_duration:  # a spline may overshoot to a standstill
                settings[key] = {"keys": [[0, random.number(0.5, 2)], [self.span, random.number(0.5, 2)]]}
            elif key in NUMBERS:
                settings[key] = self.number(*NUMBERS[key])
            elif key in ("position", "velocity"):
                settings[key] = self.vector(self.reach if key == "position" else 30)
            elif key == "cone":
                settings.update(direction=self.vector(1, 40), cone_inner_angle=random.number(0, 120),
                                cone_outer_angle=random.number(90, 360), cone_outer_gain=random.number(0, 1))
            elif key == "relative" and self.has_relative:
                settings[key] = random.chance(80)
            elif key == "model" and self.has_own_models:
                settings.update(self.switch())
        return settings

    def switch(self):
        if self.has_delay and self.random.chance(50):
            return {"distance_delay": self.random.chance(60)}
        return {"distance_model": self.model()}

    def source(self, name):
        random = self.random
        sound, length = self.sound()
        source = {"name": name, **sound, "position": self.vector(self.reach), **self.settings(random.below(5))}
        if self.has_own_models and random.chance(60):
            source.update(self.switch())
        if self.has_relative and random.chance(20):
            source["relative"] = True
        source.update(self.some(15, offset=lambda: random.number(0, length * 0.8)), looping=random.chance(55))
        start = random.pick(0, 0, random.number(0, self.span / 2))
        source["start"] = None if random.chance(8) else start
        if source["start"] is None:
            self.events.append({"at": start, "source": name, "do": "play"})
        if random.chance(20):
            source["stop"] = self.time(start)
        # 0.1 stopped a source that ran dry while its pause travelled, which one that always loops cannot do.
        steady = source["looping"] and random.chance(70)
        may_pause = self.wild or not self.has_delay or steady
        for _ in range(random.pick(0, 1, 3, 6)):
            choice, at = random.below(10), self.time(start)
            if choice < 2 and may_pause:
                self.events.append({"at": at, "source": name, "do": "pause"})
                at, change = self.time(min(self.seconds(at), self.span)), {"do": "play"}
            elif choice < 5:
                change = {"do": random.pick("play", "play", "stop", "rewind", "reset_delay")}
            elif choice == 5:
                change = {"set": {"offset": random.pick(0, random.number(0, length * 0.8))}}
            elif choice == 6 and not steady:
                change = {"set": {"looping": random.chance(50)}}
            else:
                change = {"set": self.settings(2)}
            self.events.append({"at": at, "source": name, **change})
        return source

    def shared_event(self, sources):
        random = self.random
        choice = random.below(8)
        if choice < 3:
            return {"listener": True, "set": self.listener(60)}
        if choice == 3:
            return {random.pick("listener", "world"): True, "do": "reset_delay"}
        if choice == 4:
            return {"source": [source["name"] for source in sources[:3]], "set": self.settings(2)}
        world = self.world()
        world.pop("distance_model", None)
        return {"world": True, "set": {**world, **(self.switch() if self.world_switches else {})}}

    def drop_plays_near_switches(self):
        """0.1 kept a sound whose delay had been switched off behind the commands that still travelled."""
        travel = 6 * self.reach / 300 + 256 / self.rate

        def is_near_switch(play):
            return any(abs(self.seconds(event["at"]) - self.seconds(play["at"])) < travel and
                       play["source"] in event.get("source", play["source"]) and
                       {"distance_model", "distance_delay"} & event.get("set", {}).keys() for event in self.events)

        if self.has_delay:
            self.events = [event for event in self.events if event.get("do") != "play" or not is_near_switch(event)]

    def end_loops(self, sources):
        """0.1 called a scene endless if a source that would never hear of it was told to loop."""
        late = {event["source"] for event in self.events if event.get("set", {}).get("looping")}
        for source in sources:
            if not self.has_duration and (source["looping"] or (source["name"] in late and not self.wild)):
                end = self.random.pick({"do": "stop"}, {"set": {"looping": False}})
                self.events.append({"at": round(self.span + 0.01, 4), "source": source["name"], **end})


if __name__ == "__main__":
    Batches(Scene, OPTIONS).main(__doc__)
