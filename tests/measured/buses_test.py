"""Buses: their gain, their ducks, and stems and traces by bus."""

import json
import unittest

import jsonschema
from golden_case import GoldenCase
from rendering import BUILD, RATE, Case, encode_wav, figure, np, null_db

TICK = 64
SOFT = ["--openal", "libopenal.so.1"]
OURS = ["--openal", BUILD / "lib/libopenal.so.1"]
DUCK = {"by": "dialog", "gain": "-12 dB", "attack": 0.1, "release": 0.2}


def steady(**keys):
    """A source whose samples, in a mono output, are its gain."""
    return {"sound": {"signal": "constant", "amplitude": 1}, "looping": True, **keys}


def line(seconds, **keys):
    """A source of the bus `dialog` that adds nothing to the output."""
    return {"bus": "dialog", "sound": {"signal": "silence", "duration": seconds}, **keys}


def ducked(*others, duck=DUCK, seconds=1, **sections):
    return {"output": {"layout": "mono", "duration": seconds}, "buses": {"dialog": {}, "music": {"duck": duck}},
            "sources": [steady(name="bed", bus="music"), *others], **sections}


def duck_db(spans, frames, decibels=-12, attack=0.1, release=0.2):
    """The manual's rule, a frame at a time: the depth rises in `spans`, which are in seconds, and else falls."""
    playing = np.zeros(frames, bool)
    for begin, end in spans:
        playing[round(begin * RATE):round(end * RATE)] = True
    depths = [0.0]
    for step in np.where(playing, 1 / (attack * RATE), -1 / (release * RATE))[:-1].tolist():
        depths.append(min(1.0, max(0.0, depths[-1] + step)))
    return decibels * np.array(depths)


def decibels_of(samples):
    return 20 * np.log10(samples)


class Gain(Case):
    def level(self, bus_gain, *arguments, **keys):
        scene = {"output": {"layout": "mono", "duration": 0.02}, "buses": {"b": {"gain": bus_gain}},
                 "defaults": {"bus": "b"}, "sources": [steady(**keys)]}
        return self.render(scene, *arguments)[-1, 0]

    def test_it_acts_after_the_bounds_on_any_library(self):
        for library in [[], SOFT, OURS]:
            with self.subTest(library):
                whole = self.level(1, *library)
                self.assertAlmostEqual(self.level(0.5, *library, gain=4) / whole, 0.5, places=6)
                self.assertAlmostEqual(self.level(2, *library) / whole, 2, places=6)
                self.assertAlmostEqual(self.level(0.5, *library, gain=0, min_gain=0.5) / whole, 0.25, places=6)

    def test_a_source_can_leave_the_default_bus(self):
        self.assertEqual(self.level(0.5, bus=None), 1)

    def test_it_scales_reflections_tails_and_sends_of_every_kind_of_sound(self):
        self.write("two.wav", encode_wav(np.random.default_rng(1).uniform(-0.2, 0.2, (2000, 2))))
        for sound in [{"signal": "noise", "duration": 0.05}, {"file": "two.wav"}]:
            scene = {"output": {"duration": 0.2}, "buses": {"b": {}}, "effects": {"hall": {"type": "reverb"}},
                     "room": {"min": [-3, -1, -4], "max": [3, 2, 2], "absorption": 0.4, "order": 1},
                     "sources": [{"sound": sound, "bus": "b", "position": [1, 0, -2], "sends": [{"effect": "hall"}]}]}
            whole = self.render(scene)
            self.assertLess(null_db(self.render(scene, "--set", "buses.b.gain=0.25"), whole / 4), -130)

    def test_it_does_not_travel_with_the_sound(self):
        gain = {"keys": [[0, 1], [0.4, 0.5]], "interpolation": "step"}
        scene = {"output": {"layout": "mono", "duration": 0.6}, "buses": {"b": {"gain": gain}},
                 "world": {"distance_delay": True, "speed_of_sound": 10},
                 "sources": [steady(bus="b", position=[0, 0, -1])]}
        heard = self.render(scene)[:, 0]
        np.testing.assert_allclose(heard[[19200, 19200 + TICK]], [1, 0.5], atol=1e-4)
        said = self.earshot("render", "s.json", *OURS).stderr
        self.assertIn("a change of a bus's gain is heard late", said)

    def test_a_bus_at_its_default_changes_no_bit(self):
        source = {"sound": {"signal": "noise", "duration": 0.1}, "position": {"orbit": {"radius": 2, "period": 1}}}
        on_bus = self.render({"buses": {"b": {}}, "sources": [{**source, "bus": "b"}]})
        self.assertTrue(np.array_equal(on_bus, self.render({"sources": [source]})))


