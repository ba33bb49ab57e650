"""`output.still_sources: convolved`, against `paths`."""

import unittest

from rendering import Case, encode_wav, figure, np, null_db, power_db

RATE = 16000
ROOM = {"min": [0, 0, 0], "max": [6, 3, 4], "absorption": {"default": 0.3, "floor": "carpet"}, "tail": False}
MICROPHONES = {"microphones": [{"position": [-0.3, 0, 0]}, {"position": [0.3, 0.1, 0], "pattern": "cardioid"}]}
NOISE = {"signal": "noise", "duration": 0.6, "amplitude": 0.2, "rate": RATE}
TRACED = {**ROOM, "tail": "traced"}
TICK = {**NOISE, "duration": 0.02}
FADE = {"keys": [[0, 0], [0.3, 1], [0.6, 0.1]]}


def scene(layout="mono", output=None, source=None, others=(), **keys):
    return {"output": {"layout": layout, "rate": RATE, "still_sources": "convolved", **(output or {})},
            "room": ROOM,
            "listener": {"position": [4.4, 1.7, 2.6], "orientation": {"yaw": 30}},
            "sources": [{"name": "talker", "sound": NOISE, "position": [1.3, 1.2, 1.1], **(source or {})}, *others],
            **keys}


def third_octave_levels(frames):
    """From 100 Hz to the top of the resampler's clean band."""
    power = np.sum(np.abs(np.fft.rfft(frames, axis=0)) ** 2, axis=1)
    edges = np.searchsorted(np.fft.rfftfreq(len(frames), 1 / RATE), 1000 * 2 ** ((np.arange(-10, 9) - 0.5) / 3))
    return power_db(np.diff(np.cumsum(power)[edges]))


def event(at, **keys):
    return {"at": at, "source": "talker", **keys}


