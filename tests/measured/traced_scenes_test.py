"""Traced tails together with a scene's other features."""

import unittest

from rendering import IMPULSE, Case, encode_wav, figure, np, null_db, power_db

RATE = 16000
NOISE = {"signal": "noise", "amplitude": 0.1, "duration": 0.3}
WALK = {"keys": [[0, [1, 1.5, 1]], [0.6, [2.5, 1.2, 3]]]}
TURNING = {"orientation": {"yaw": {"keys": [[0, 0], [0.3, 90]]}}}


def scene(*sources, layout="stereo", duration=0.6, room=None, listener=None, **sections):
    return {"output": {"layout": layout, "rate": RATE, "duration": duration},
            "room": {"min": [0, 0, 0], "max": [6, 3, 4], "absorption": 0.3, "scattering": 0.1, "order": 1, "tail": "traced", **(room or {})},
            "listener": {"position": [4, 1.5, 2], **(listener or {})},
            "sources": [{"sound": NOISE, "position": [1, 1.5, 2], **source} for source in sources], **sections}


class TracedScenes(Case):
    def tail(self, *sources, **keys):
        return self.render(scene(*sources, **keys), "--only", "late")

    def assert_same(self, a, b):
        self.assertGreater(np.abs(a).max(), 0)
        self.assertTrue(np.array_equal(a, b))

    def test_stems_components_and_solo_are_parts_of_the_mix(self):
        walker = {"name": "walker", "position": WALK, "bus": "cast"}
        others = [{"name": "first", "distance_model": "none", "gain": 0.2}, {"name": "last", "start": 0.1}]
        buses = {"cast": {"gain": 0.5}}
        mix = self.render(scene(others[0], walker, others[1], buses=buses), "--stems", "stems")
        stems = {name: self.read(f"stems/{name}.wav") for name in ["first", "walker", "last"]}
        self.assertLess(null_db(sum(stems.values()), mix), -120)
        self.assertLess(null_db(sum(self.render("s.json", "--only", part) for part in ["direct", "early", "late"]), mix), -120)
        self.assert_same(self.render("s.json", "--solo", "cast"), stems["walker"])
        # Other sources change nothing, even if they come first.
        self.assert_same(self.render(scene(walker, buses=buses)), stems["walker"])
        self.assertLess(null_db(2 * stems["walker"], self.render(scene(walker, buses={"cast": {}}))), -120)

    def test_another_microphone_changes_no_other(self):
        near = [{"position": [0, 0, 0]}, {"position": [0.1, 0, 0], "pattern": "cardioid"}]
        for listener in [{}, TURNING]:
            two, three = (self.render(scene({"position": WALK, "looping": True}, layout={"microphones": microphones}, listener=listener, duration=1))
                          for microphones in [near, [{"position": [1.5, 1, 0]}, *near]])
            self.assert_same(two, three[:, 1:])

    def test_the_bits_are_the_same_everywhere(self):
        jump = [{"at": 0.4, "listener": True, "set": {"position": [3, 1, 3]}}, {"at": 0.41, "source": "a", "do": "play"}]
        for layout in ["binaural", "ortf"]:
            moving = scene({"name": "a", "position": WALK}, layout=layout, listener=TURNING, events=jump, world={"air": {}},
                           room={"absorption": {"default": 0.3, "floor": "carpet"}})
            self.assert_same_bits_in_any_block_and_instruction_set(moving)
        self.assert_same_bits_on_threads(moving)

    def test_threads_share_a_single_source_with_the_same_bits(self):
        events = [{"at": 0.51, "source": "a", "do": "pause"}, {"at": 0.53, "source": "a", "do": "play"}, {"at": 0.8, "source": "a", "do": "play"}]
        for layout, tail, method in [("stereo", "traced", "fitted"), ("ab", "shared", "fitted"), ("binaural", False, "fitted"),
                                     ("binaural", "traced", "exact"), ("binaural", False, "ambisonic")]:
            self.write("s.json", scene({"name": "a", "position": WALK, "looping": True}, layout=layout, duration=1.2, events=events,
                                       room={"order": 4, "tail": tail}))
            (alone, fewest), (shared, most) = (self.render_counting_threads("--threads", threads, "--set", f"output.binaural={method}")
                                               for threads in [1, 3])
            self.assertGreater(most, fewest, "no helper thread started")
            self.assert_same(alone, shared)

    def test_overlapping_plays_each_ring_on(self):
        one = self.tail({})
        expected = one + np.pad(one, ((RATE // 10, 0), (0, 0)))[:len(one)]
        self.assertLess(null_db(self.tail({"start": [0, 0.1], "overlap": True}), expected), -100)

    def test_a_fade_is_heard_through_the_tail(self):
        sound = np.random.default_rng(0).uniform(-0.1, 0.1, 4096).astype(np.float32)
        self.write("n.wav", encode_wav(sound, RATE))
        response = self.tail({"sound": {**IMPULSE, "rate": RATE, "amplitude": 1}}, layout="mono")[:, 0]
        faded = self.tail({"sound": {"file": "n.wav"}, "gain": {"keys": [[0, 1], [4096 / RATE, 0]]}}, layout="mono")[:, 0]
        self.assertLess(null_db(faded, np.convolve(response, sound * np.linspace(1, 0, len(sound), endpoint=False))[:len(faded)]), -80)

    def test_the_listeners_gain_acts_on_the_tail_at_once(self):
        steady = self.tail({})
        muted = self.tail({}, events=[{"at": 0.2, "listener": True, "set": {"gain": 0}}])
        self.assert_same(muted[:RATE // 5], steady[:RATE // 5])
        self.assertEqual(np.abs(muted[RATE // 5 + 128:]).max(), 0)
        # What was sent while the gain was 0 is heard once it rises.
        gains = np.interp(np.arange(len(steady)) / RATE, [0.1, 0.3], [0, 0.5])
        self.assertLess(null_db(self.tail({}, listener={"gain": {"keys": [[0.1, 0], [0.3, 0.5]]}}), steady * gains[:, None]), -80)

    def test_the_tail_is_fed_with_the_sound_as_it_leaves_the_source(self):
        response = self.tail({"sound": {**IMPULSE, "rate": RATE, "amplitude": 1}}, layout="mono")[:, 0]
        for source in [{"pitch": 1.3}, {"filter": {"gain": 0.7, "gain_hf": 0.2}}, {"start": 0.013, "stop": 0.2}, {"offset": 0.1},
                       {"start": {"every": 0.11}, "overlap": True, "vary": {"gain": [0.5, 1], "pitch": [0.8, 1.2]}}]:
            with self.subTest(source):
                dry = self.render({"output": scene(layout="mono")["output"], "sources": [{"sound": NOISE, **source}]})[:, 0]
                self.assertLess(null_db(self.tail(source, layout="mono")[:, 0], np.convolve(response, dry)[:len(dry)]), -100)

    def test_a_bus_acts_on_what_feeds_the_tail(self):
        def heard(method, bus, **source):
            whole = scene({"name": "a", "bus": "b", **source}, {"bus": "voice", "start": 0.35}, buses={"b": bus, "voice": {}})
            return self.render({**whole, "output": {**whole["output"], "still_sources": method}}, "--only", "late", "--solo", "a")

        # The sound ends at 0.3 s.
        fading, rising = ({"gain": {"keys": [[0.32, first], [0.35, 1 - first]]}} for first in [1, 0])
        ducked = {"duck": {"by": "voice", "gain": 0.25, "attack": 0.02}}
        for method in ["paths", "convolved"]:
            for bus in [fading, ducked]:
                self.assertLess(null_db(heard(method, bus), heard("paths", {})), -100)
            self.assertEqual(np.abs(heard(method, rising)).max(), 0)
            self.assertLess(null_db(heard(method, {"gain": 0.5}), heard("paths", {}) / 2), -100)

    def test_a_room_keeps_its_tail_if_it_is_moved_or_written_in_centimetres(self):
        def heard(shift=0, units=1):
            def place(*point):
                return (np.add(point, shift) * units).tolist()

            whole = scene({"position": place(1, 1.5, 2), "reference_distance": units}, listener={"position": place(4, 1.5, 2)},
                          room={"min": place(0, 0, 0), "max": place(6, 3, 4), "rt60": 0.4}, world={"speed_of_sound": 343.3 * units, "meters_per_unit": 1 / units})
            del whole["room"]["absorption"]
            return self.render(whole, "--only", "late")

        for other in [heard(shift=[10.1, -3, 0.7]), heard(units=100)]:
            self.assertLess(figure("a moved or rescaled room, dB", null_db(other, heard())), -80)

    def test_check_says_where_an_rt60_does_not_hold(self):
        def advice(size, **source):
            whole = scene(source, room={"max": size, "rt60": 0.6})
            del whole["room"]["absorption"]
            return self.messages(whole)

        self.assertIn("the T30 depends on the places", advice([30, 3, 5]))
        self.assertIn("`a` has another attenuation", advice([6, 3, 4], name="a", distance_model="none"))
        self.assertEqual(advice([10, 2.5, 8], distance_model="inverse", reference_distance=0.5), "")

    def test_effects_and_the_trace_do_not_depend_on_the_tail(self):
        source = {"position": WALK, "sends": [{"effect": "slap"}]}
        with_echo = {"effects": {"slap": {"type": "echo"}}}
        echo = self.tail(source, room={"tail": False}, **with_echo)
        self.assertGreater(np.abs(echo).max(), 0)
        self.assertLess(null_db(self.tail(source, **with_echo), echo + self.tail({"position": WALK})), -120)
        self.assertEqual(self.trace(scene(source, **with_echo)), self.trace(scene(source, room={"tail": False}, **with_echo)))

    def test_a_jump_makes_no_click(self):
        tone = {"name": "a", "sound": {"signal": "sine", "frequency": 500, "duration": 1}, "gain": {"keys": [[0, 0], [0.1, 1]]}}
        for target in [{"source": "a"}, {"listener": True}]:
            heard = self.tail(tone, duration=0.9, events=[{"at": 0.503, **target, "set": {"position": [2.5, 1, 3.5]}}])[6400:, 0]
            power = np.abs(np.fft.rfft(heard * np.kaiser(len(heard), 20))) ** 2
            self.assertLess(figure("a jump's power above 1 kHz, dB", power_db(power[len(power) // 8:].sum() / power.sum())), -70)

    def test_a_relative_source_has_no_tail(self):
        self.assertEqual(np.abs(self.tail({"relative": True, "position": [1, 0, 0]})).max(), 0)

    def test_check_advises_a_shared_tail_for_a_crowd(self):
        def crowd(count, apart=0, **room):
            whole = scene(*({"start": index * apart} for index in range(count)), duration=1 + count * apart, room={"absorption": 0.1, **room})
            return {**whole, "output": {**whole["output"], "rate": 48000}}

        self.assertRegex(self.messages(crowd(100)), r'up to 100 traced tails ring at once.* \d+ MB; with "tail": "shared"')
        for quiet in [crowd(10), crowd(100, apart=0.5), crowd(100, tail="shared")]:
            self.assertEqual(self.messages(quiet), "")


if __name__ == "__main__":
    unittest.main()