class Ducks(Case):
    def assert_follows(self, scene, expected_db):
        """The level is exact at each tick. Between ticks, a corner of 120 dB a second can cost 0.04 dB."""
        error = np.abs(decibels_of(self.render(scene)[:, 0]) - expected_db)
        self.assertLess(error[::TICK].max(), 1e-5)
        self.assertLess(error.max(), 0.061)  # a release of 60 dB a second may meet the attack
        return error

    def test_the_level_follows_the_rule_at_every_frame(self):
        error = self.assert_follows(ducked(line(0.3, start=0.101)), duck_db([(0.101, 0.401)], RATE))
        self.assertLess(figure("worst error at a corner, dB", error.max()), 0.041)
        self.assertLess(figure("frames that are off by 0.0001 dB", np.count_nonzero(error > 1e-4)), 12 * TICK)

    def test_a_short_line_and_one_during_a_release_keep_the_level_continuous(self):
        scene = ducked(line(0.05, start=[0.1, 0.2]), line(0.2, start=0.3), line(0.2, start=0.4))
        self.assert_follows(scene, duck_db([(0.1, 0.15), (0.2, 0.25), (0.3, 0.6)], RATE))

    def test_it_follows_what_is_heard(self):
        pause = [{"at": 0.2, "source": "a", "do": "pause"}, {"at": 0.5, "source": "a", "do": "play"}]
        cases = {
            "pitch": (ducked(line(0.4, pitch=2)), [(0, 0.2)]),
            "pause": (ducked(line(0.3, name="a"), events=pause), [(0, 0.2), (0.5, 0.6)]),
            "loop and stop": (ducked(line(0.01, looping=True, start=0.1, stop=0.5)), [(0.1, 0.5)]),
            "endless loop": (ducked(line(0.01, looping=True, start=0.1)), [(0.1, 1)]),
            "overlap": (ducked(line(0.4, start=[0, 0.1], overlap=True, name="a"),
                               events=[{"at": 0.05, "source": "a", "set": {"sound": line(0.1)["sound"]}}]), [(0, 0.4)]),
            "varied pitch": (ducked(line(0.4, vary={"pitch": [2, 2]})), [(0, 0.2)]),
            "no gain": (ducked(line(0.3, gain=0)), [(0, 0.3)]),
            "delay": (ducked(line(0.3, position=[0, 0, -2]), world={"distance_delay": True, "speed_of_sound": 10}),
                      [(0.2, 0.5)]),
        }
        for name, (scene, spans) in cases.items():
            with self.subTest(name):
                self.assert_follows(scene, duck_db(spans, RATE))

    def test_ducks_multiply_with_each_other_and_with_the_gain(self):
        scene = ducked(line(0.4, start=0.1), line(0.4, start=0.26, bus="radio"))
        scene["buses"] = {"music": {"gain": "-6 dB", "duck": [DUCK, {**DUCK, "by": "radio", "gain": "-3 dB"}]},
                          "dialog": {}, "radio": {"duck": DUCK}}
        self.assert_follows(scene, duck_db([(0.1, 0.5)], RATE) + duck_db([(0.26, 0.66)], RATE, -3) - 6)
        scene["buses"]["music"] = {"duck": {**DUCK, "by": ["dialog", "radio"]}}
        self.assert_follows(scene, duck_db([(0.1, 0.66)], RATE))

    def test_a_chain_does_not_pass_a_duck_on(self):
        scene = ducked(line(0.2), line(0.2, start=0.5, bus="alarm"))
        scene["buses"].update(alarm={}, dialog={"duck": {"by": "alarm"}})
        self.assert_follows(scene, duck_db([(0, 0.2)], RATE))

    def test_overlapping_plays_are_all_ducked(self):
        scene = ducked(line(0.3, start=0.1))
        scene["sources"][0].update(start=[0, 0.2], overlap=True)
        plays = np.where(np.arange(RATE) < 9600, 1, 2)
        self.assert_follows(scene, duck_db([(0.1, 0.4)], RATE) + decibels_of(plays))

    def test_a_gain_in_decibels(self):
        scene = ducked(line(0.3, start=0.1))
        scene["buses"]["music"]["gain"] = {"keys": [[0, "0 dB"], [1, "-20 dB"]], "in_db": True}
        self.assert_follows(scene, duck_db([(0.1, 0.4)], RATE) - 20 * np.arange(RATE) / RATE)

    def test_the_defaults(self):
        self.assert_follows(ducked(line(0.2), duck={"by": "dialog"}), duck_db([(0, 0.2)], RATE, release=0.5))

    def test_with_no_attack_or_release_the_gain_moves_in_one_tick(self):
        heard = self.render(ducked(line(0.2, start=0.2), duck={**DUCK, "gain": 0.5, "attack": 0, "release": 0}))[:, 0]
        expected = np.interp(np.arange(RATE), [9600 - TICK, 9600, 19200, 19200 + TICK], [1, 0.5, 0.5, 1])
        np.testing.assert_allclose(heard, expected, atol=1e-6)

    def test_a_duck_to_nothing_fades_and_is_then_silent(self):
        for gain in [0, "-inf dB"]:
            heard = self.render(ducked(line(0.4), duck={**DUCK, "gain": gain, "attack": 0.2}))[:, 0]
            np.testing.assert_allclose(decibels_of(heard[[4800, 24000, 30000]]), [-40, -40, 0], atol=1e-4)
            self.assertFalse(heard[9600:19200].any())

    def test_the_length_is_that_of_the_sources_and_changes_no_sample(self):
        scene = ducked(line(0.3, start=0.1))
        longer = self.render(scene)
        self.assertTrue(np.array_equal(self.render(scene, "--duration", 0.1507), longer[:7234]))
        del scene["output"]["duration"]
        scene["sources"][0]["stop"] = 0.5
        self.assertTrue(np.array_equal(self.render(scene)[:24000], longer[:24000]))

    def test_the_trace_and_another_library_have_the_duck(self):
        scene = ducked(line(0.3, start=0.1))
        expected = duck_db([(0.1, 0.4)], RATE)
        gains = [float(row["gain"]) for row in self.trace(scene) if row["source"] == "bed"]
        np.testing.assert_allclose(decibels_of(gains), expected[::480], atol=1e-6)
        soft = decibels_of(self.render(scene, *SOFT)[4 * TICK:, 0])
        self.assertLess(figure("OpenAL Soft's error, dB", np.abs(soft - soft[0] - expected[4 * TICK:]).max()), 0.05)


