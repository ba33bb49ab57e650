"""Seeded scenes with what 0.2 added: rooms, a ground, air, microphones, effects, sound fields, every
binaural method, distance curves, poses, loops and labels. It takes the arguments of scenes.py:

  spaces.py PROGRAM --check 0.2/spaces.txt

The cases are frozen: any change to what is drawn, here or in scenes.py, voids the table.
Without --wild, they keep clear of the wrong results of 0.2 that docs/upgrading.md lists.
"""

import effect_parameters
from batches import Batches
from effect_parameters import EFFECTS

import scenes

BINAURAL_METHODS = ["exact", "ambisonic", "fitted"]
MATERIALS = ["concrete", "brick", "tiles", "plasterboard", "glass", "wood", "carpet", "curtain", "ceiling_tile",
             "rockwool"]
PATTERNS = ["omni", "cardioid", "supercardioid", "hypercardioid", "figure8", 0.3]
WALLS = ["left", "right", "floor", "ceiling", "front", "back"]
OPTIONS = [[], [], [], ["--stems", "stems"], ["--normalize", "-3"], ["--only", "early"], ["--only", "late"]]


class Space(scenes.Scene):
    def __init__(self, seed, wild):
        # What 0.1 got wrong is right in 0.2, so the first generator is free to draw it.
        super().__init__(seed + 2**33, wild=True)
        random = self.random
        self.seed = seed
        self.draws_wrong_results = wild
        self.binaural = seed % len(OPTIONS) == 0 and seed % 2 == 0  # in one batch, which shares the filters
        self.rate = 48000 if self.binaural else random.pick(48000, 48000, 44100, 22050, 16000)
        self.span = random.number(0.12, 0.25)
        self.reach = random.pick(0.3, 0.6, 1)  # keys this close together are never supersonic
        self.has_duration = random.chance(85)
        self.site = random.pick("room", "room", "room", "ground", "open", "open")
        self.effects = {}

    def output(self):
        random = self.random
        output = super().output()
        if self.binaural:
            output["binaural"] = BINAURAL_METHODS[self.seed // 14 % 3]
        elif random.chance(35):
            output["layout"] = random.pick("6.1", "ortf", "ab", self.microphones(), self.microphones())
        output.update(self.some(12, resampler=lambda: "sinc_best"))
        if not OPTIONS[self.seed % len(OPTIONS)]:
            output.update(self.some(30, limiter=lambda: True))
        return output

    def microphones(self):
        random = self.random
        return {"microphones": [self.some(75, position=lambda: random.vector(0.3), direction=lambda: random.vector(1),
                                          pattern=lambda: random.pick(*PATTERNS)) for _ in range(random.whole(1, 4))]}

    def listener(self, percent):
        random = self.random
        listener = super().listener(percent)
        if self.site == "room" and not self.draws_wrong_results:
            listener.pop("gain", None)  # 0.2 let a room's tail ring on after a change of this gain
        if random.chance(15):
            rotation = random.pick([0.5, 0.5, -0.5, 0.5], [0.6, 0, 0.8, 0], [0, 0.28, 0.96, 0])
            listener["orientation"] = {"quaternion": random.pick(rotation, {"keys": [[0, [1, 0, 0, 0]], [0.2, rotation]]})}
        return listener

    def sound(self):
        random = self.random
        choice = random.below(10)
        if choice > 2:
            return super().sound()
        rate = random.pick(self.rate, 44100)
        if choice == 0:
            file = self.add_file("wav", scenes.wav(random, 1, 0, rate, rate // 20))
            return {"sound": {"file": file, "loop": [random.number(0, 0.03), random.number(0.04, 0.09)]}}, 0.03
        file = self.add_file("wav", scenes.wav(random, random.pick(4, 4, 9, 16), 0, rate, rate // 20))
        return {"sound": {"file": file, "channels": random.pick("ambix", "fuma")}}, 0.09

    # Rooms

    def absorption(self):
        random = self.random
        level = random.number(0.4, 0.7)
        return random.pick(level, [round(level + random.number(-0.1, 0.1), 4) for _ in range(6)])

    def room(self):
        random = self.random
        corner = [random.number(3, 5) for _ in range(3)]
        room = {"min": [-random.number(3, 4) for _ in range(3)], "max": corner, "order": random.pick(0, 1, 1, 2, 2, 3)}
        choice = random.below(8)
        if choice == 0:
            room["rt60"] = random.number(0.3, 0.5)
        elif choice < 4:
            walls = {random.pick(*WALLS): random.pick(*MATERIALS) for _ in range(2)}
            room["absorption"] = {"default": self.absorption(), **walls}
        else:
            room["absorption"] = self.absorption()
        return {**room, **self.some(35, tail=lambda: random.chance(40), scattering=lambda: random.number(0, 1),
                                    seed=lambda: random.below(100))}

    # Effects

    def parameters(self, effect):
        values = {}
        for parameter in EFFECTS.get(effect, []):
            if self.random.chance(50) or parameter.name == "decay_time":
                value = effect_parameters.draw(self.random, parameter)
                values[parameter.name] = parameter.choices[value] if parameter.choices else value
        return values

    def convolution(self, layout):
        """0.2 cut the ringing of a response at another rate, and misplaced a stereo one outside stereo."""
        random = self.random
        wild = self.draws_wrong_results
        channels = random.pick(1, 4, *([2] if wild or layout == "stereo" else []))
        rate = random.pick(self.rate, 44100) if wild else self.rate
        return {"file": self.add_file("wav", scenes.wav(random, channels, 0, rate, random.whole(5, 1500))),
                "slot_gain": 0.05}

    def add_effect(self, layout):
        random = self.random
        name, effect = f"effect{len(self.effects)}", random.pick("reverb", "convolution", "convolution", *EFFECTS)
        settings = self.convolution(layout) if effect == "convolution" else self.parameters(effect)
        if not self.has_duration and "feedback" in [parameter.name for parameter in EFFECTS.get(effect, [])]:
            settings["feedback"] = 0.1  # or its tail would make the scene minutes long
        self.effects[name] = {"type": effect, **self.some(30, slot_gain=lambda: random.number(0.1, 1)), **settings}
        if self.has_duration and random.chance(40):
            changes = {"slot_gain": random.number(0, 1), **self.parameters(effect)}
            self.events.append({"at": self.time(), "effect": name, "set": changes})

    def gains(self):
        def gain():
            return self.number(0, 1)

        return self.some(50, gain=gain, gain_hf=gain, gain_lf=gain)

    def sends(self):
        return [{"effect": name, **self.gains()} for name in self.effects if self.random.chance(70)]

    # Sources

    def curve(self):
        random = self.random
        keys = [[round(0.6 * index + random.number(0, 0.5), 4), random.number(0, 1)] for index in range(4)]
        return {"keys": keys, "interpolation": random.pick("linear", "spline", "step")}

    def extend(self, source):
        random = self.random
        source.update(self.some(20, filter=self.gains, distance_curve=self.curve, radius=lambda: self.number(0, 2),
                                air_absorption_factor=lambda: random.number(0, 10),
                                room_rolloff_factor=lambda: random.number(0, 3),
                                labels=lambda: {"class": random.below(13), "kind": random.pick("dog", "a, b")}))
        # 0.2 fed a room's tail with the tone of the direct sound.
        if self.site != "room" or self.draws_wrong_results:
            source.update(self.some(50, cone_outer_gain_hf=lambda: random.number(0, 1)))
        if self.effects:
            source["sends"] = self.sends()
        if random.chance(20):
            changes = {"filter": {"gain_hf": random.number(0, 1)}, **self.some(50, sends=self.sends)}
            self.events.append({"at": self.time(), "source": source["name"], "set": changes})
        if source["start"] is not None and "stop" not in source and random.chance(15):
            first = source["start"]
            source["start"] = random.pick([first, round(first + 0.03, 4)], {
                "every": 0.04, "from": round(first + 0.01, 4), "until": self.span, "jitter": 0.005, "seed": 3})

    def finish(self, scene, sources):
        random = self.random
        del sources[6:]  # a crowd in a room only makes the test slow
        names = [source["name"] for source in sources]
        self.events = [event for event in self.events
                       if not isinstance(event.get("source"), str) or event["source"] in names]
        if self.site == "room":
            scene["room"] = self.room()
        elif self.site == "ground":
            scene["ground"] = {"height": -random.number(3, 4), "absorption": random.pick(self.absorption(), *MATERIALS)}
        scene["world"].update(self.some(25, meters_per_unit=lambda: random.pick(0.3, 2), air=lambda: self.some(
            70, temperature=lambda: random.number(0, 35), humidity=lambda: random.number(10, 90),
            pressure=lambda: random.number(85, 105))))
        for _ in range(random.pick(0, 0, 1) if self.site == "room" else random.whole(1, 3)):
            self.add_effect(scene["output"]["layout"])
        if self.effects:
            scene["effects"] = self.effects
        for source in sources:
            self.extend(source)


if __name__ == "__main__":
    Batches(Space, OPTIONS).main(__doc__)