class StillSources(Case):
    def both(self, described, *arguments):
        return self.render(described, *arguments), self.render(described, "--set", "output.still_sources=paths",
                                                               *arguments)

    def both_of_a_convolved_source(self, described, *arguments):
        convolved, paths = self.both(described, *arguments)
        self.assertEqual(convolved.shape, paths.shape)
        self.assertFalse(np.array_equal(convolved, paths), "it fell back to paths")
        return convolved, paths

    def assert_null(self, described, *arguments):
        with self.subTest(described, arguments=arguments):
            self.assertLess(figure("null, dB", null_db(*self.both_of_a_convolved_source(described, *arguments))), -100)

    def test_a_steady_source_nulls_on_every_layout(self):
        for layout in ["mono", "stereo", "quad", "5.1", "7.1", "7.1.4", "ambix1", "ambix2", "ambix3", "ortf", "ab",
                       MICROPHONES, [{"azimuth": azimuth} for azimuth in (50, -50, 180)]]:
            self.assert_null(scene(layout))
        for method in ["fitted", "exact", "ambisonic"]:
            self.assert_null(scene("binaural", {"binaural": method}))

    def test_a_steady_source_nulls_with_all_that_shapes_its_paths(self):
        cone = {"direction": [1, 0, 0], "cone_inner_angle": 60, "cone_outer_angle": 200, "cone_outer_gain": 0.3,
                "cone_outer_gain_hf": 0.5}
        self.assert_null(scene(world={"air": {}}, source={"filter": {"gain_lf": 0.5}, "start": 0.1234, **cone}))
        self.assert_null(scene(source={"gain": 5, "min_gain": 0.4, "bus": "b"}, buses={"b": {"gain": 0.5}},
                               listener={"position": [4, 1, 2], "gain": 0.3}))
        self.assert_null(scene(output={"duration": 1.5}, source={"looping": True}))
        self.assert_null(scene(source={"distance_curve": {"keys": [[0, 1], [20, 0]]}, "start": [0, 3]}))
        self.assert_null(scene(source={"position": [4.4, 1.7, 2.5], "distance_model": "inverse", "max_gain": 10,
                                       "start": 0.1}))
        flutter = {"keys": [[0, "0 dB"], [0.02, "-14 dB"], [0.04, "0 dB"]], "loop": True, "in_db": True}
        fluttering = scene(source={"bus": "b"}, buses={"b": {"gain": flutter}})
        convolved, paths = self.both_of_a_convolved_source(fluttering)
        self.assertLess(null_db(convolved[RATE // 8:RATE // 2], paths[RATE // 8:RATE // 2]), -100)
        for resampler in ["linear", "cubic", "sinc_best"]:
            self.assert_null(scene(output={"resampler": resampler}))

    def test_each_component_nulls_with_a_tail_and_an_effect(self):
        wet = scene("stereo", room={**ROOM, "tail": True}, effects={"echo": {"type": "echo"}},
                    output={"duration": 1}, source={"sends": [{"effect": "echo"}]})
        for options in [[], ["--only", "direct"], ["--only", "early"]]:
            self.assert_null(wet, *options)
        self.assertTrue(np.array_equal(*self.both(wet, "--only", "late")))

    def test_a_traced_tail_is_part_of_the_response(self):
        traced = {**TRACED, "scattering": 0.2}
        for layout in ["stereo", "ambix1", "binaural", MICROPHONES]:
            self.assert_null(scene(layout, room=traced, world={"air": {}}, source={"start": 0.123}))
        self.assert_null(scene(room=traced, source={"filter": {"gain_hf": 0.5}, "start": [0, 2]}), "--only", "late")

    def test_varied_plays_null(self):
        other = {**NOISE, "seed": 2}
        self.assert_null(scene(source={"sound": {"one_of": [NOISE, other]}, "overlap": True,
                                       "start": [0, 0.25, 0.5], "vary": {"gain": [0.5, 1]}}))
        self.assert_null(scene(events=[event(1, set={"sound": other}), event(1, do="play")]))

    def test_fades_stops_pitches_and_rates_agree_in_third_octaves(self):
        self.write("click.wav", encode_wav([1], 44100))
        voice = {"sound": {"signal": "sine", "duration": 0.2, "amplitude": 0}, "position": [1, 1, 1], "start": 0.2,
                 "bus": "voice"}
        cases = [scene(source=keys) for keys in [
            {"gain": FADE}, {"looping": True, "stop": 2.1}, {"offset": 0.1}, {"pitch": 1.3}, {"vary": {"pitch": [1.1, 1.2]}},
            {"sound": {**NOISE, "rate": 44100}},
            {"sound": {"file": "click.wav"}, "start": {"every": 0.2, "until": 4}}]]
        flat = {**ROOM, "absorption": 0.3}
        cases += [scene(room=flat, source={"stop": 0.4}),
                  scene(room=flat, events=[event(0.2, do="pause"), event(0.4, do="play")]),
                  scene(source={"gain": {"keys": [[0.3, 1], [0.32, 0]]}}),
                  scene(source={"gain": {"keys": [[0, 0.1], [0.3, 0.8], [0.6, 0.1]], "interpolation": "spline"}}),
                  scene(listener={"position": [4, 1, 2], "gain": FADE}),
                  scene(source={"bus": "music"}, others=[voice],
                        buses={"voice": {}, "music": {"duck": {"by": "voice", "gain": "-12 dB"}}})]
        traced = [{**described, "room": {**described["room"], "tail": "traced"}} for described in cases]
        for described in cases + traced:
            with self.subTest(described):
                convolved, paths = map(third_octave_levels, self.both_of_a_convolved_source(described))
                self.assertLess(figure("third octaves, dB", np.abs(convolved - paths).max()), 0.05)

    def test_it_falls_back_where_the_two_would_differ_or_paths_are_faster(self):
        self.write("stereo.wav", encode_wav(np.full((RATE, 2), 0.1), RATE))
        walk = {"keys": [[0, [1, 1, 1]], [1, [2, 1, 1]]]}
        cases = [scene(source=keys) for keys in [
            {"position": walk}, {"velocity": [1, 0, 0]}, {"relative": True}, {"sound": {"file": "stereo.wav"}},
            {"sound": {"file": "stereo.wav"}, "spatialize": True}, {"spatialize": False},
            {"gain": {"keys": [[0, 0], [0.5, 8]]}}, {"gain": FADE, "min_gain": 0.1}, {"filter": {"gain_hf": FADE}},
            {"pitch": {"keys": [[0, 1], [0.3, 1.5]], "interpolation": "step"}}, {"pitch": {"keys": [[0.3, 1], [0.31, 1.3]]}},
            {"gain": {"keys": [[0, 1], [0.02, 0.2], [0.04, 1]], "loop": True}},
            {"gain": {"keys": [[0.3, 1], [0.303, 0]]}}, {"sound": {"signal": "impulse", "duration": 0.001}}]]
        cases += [scene(events=[event(0.3, set={"gain": 0.5})]), scene(source={"stop": 0.4}),
                  scene(source={"looping": True, "stop": 2.1, "filter": {"gain_lf": 0.5}}),
                  scene(source={"start": [0, 0.3]}), scene(source={"gain": FADE, "filter": {"gain_lf": 0.5}}),
                  scene(room={**ROOM, "absorption": 0.3}, events=[event(0.2, do="pause"), event(0.201, do="play")]),
                  scene(listener={"position": walk}), scene(events=[event(0.3, set={"max_gain": 0.1})]),
                  scene(events=[{"at": 0.3, "world": True, "set": {"speed_of_sound": 300}}]),
                  scene(output={"resampler": "linear"}, source={"pitch": 1.1}),
                  scene(source={"position": [4.4, 0.05, 2.5]}, listener={"position": [4.4, 0.05, 2.6]}),
                  scene(room={**ROOM, "order": 0}), scene(room=TRACED, source={"sound": TICK, "start": [0, 3, 6]}),
                  scene(room={**TRACED, "absorption": 0.3}, source={"looping": True, "stop": 0.02}),
                  {key: value for key, value in scene(ground={"absorption": 0.1}).items() if key != "room"}]
        for described in cases:
            with self.subTest(described):
                self.assertTrue(np.array_equal(*self.both(described)))

    def test_stems_solos_the_trace_and_the_limiter(self):
        walker = {"name": "walker", "sound": NOISE, "position": {"keys": [[0, [1, 1, 1]], [1, [2, 1, 1]]]}}
        three = scene("stereo", others=[walker, {"name": "fan", "sound": NOISE, "position": [5, 2, 1], "start": 0.2}])
        mix = self.render(three, "--stems", "stems")
        stems = {name: self.read(f"stems/{name}.wav") for name in ["talker", "walker", "fan"]}
        self.assertLess(null_db(sum(stems.values()), mix), -130)
        self.assertTrue(np.array_equal(self.render(three, "--solo", "fan"), stems["fan"]))
        self.assertEqual(np.abs(stems["fan"][:RATE // 5]).max(), 0)
        self.assertTrue(np.array_equal(self.render(three, "--duration", 0.3), mix[:RATE * 3 // 10]))
        self.assertEqual(self.trace(three), self.trace(three, "--set", "output.still_sources=paths"))
        loud = scene(output={"limiter": True}, listener={"position": [4, 1, 2], "gain": 50})
        self.assertTrue(0.9 < np.abs(self.render(loud)).max() <= 1)

    def test_it_is_exactly_silent_before_and_between_its_plays(self):
        for room in [ROOM, TRACED]:
            convolved, paths = self.both_of_a_convolved_source(scene(room=room, source={"start": [0.01, 1.9]}))
            self.assertGreaterEqual(np.flatnonzero(convolved)[0], np.flatnonzero(paths)[0])
            self.assertEqual(np.abs(convolved[int(1.6 * RATE):int(1.9 * RATE)]).max(), 0)

    def test_plays_far_apart_null(self):
        starts = {"from": 0.01, "every": 2.0001, "until": 40}
        self.assert_null(scene(source={"start": starts, "vary": {"gain": [0.5, 1]}}))

    def test_short_plays_that_follow_closely_share_a_response_however_long_the_scene_is(self):
        self.assert_null(scene(room=TRACED, source={"sound": TICK, "start": [0.1 * i for i in range(8)]}))
        ticking = scene(output={"duration": 2}, room=TRACED, source={"sound": TICK, "start": {"every": 0.25}})
        whole, _ = self.both_of_a_convolved_source(ticking)
        self.assertTrue(np.array_equal(self.render(ticking, "--duration", 0.2), whole[:RATE // 5]))

    def test_ducks_mutes_and_overlaps_in_a_room_of_version_2(self):
        voice = {"name": "voice", "sound": NOISE, "position": [1, 1, 3], "start": [0.4, 3.5], "bus": "voice"}
        for tail in ["traced", "shared"]:
            mixed = scene("stereo", version=2, room={**ROOM, "tail": tail}, others=[voice],
                          source={"bus": "steps", "overlap": True, "start": [0, 0.2, 0.4], "vary": {"gain": [0.5, 1]}},
                          buses={"voice": {"gain": 0.5}, "steps": {"duck": {"by": "voice", "gain": "-12 dB"}}})
            with self.subTest(tail):
                self.assert_null(mixed, "--solo", "voice")
                ducked, paths = self.both_of_a_convolved_source(mixed, "--mute", "voice")
                self.assertLess(np.abs(third_octave_levels(ducked) - third_octave_levels(paths)).max(), 0.05)
                mix = self.render(mixed, "--stems", "stems", "--by", "bus")
                self.assertTrue(np.array_equal(self.read("stems/steps.wav"), ducked))
                self.assertLess(null_db(ducked + self.read("stems/voice.wav"), mix), -120)

    def test_stems_by_sound_share_out_a_source(self):
        steps = scene(sounds={"a": NOISE, "b": {**NOISE, "seed": 2}},
                      source={"sound": {"one_of": ["a", "b"]}, "start": [0, 1]})
        mix = self.render(steps, "--stems", "stems", "--by", "sound")
        a, b = self.read("stems/a.wav"), self.read("stems/b.wav")
        self.assertLess(null_db(a + b, mix), -120)
        self.assertLess(abs(np.sum(a * b)), 1e-9)

    def test_the_same_bits_everywhere(self):
        self.assert_same_bits_everywhere(scene("stereo", {"duration": 1.2}, {"gain": FADE, "start": 0.01},
                                               listener={"position": [4, 1, 2], "gain": FADE}))


if __name__ == "__main__":
    unittest.main()
