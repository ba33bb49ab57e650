"""Tuning, soloing and rendering by sound, in takes and in ordinary scenes."""

import json
import shutil
import unittest

from rendering import RATE, ROOT, SPEED, Case, encode_wav, np

LENGTH = 4800
NOISES = dict(zip("abc", np.random.default_rng(1).uniform(-0.25, 0.25, (3, LENGTH)).astype("<f4").astype(float)))
A, B, C = NOISES.values()


def call(frame, do, source="pool", **more):
    return {"at": {"frame": frame}, "source": source, "do": do, **more}


def play(frame, *sounds, source="pool"):
    return [call(frame, "stop", source), call(frame, "load", source, sounds=[{"file": f"{x}.wav"} for x in sounds]),
            call(frame, "play", source)]


def take(calls, frames, distance=5, **sections):
    """The game gives its pooled source a rolloff factor of 0.5, which is a gain of 1/3 at 5 m."""
    begin = [call(0, "create"),
             {"at": 0, "source": "pool", "set": {"position": [0, 0, -distance], "rolloff_factor": 0.5}}]
    return {"output": {"layout": "mono"}, "calls": [*begin, *calls, {"at": {"frame": frames}}], **sections}


def named(**sets):
    return {name: {"file": f"{name}.wav", "set": values} for name, values in sets.items()}