def cut_scene(**sections):
    def noise(seed, seconds):
        return {"signal": "noise", "seed": seed, "duration": seconds, "amplitude": 0.2}

    fade = {"keys": [[0, 1], [0.2, 0.5], [0.2, 0.8], [0.4, 0.1]]}
    sources = [{"name": "music", "bus": "music", "sound": noise(1, 0.1), "looping": True, "position": [0, 1, -2]},
               {"name": "ann", "bus": "dialog", "sound": noise(2, 0.05), "start": [0.03, 0.2], "position": [1, 0, -1]},
               {"name": "wind", "sound": noise(3, 0.3), "position": {"orbit": {"radius": 1.5, "period": 1}}},
               {"name": "bob", "bus": "dialog", "sound": noise(4, 0.05), "start": 0.06, "position": [-2, 0, 1]}]
    return {"output": {"duration": 0.4}, "buses": {"dialog": {}, "music": {"gain": fade, "duck": DUCK}},
            "sources": sources, **sections}


ROOM = {"min": [-3, -1, -4], "max": [3, 2, 2], "absorption": 0.5, "order": 1}
EFFECTS = {"effects": {"hall": {"type": "reverb"}}, "defaults": {"sends": [{"effect": "hall"}]}}


class Stems(Case):
    def stems(self, scene, *arguments):
        mix = self.render(scene, "--stems", "stems", *arguments)
        return mix, {path.name: self.read(path) for path in (self.folder / "stems").iterdir()}

    def test_bus_stems_sum_to_the_mix(self):
        cases = {"plain": (cut_scene(), []), "delay": (cut_scene(world={"distance_delay": True}), []),
                 "room and effect": (cut_scene(room=ROOM, **EFFECTS), ["--layout", "5.1", "--normalize", -1]),
                 "binaural": (cut_scene(room=ROOM), ["--layout", "binaural"])}
        for name, (scene, arguments) in cases.items():
            mix, stems = self.stems(scene, "--by", "bus", *arguments)
            self.assertEqual(set(stems), {"dialog.wav", "music.wav", "wind.wav"})
            self.assertLess(figure(f"{name}, null in dB", null_db(sum(stems.values()), mix)), -120)

    def test_a_source_stem_keeps_its_duck(self):
        mix, stems = self.stems(ducked(line(0.3, name="talker")), "--by", "source")
        self.assertEqual(set(stems), {"bed.wav", "talker.wav"})
        self.assertTrue(np.array_equal(stems["bed.wav"], mix))

    def test_the_bits_are_the_same_everywhere(self):
        self.assert_same_bits_everywhere(cut_scene(world={"distance_delay": True}, **EFFECTS))

    def test_a_trace_by_bus_differs_only_in_its_names(self):
        buses = {"ann": "dialog", "bob": "dialog", "music": "music", "wind": "wind"}
        expected = [{**row, "source": buses[row["source"]]} for row in self.trace(cut_scene())]
        self.assertEqual(self.trace(cut_scene(), "--by", "bus"), expected)

    def test_a_name_is_made_safe_and_an_empty_bus_has_no_stem(self):
        scene = {"output": {"duration": 0.01}, "buses": {"../a": {}, "spare": {}}, "sources": [steady(bus="../a")]}
        self.assertEqual(set(self.stems(scene, "--by", "bus")[1]), {"%2E.%2Fa.wav"})
        self.assertIn("no source is on the bus `spare`", self.messages(scene))

    def test_a_source_with_no_bus_cannot_share_a_stem_with_a_bus(self):
        scene = cut_scene()
        scene["sources"][2]["name"] = "Dialog"
        self.write("in/s.json", scene)
        for outputs in [["in/s.json", "--stems", "d"], ["in/s.json", "--trace", "t.csv"],
                        ["in", "--out-dir", "in", "--stems", "in", "--skip-existing"]]:
            said = self.earshot("render", *outputs, "--by", "bus", status=2).stderr
            self.assertIn("the source `Dialog` has no bus, so its name would clash with that of the bus `dialog`", said)
        self.assertEqual([path.name for path in self.folder.rglob("*.*")], ["s.json"])

    def test_a_batch_groups_by_bus(self):
        self.write("in/a.json", cut_scene())
        command = ["render", "in", "--out-dir", "out", "--stems", "d", "--by", "bus", "--skip-existing", "--json"]
        statuses = [json.loads(self.earshot(*command).stdout)["status"] for _ in range(2)]
        self.assertEqual(statuses, ["rendered", "skipped"])
        self.assertTrue((self.folder / "d/a/dialog.wav").exists())

    def test_a_source_on_a_silent_bus_has_no_dcase_label(self):
        scene = ducked(line(0.3, start=0.2), duck={**DUCK, "gain": 0, "attack": 0.05, "release": 0}, seconds=0.7)
        scene["sources"][0]["labels"] = {"class": 1}
        self.render(scene, "--dcase", "d.csv")
        self.assertEqual([row[0] for row in (self.folder / "d.csv").read_text().split()], list("01256"))


