"""Scene version 2. Each of its defaults can be spelt out in version 1, and the other way round, to the same bytes."""

import json
import struct
import unittest

from rendering import SPEED, Case, decode_wav, null_db

RATE = 8000
NOISE = {"signal": "noise", "duration": 0.3, "amplitude": 0.05}
ROOM = {"min": [0, 0, 0], "max": [4, 3, 5], "absorption": 0.6}
GROUND = {"height": -1000, "absorption": 1}
FADE = [[0, "0 dB"], [0.2, "-60 dB"]]
# The defaults of version 1 in a room. Each test of a room takes out the one that it is about.
OLD_ROOM = {"output.still_sources": "paths", "room.tail": "shared", "room.scattering": 0,
            "defaults.distance_model": "inverse_clamped", "defaults.max_gain": 1}


def scene(source=None, layout="mono", **keys):
    return {"output": {"layout": layout, "rate": RATE},
            "sources": [{"name": "a", "sound": NOISE, **(source or {})}], **keys}


def in_room(**keys):
    """The sound is long enough to be convolved."""
    return scene({"position": [1, 1.5, 1], "sound": {**NOISE, "duration": 1}},
                 room=ROOM, listener={"position": [3, 1.2, 4]}, **keys)


def near(source=None, **keys):
    """A source at 25 cm, over a ground that reflects nothing."""
    return scene({"position": [0, 0, -0.25], **(source or {})}, ground=GROUND, version=2, **keys)


def changes(values):
    return [word for path, value in values.items() for word in ["--set", f"{path}={json.dumps(value)}"]]


def fmt_size(data):
    return struct.unpack_from("<I", data, data.index(b"fmt ") + 4)[0]