class BySound(Case):
    def setUp(self):
        super().setUp()
        for name, samples in NOISES.items():
            self.write(f"{name}.wav", encode_wav(samples))

    def mono(self, scene, *options):
        return self.render(scene, *options)[:, 0]

    def stems(self, scene, *options):
        """Returns the stems by name, once it has checked that they sum to the mix."""
        shutil.rmtree(self.folder / "stems", ignore_errors=True)
        mix = self.render(scene, "--stems", "stems", "--by", "sound", *options)
        stems = {path.stem: self.read(path) for path in (self.folder / "stems").iterdir()}
        self.assertGreater(np.abs(mix).max(), 0)
        np.testing.assert_allclose(sum(stems.values()), mix, atol=2e-6 * np.abs(mix).max())
        return stems

    def heard_names(self, scene, *options):
        """The trace's names, with the time in ms at which each is first heard."""
        names = []
        for row in self.trace(scene, "--by", "sound", "--trace-rate", 1000, *options):
            if not names or names[-1][0] != row["source"]:
                names.append((row["source"], round(1000 * float(row["time"]))))
        return names

    def test_set_holds_while_the_sound_plays_and_then_the_games_value_returns(self):
        calls = [*play(0, "a"), {"at": {"frame": 100}, "source": "pool", "set": {"rolloff_factor": 0.25}},
                 *play(LENGTH, "b"), *play(2 * LENGTH, "a")]
        got = self.mono(take(calls, 3 * LENGTH, sounds=named(a={"rolloff_factor": 1, "gain": 0.5})))
        np.testing.assert_allclose(got, np.concatenate([A / 10, B / 2, A / 10]), atol=1e-6)

    def test_set_wins_over_sources_and_defaults_and_can_be_given_on_the_command_line(self):
        scene = take([*play(0, "a"), *play(LENGTH, "b")], 2 * LENGTH, sounds={"a": {"file": "a.wav"}},
                     defaults={"gain": 0.5}, sources=[{"name": "pool", "rolloff_factor": 0}])
        got = self.mono(scene, "--set", "sounds.a.set.rolloff_factor=1")
        np.testing.assert_allclose(got, np.concatenate([A / 10, B / 2]), atol=1e-6)

    def test_with_distance_delay_a_set_travels_with_its_sound(self):
        delay = 2 * LENGTH
        for calls in [[*play(0, "a"), *play(LENGTH, "b"), *play(2 * LENGTH, "c")], play(0, "a", "b", "c")]:
            scene = take(calls, 5 * LENGTH, SPEED * delay / RATE, world={"distance_delay": True},
                         defaults={"rolloff_factor": 0}, sounds=named(c={"gain": 0.25}))
            got = self.mono(scene)[delay:].reshape(3, LENGTH)
            np.testing.assert_allclose(got[:, 200:-200], np.array([A, B, C / 4])[:, 200:-200], atol=2e-3)
            for (name, time), wanted in zip(self.heard_names(scene), [("a", 200), ("b", 300), ("c", 400)], strict=True):
                self.assertTrue(name == wanted[0] and 0 <= time - wanted[1] <= 1, (name, time))
            self.assertEqual(set(self.stems(scene)), set("abc"))

    def test_in_a_queue_set_follows_the_sound_that_is_reached(self):
        scene = take(play(0, "a", "b", "c"), 3 * LENGTH, sounds=named(b={"rolloff_factor": 1}))
        got = self.mono(scene).reshape(3, LENGTH)
        np.testing.assert_allclose(got[:, 192:], np.array([A / 3, B / 5, C / 3])[:, 192:], atol=1e-6)
        self.assert_same_bits_in_any_block_and_instruction_set(scene)
        np.testing.assert_allclose(self.stems(scene)["c"][:, 0], np.concatenate([0 * A, 0 * B, got[2]]), atol=1e-6)

    def test_a_stream_whose_sound_is_slowed_has_no_gap(self):
        self.write("tone.wav", encode_wav(np.sin(2 * np.pi * np.arange(8000) / 40) / 4))
        parts = [[{"file": "tone.wav", "part": [first, first + 1000]}] for first in range(0, 8000, 1000)]
        calls = [call(0, "queue", sounds=parts[0] + parts[1], playing=False), call(0, "play")]
        for index, part in enumerate(parts[2:], 1):
            calls += [call(1000 * index, "unqueue", frames=1000, kept=100), call(1000 * index, "queue", sounds=part)]
        got = self.mono(take(calls, 7000, sounds=named(tone={"pitch": 0.5})))
        np.testing.assert_allclose(got[200:], np.sin(2 * np.pi * np.arange(200, 7000) / 80) / 12, atol=1e-4)

    def test_parts_and_files_make_one_sound_and_labels_follow_it(self):
        halves = [call(0, "queue", sounds=[{"file": "a.wav", "part": [x, x + 2400]} for x in (0, 2400)]),
                  call(0, "play")]
        scene = take([*halves, *play(LENGTH, "b")], 2 * LENGTH, sounds={
            "both": {"files": [{"file": "a.wav", "part": [2400, LENGTH]}, {"file": "b.wav"}], "labels": {"kind": "x"}}})
        self.assertEqual(self.heard_names(scene), [("a", 0), ("both", 50)])
        self.assertEqual([row["kind"] for row in self.trace(scene)], [""] * 5 + ["x"] * 15)

    def test_solo_and_mute_by_sound(self):
        scene = take([*play(0, "a"), *play(LENGTH, "b"), *play(2 * LENGTH, "c")], 3 * LENGTH)
        solo = self.render(scene, "--solo", "b")
        np.testing.assert_allclose(solo[:, 0], np.concatenate([0 * A, B / 3, 0 * C]), atol=1e-6)
        self.assertTrue(np.array_equal(solo, self.stems(scene)["b"]))
        self.assertEqual(set(self.stems(scene, "--mute", "b")), {"a", "c"})
        self.assertEqual(self.heard_names(scene, "--mute", "a"), [("b", 100), ("c", 200)])

    def test_the_sounds_of_an_ordinary_scene(self):
        scene = {
            "output": {"layout": "mono"},
            "sounds": {"left": {"file": "a.wav"}, "right": {"file": "b.wav"}, "steps": {"one_of": ["left", "right"]}},
            "sources": [{"name": "feet", "sound": "steps", "start": [0, 0.1]},
                        {"name": "radio", "queue": [{"file": "c.wav"}, "left"], "start": 0.2}],
            "events": [{"at": 0.4, "source": "feet", "set": {"sound": {"signal": "sine", "duration": 0.1}}},
                       {"at": 0.4, "source": "feet", "do": "play"}]}
        stems = self.stems(scene)
        self.assertEqual(set(stems), {"left", "right", "c", "sine"})
        np.testing.assert_allclose(stems["left"][2 * LENGTH:4 * LENGTH, 0], np.concatenate([0 * C, A]), atol=1e-6)
        first, second = ("left", "right") if stems["left"][0, 0] else ("right", "left")
        self.assertEqual(self.heard_names(scene), [(first, 0), (second, 100), ("c", 200), ("left", 300), ("sine", 400)])
        np.testing.assert_allclose(self.render(scene, "--solo", "steps"), stems["left"] + stems["right"], atol=1e-6)

    def test_a_convolved_source_has_a_stem_for_each_sound(self):
        scene = {"output": {"layout": "mono", "still_sources": "convolved"},
                 "ground": {"absorption": 0.5, "height": -2},
                 "sources": [{"queue": [{"file": "a.wav"}, {"file": "b.wav"}], "position": [0, 0, -2]}]}
        stems = self.stems(scene)
        np.testing.assert_allclose(stems["b"][:LENGTH], 0, atol=1e-6)
        self.assertGreater(np.abs(stems["b"]).max(), 0.1)

    def test_the_name_of_a_source_does_not_select_a_sound_too(self):
        scene = {"output": {"layout": "mono"}, "sounds": {"a": {"file": "a.wav"}},
                 "sources": [{"name": "a", "sound": "a"}, {"sound": "a", "gain": 0.5}]}
        np.testing.assert_allclose(self.mono(scene, "--mute", "a"), A / 2, atol=1e-6)

    def test_the_stems_of_released_takes_sum_to_their_mixes(self):
        for name in ["36", "191", "224", "236", "1007", "tuned"]:
            with self.subTest(name):
                self.stems(ROOT / f"tests/release/0.2/takes/{name}.json", "--set", "output.limiter=false")

    def test_names_that_do_not_apply(self):
        def scene(**sounds):
            return take(play(0, "a"), LENGTH, sounds=sounds)

        self.assert_refused(scene(x={"file": "gone.wav"}), "sounds.x.file", "gone.wav does not exist")
        self.assert_refused(scene(**named(b={"gain": 0.5})), "the take never plays `b`")
        self.assertIn("warning: sounds.b: the take never plays `b`", self.messages(scene(b={"file": "b.wav"})))
        self.assert_refused(scene(x={"file": "a.wav"}, y={"file": "./a.wav", "part": [5, 9]}), "already named `x`")
        self.assert_refused(scene(**named(a={"offset": 1})), "only the calls can set this")
        misspelt = self.messages(scene(engine={"file": "a.wav"}), "--set", "sounds.engin.set.gain=0", status=2)
        self.assertIn("unknown sound `engin`: did you mean `engine`?", misspelt)

    def test_a_report_names_the_sounds(self):
        self.write("s.json", take([*play(0, "a"), *play(LENGTH, "b")], 2 * LENGTH,
                                  sounds={"engine": {"file": "a.wav"}, "horn": {"file": "b.wav"}}))
        self.earshot("report", "s.json", "--mute", "horn")
        data = (self.folder / "s.html").read_text().split('type="application/json">')[1].split("</script>")[0]
        source, = json.loads(data)["sources"]
        self.assertEqual((source["sounds"], source["sound"][0], source["sound"][-1]), ({"0": "engine"}, 0, None))

    def test_spatialize_places_a_stereo_sound_as_its_downmix(self):
        self.write("two.wav", encode_wav(np.stack([A, B], 1)))
        room = {"room": {"min": [0, 0, 0], "max": [9, 6, 9], "absorption": 0.5, "tail": False},
                "listener": {"position": [1, 1, 1]}}
        for space in [{}, room]:
            def scene(sound, space=space, **more):
                return {"output": {"duration": 0.15}, **space,
                        "sources": [{"sound": sound, "position": [4, 1, 2], **more}]}

            placed = scene({"file": "two.wav"}, spatialize=True)
            self.assertNotIn("stereo", self.messages(placed))
            downmix = self.render(scene({"file": "two.wav", "mono": True}))
            np.testing.assert_allclose(self.render(placed), downmix, atol=1e-6)
        near = {"sources": [{"sound": {"file": "two.wav"}, "spatialize": True}], **room, "listener": {}}
        near["room"] = {**room["room"], "min": [-3, -3, -3]}
        np.testing.assert_allclose(self.render(near, "--set", "output.still_sources=convolved"), self.render(near),
                                   atol=1e-6)
        unplaced = {"output": {"layout": "mono"},
                    "sources": [{"sound": {"file": "a.wav"}, "position": [9, 0, 0], "spatialize": 0}]}
        np.testing.assert_allclose(self.mono(unplaced), A, atol=1e-6)


if __name__ == "__main__":
    unittest.main()