class Reading(Case):
    def test_each_mistake_is_named(self):
        def by(name):
            return {"duck": {"by": name}}

        for buses, message in [
                ({}, 'unknown bus `music`: declare it, as in "buses": {"music": {}}'),
                ({"musik": {}}, "unknown bus `music`: did you mean `musik`?"),
                ({"music": by("talk")}, "buses.music.duck.by: unknown bus `talk`"),
                ({"music": by("music")}, "a ducking cycle: `music` is ducked by itself"),
                ({"music": by("a"), "a": by(["c", "b"]), "b": by("a"), "c": {}},
                 "a ducking cycle: `a` is ducked by `b`, which is ducked by `a`"),
                ({"music": {"duck": "a"}, "a": {}}, 'such as {"by": "dialog"}'),
                ({"music": by([])}, "the list is empty"),
                ({"music": {"duck": {}}}, "`by`"),
                ({"music": {"duck": {"by": "a", "gain": "12 dB"}}, "a": {}}, "its gain is at most 1"),
                ({"music": {"duck": {"by": "a", "gain": -12}}, "a": {}}, 'write "-12 dB"'),
                ({"music": {"duck": {"by": "a", "attack": -1}}, "a": {}}, "out of range"),
                ({"music": {}, "Music": {}}, "names must differ in more than case"),
                ({"music": {}, "": {}}, "the name of a bus is empty")]:
            with self.subTest(message):
                self.assert_refused({**ducked(), "buses": buses}, message)

    def test_an_attack_in_milliseconds_is_noticed(self):
        scene = ducked(line(0.5), duck={**DUCK, "attack": 100})
        self.assertIn("the `attack` of 100 s outlasts the scene", self.messages(scene))

    def test_the_schema_allows_a_remark_among_the_buses(self):
        schema = json.loads(self.earshot("schema").stdout)
        jsonschema.validate({**ducked(), "buses": {"description": "text", "a": {}}}, schema)
        self.assertRaises(jsonschema.ValidationError, jsonschema.validate, {**ducked(), "buses": {"a": "text"}}, schema)

    def test_a_bad_name_does_not_hide_later_buses(self):
        scene = ducked()
        messages = self.messages({**scene, "buses": {"": {}, **scene["buses"]}}, status=2)
        self.assertIn("the name of a bus is empty", messages)
        self.assertNotIn("unknown bus", messages)

    def test_check_counts_the_sources_of_each_bus(self):
        said = self.earshot("check", self.write("s.json", cut_scene())).stdout.decode()
        self.assertIn("  sources by bus: dialog 2, music 1, no bus 1\n", said)

    def test_the_report_has_the_buses(self):
        self.earshot("report", self.write("s.json", cut_scene()), "-o", "r.html")
        self.assertRegex((self.folder / "r.html").read_text(), r'{"name":"ann",[^}]*"bus":"dialog"}')