class Versions(Case):
    def file_of(self, described, values):
        return self.earshot("render", self.write("s.json", described), "-o", "-", *changes(values)).stdout

    def assert_defaults(self, described, first, second, held=None):
        """`first` and `second` spell out the two versions' defaults. `held` has keys that are always given."""
        def file_of(version, values):
            return self.file_of({"version": version, **described}, {**(held or {}), **values})

        old, new = file_of(1, {}), file_of(2, {})
        self.assertTrue(old != new, "the versions do not differ")
        self.assertTrue(self.file_of(described, held or {}) == old, "no version is version 1")
        self.assertTrue(file_of(1, second) == new, f"version 1 with {second}")
        self.assertTrue(file_of(2, first) == old, f"version 2 with {first}")

    def assert_room_default(self, path, second):
        held = {key: value for key, value in OLD_ROOM.items() if key != path}
        self.assert_defaults(in_room(), {path: OLD_ROOM[path]}, {path: second}, held)

    def gain_at(self, seconds, described):
        return float(next(row for row in self.trace(described) if float(row["time"]) == seconds)["gain"])

    def test_binaural(self):
        self.assert_defaults(scene({"position": [1, 0, -1]}, "binaural"),
                             {"output.binaural": "fitted"}, {"output.binaural": "exact"})

    def test_still_sources(self):
        self.assert_room_default("output.still_sources", "convolved")

    def test_the_tail(self):
        self.assert_room_default("room.tail", "traced")
        self.assertTrue(self.file_of(in_room(version=2), {"room.tail": True}) ==
                        self.file_of(in_room(version=2), {"room.tail": "traced"}))

    def test_scattering(self):
        self.assert_room_default("room.scattering", 0.1)

    def test_all_of_a_room_at_once(self):
        self.assert_defaults({**in_room(), "listener": {"position": [1, 1.5, 1.8]}}, OLD_ROOM,
                             dict(zip(OLD_ROOM, ["convolved", "traced", 0.1, "inverse", 10])))

    def test_the_model_and_the_most_gain(self):
        described = {key: value for key, value in near().items() if key != "version"}
        self.assert_defaults(described, {"defaults.distance_model": "inverse_clamped", "defaults.max_gain": 1},
                             {"defaults.distance_model": "inverse", "defaults.max_gain": 10})

    def test_which_sources_get_louder_when_near(self):
        unplaced = {**near(), "listener": {"position": [0, 0, 0.25]}, "sources": scene()["sources"]}
        place = {"position": [0, 0, 0]}
        for gain, described in [
                (4, near()), (10, near({"position": [0, 0, -0.1]})), (10, near({"position": [0, 0, -0.05]})),
                (2, near({"max_gain": 2})), (2, near(defaults={"max_gain": 2})),
                (1, near({"distance_model": "inverse_clamped"})), (1, near({"relative": True})),
                (1, near(world={"distance_model": "inverse_clamped"})), (4, near(world={"distance_model": "inverse"})),
                (1, {key: value for key, value in near().items() if key != "ground"}),
                (1, unplaced), (4, {**unplaced, "defaults": place}),
                (4, {**unplaced, "events": [{"at": 0, "source": "a", "set": place}]})]:
            with self.subTest(described):
                self.assertAlmostEqual(self.gain_at(0.1, described), gain, 5)

    def test_a_model_that_an_event_names_replaces_the_default(self):
        flat = {"at": 0.15, "world": True, "set": {"distance_model": "none"}}
        own = {"at": 0.05, "source": "a", "set": {"distance_model": "inverse"}}
        delay = {**flat, "set": {"distance_delay": True}}
        for events, gain in [([flat], 1), ([own, flat], 4), ([delay], 4)]:
            with self.subTest(events):
                described = near(events=events)
                self.assertEqual([self.gain_at(seconds, described) for seconds in [0.1, 0.2]], [4, gain])
                response = self.earshot("response", "s.json", "--at", 0.2, "--rate", 48000, "-o", "-").stdout
                self.assertAlmostEqual(decode_wav(response).sum(), gain, 3)

    def test_warnings_know_the_defaults(self):
        for source in [{}, {"position": [0, 0, -0.1]}, {"gain": 2}, {"position": [0, 0, -0.05], "max_gain": 10},
                       {"max_distance": 5, "distance_model": "inverse_clamped"}]:
            self.assertNotIn("warning", self.messages(near(source)), source)
        self.assertIn("default `max_gain` of 10", self.messages(near({"position": [0, 0, -0.05]})))
        self.assertIn("holds it to 10 at most", self.messages(near({"position": [0, 0, -3], "gain": 12})))
        for distance, rolloff in [(0.25, 2), (0, 1)]:
            self.assertIn("breaks down", self.messages(near({"position": [0, 0, -distance], "rolloff_factor": rolloff})))
        self.assertNotIn("warning", self.messages(near({"position": [0, 0, -0.6], "rolloff_factor": 2})))
        self.assertIn("`inverse`, ignores", self.messages(near({"max_distance": 5})))

    def test_the_speed_of_sound(self):
        feet = scene({"position": [0, 0, -100]}, world={"meters_per_unit": 0.3048, "distance_delay": True})
        self.assert_defaults(feet, {"world.speed_of_sound": SPEED}, {"world.speed_of_sound": SPEED / 0.3048})
        self.assertAlmostEqual(float(self.trace({**feet, "version": 2})[-1]["delay"]), 30.48 / SPEED, 6)
        self.assert_refused(scene(version=2, world={"meters_per_unit": 1e-40}), "set `speed_of_sound`")

    def test_a_take_keeps_the_speed_of_its_program(self):
        self.write("tone.wav", self.file_of(scene(), {}))
        take = {"output": {"rate": RATE, "duration": 0.3}, "world": {"meters_per_unit": 0.01}, "calls": [
            {"at": 0, "source": "a", "do": "create"},
            {"at": 0, "source": "a", "set": {"position": [0, 0, -2], "velocity": [0, 0, 50]}},
            {"at": 0, "source": "a", "do": "load", "sounds": [{"file": "tone.wav"}]},
            {"at": 0, "source": "a", "do": "play"}]}
        self.assertAlmostEqual(float(self.trace({**take, "version": 2})[5]["doppler"]), SPEED / (SPEED - 50), 5)

    def test_in_db(self):
        self.write("cells.csv", "time,gain\n0,0 dB\n0.2,-60 dB\n")
        self.write("heading.csv", "time,gain (dB)\n0,0\n0.2,-60\n")
        for track in [{"keys": FADE}, {"csv": "cells.csv"}, {"csv": "heading.csv"}]:
            with self.subTest(track):
                path = "sources.a.gain.in_db"
                self.assert_defaults(scene({"gain": track}), {path: False}, {path: True})
                self.assertAlmostEqual(self.gain_at(0.1, scene({"gain": track}, version=2)), 10 ** (-30 / 20), 6)
                self.assertNotIn("in_db", self.messages(scene({"gain": track}, version=2)))
        path = "sources.a.distance_curve.in_db"
        self.assert_defaults(scene({"distance_curve": {"keys": FADE}, "position": [0, 0, -0.1]}), {path: False}, {path: True})

    def test_a_track_with_a_factor_or_silence_stays_as_factors(self):
        self.write("mixed.csv", "time,gain\n0,1\n0.2,-60 dB\n")
        for track, gain in [({"keys": [[0, 1], FADE[1]]}, 0.5005), ({"keys": [FADE[0], [0.2, "-inf dB"]]}, 0.5),
                            ({"keys": [[0, 1], [0.2, 0.001]]}, 0.5005), ({"csv": "mixed.csv"}, 0.5005)]:
            self.assertAlmostEqual(self.gain_at(0.1, scene({"gain": track}, version=2)), gain, 6, track)

    def test_the_wav_header(self):
        quad = scene({"position": [1, 0, -1]}, "quad")
        self.assert_defaults(quad, {"output.wav_header": "padded"}, {"output.wav_header": "standard"})
        for version, size in [(1, 42), (2, 40)]:
            self.write("s.json", {**quad, "version": version})
            self.earshot("render", "s.json", "-o", "mix.wav", "--stems", "stems")
            self.earshot("render", "s.json", "-o", "mix.rf64")
            self.earshot("response", "s.json", "-o", "response.wav")
            self.earshot("verify", "--update", "s.json")
            self.earshot("verify", "s.json")
            for name in ["mix.wav", "stems/a.wav", "response.wav", "mix.rf64"]:
                data = (self.folder / name).read_bytes()
                self.assertEqual(fmt_size(data), size, name)
                if name.endswith("wav"):
                    self.assertEqual(struct.unpack_from("<I", data, 4)[0], len(data) - 8)
            self.assertLess(null_db(self.render(scene({"sound": {"file": "mix.wav"}}, "quad")), self.read("mix.wav")), -100)
        for values in [{"output.layout": "stereo"}, {"output.format": "s16"}]:
            self.assertTrue(self.file_of(quad, values) == self.file_of(quad, {**values, "version": 2}), values)

    def test_other_versions_are_refused(self):
        for version in [0, 1.5, -1, 3]:
            self.assert_refused(scene(version=version), f"reads scene versions 1 to 2, not {version}")

    def test_new_scenes_are_of_version_2(self):
        self.earshot("init")
        self.earshot("init", "--probe")
        for name in ["scene.json", "probe/probe.json"]:
            self.assertEqual(json.loads((self.folder / name).read_text())["version"], 2)


if __name__ == "__main__":
    unittest.main()