class Goldens(GoldenCase):
    def test_verify_says_what_changed(self):
        scene = ducked(line(0.1), seconds=0.3)
        self.bless(scene)
        scene["buses"] = {"dialog": {"gain": 0.5}, "music": {"duck": {**DUCK, "gain": "-9 dB"}}}
        self.assert_has(self.verify(self.write("golden/s.json", scene), status=1),
                        "buses.dialog.gain was 1, is 0.5", 'buses.music.duck.gain was "-12 dB", is "-9 dB"')


class Takes(Case):
    def take(self, **sections):
        self.write("one.wav", encode_wav(np.ones(RATE)))
        self.write("none.wav", encode_wav(np.zeros(RATE // 5)))
        calls = [{"at": at, "source": name, **call} for at, name, file in [(0, "a", "one.wav"), (0.1, "b", "none.wav")]
                 for call in [{"do": "create"}, {"do": "load", "sounds": [{"file": file}]}, {"do": "play"}]]
        return {"output": {"layout": "mono"}, "calls": [*calls, {"at": 0.6}], **sections}

    def test_a_take_can_be_ducked(self):
        take = self.take(buses={"dialog": {}, "music": {"duck": DUCK}}, defaults={"bus": "music"},
                         sources=[{"name": "b", "bus": "dialog"}])
        np.testing.assert_allclose(decibels_of(self.render(take)[:, 0]), duck_db([(0.1, 0.3)], 28800), atol=0.041)

    def test_a_jump_and_a_call_that_sets_the_fader_are_refused(self):
        self.assert_refused(self.take(buses={"b": {"gain": {"keys": [[0, 1], [1, 0]], "interpolation": "step"}}}),
                            "buses.b: in a take, a track of `gain` cannot jump")
        take = self.take()
        take["calls"].append({"at": 0.6, "source": "a", "set": {"fader": 0.5}})
        self.assert_refused(take, "unknown key `fader`")


if __name__ == "__main__":
    unittest.main()
