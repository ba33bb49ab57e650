"""Rooms with the rest of the product: parts, stems, traces, the same bits, and errors."""

import unittest

from rendering import IMPULSE, Case, encode_wav, np

ROOM = {"min": [0, 0, 0], "max": [6, 3, 4], "absorption": {"default": "curtain", "floor": "carpet", "left": 0.3}, "order": 2}
EAR = {"position": [4, 1.5, 2]}


def busy_scene(layout):
    noise = {"signal": "noise", "rate": 44100, "duration": 0.11, "amplitude": 0.2}
    return {
        "output": {"layout": layout, "duration": 0.4}, "world": {"air": {}}, "room": ROOM, "effects": {"echo": {"type": "echo", "delay": 0.01}},
        "listener": {"position": {"keys": [[0, [4, 1.5, 2]], [1, [3, 1.5, 3]]]}, "orientation": {"yaw": {"keys": [[0, 0], [1, 200]]}}},
        "sources": [
            {"name": "a", "sound": noise, "looping": True, "start": 0.0101, "position": {"orbit": {"center": [2, 1, 2], "radius": 1, "period": 1}},
             "filter": {"gain_hf": 0.5}, "sends": [{"effect": "echo"}]},
            {"name": "b", "sound": noise, "start": 0.0503, "position": [5, 2, 1], "distance_model": "exponent", "rolloff_factor": 1.3,
             "direction": [1, 0, 0], "cone_inner_angle": 30, "gain": {"keys": [[0, 1], [0.3, 0.2]]}},
            {"name": "c", "sound": {"file": "stereo.wav"}}],
        "events": [{"at": 0.1007, "source": "a", "do": "pause"}, {"at": 0.12, "source": "a", "do": "play"}, {"at": 0.2, "source": "b", "do": "play"},
                   {"at": 0.25, "source": "a", "set": {"pitch": 1.4}}, {"at": 0.3, "source": "a", "do": "stop"}]}


class Rooms(Case):
    def setUp(self):
        super().setUp()
        self.write("stereo.wav", encode_wav(np.random.default_rng(1).uniform(-0.1, 0.1, (3000, 2))))

    def test_the_same_bits_everywhere(self):
        for layout in ["ambix1", "binaural", "ortf"]:
            self.assert_same_bits_everywhere(busy_scene(layout))

    def test_parts_and_stems_sum_to_the_whole(self):
        for layout in ["5.1", "binaural", {"microphones": [{"position": [0.1, 0, 0]}] * 3}]:
            scene = busy_scene(layout)
            del scene["output"]["duration"]
            whole = self.render(scene, "--stems", "stems", "--normalize", -1)
            parts = [self.render(scene, "--only", part, "--normalize", -1) for part in ["direct", "early", "late"]]
            self.assertGreater(min(np.abs(part).max() for part in parts), 0.01)
            self.assertLess(np.abs(sum(parts) - whole).max(), 2e-6)
            self.assertLess(np.abs(sum(self.read(f"stems/{name}.wav") for name in "abc") - whole).max(), 2e-6)

    def test_the_direct_sound_and_the_trace_are_those_of_open_space(self):
        scene = busy_scene("stereo")
        del scene["sources"][0]["sends"]
        outside = {key: value for key, value in scene.items() if key != "room"} | {"world": {"air": {}, "distance_delay": True}}
        self.assertTrue(np.array_equal(self.render(scene, "--only", "direct"), self.render(outside)))
        for arguments in [[], ["--only", "late"], ["--layout", "ortf"]]:
            self.assertEqual(self.trace(scene, *arguments), self.trace(outside))

    def test_a_sound_of_several_channels_is_dry_and_reaches_microphones_at_once(self):
        scene = {"room": ROOM, "listener": EAR, "sources": [{"sound": {"file": "stereo.wav"}}]}
        stereo = self.read("stereo.wav")
        self.assertTrue(np.array_equal(self.render(scene, "--layout", "ab")[:3000], stereo))
        omnis = self.render({**scene, "output": {"layout": {"microphones": [{}] * 3}}})
        np.testing.assert_allclose(omnis[:3000, 2], stereo.mean(1), atol=1e-7)
        self.assertIn("has no reflections", self.messages(scene))

    def test_the_seed_changes_only_the_tail_which_ends_90_db_down(self):
        first, second = ({"room": {**ROOM, "seed": seed}, "listener": EAR, "sources": [{"sound": IMPULSE, "position": [1, 1, 1]}]} for seed in [1, 2])
        self.assertTrue(np.array_equal(self.render(first, "--only", "early"), self.render(second, "--only", "early")))
        late, other = (self.render(scene, "--only", "late")[:, 0] for scene in [first, second])
        self.assertLess(abs(np.corrcoef(late, other)[0, 1]), 0.2)
        self.assertLess(np.abs(late[-2400:]).max(), 1e-4 * np.abs(late).max())
        self.assertLess(np.abs(self.render(first, "--duration", 5)[len(late) + 2400:]).max(), 1e-9)

    def test_bad_rooms_get_clear_errors(self):
        def scene(source=None, **room):
            keys = {key: value for key, value in {**ROOM, **room}.items() if value is not None}
            return {"output": {"duration": 4}, "room": keys, "listener": EAR, "sources": [{"name": "a", "sound": IMPULSE, "position": [1, 1, 1], **(source or {})}]}

        self.assert_refused(scene(max=[6, 0, 4]), "no volume: in Y")
        self.assert_refused(scene(absorption=1.2), "room.absorption: 1.2 is out of range")
        self.assert_refused(scene(absorption={"default": [0.1, 0.2]}), "six numbers")
        self.assert_refused(scene(absorption={"floor": "carpet"}), "`left` has no absorption")
        self.assert_refused(scene(absorption="carpt"), "did you mean `carpet`")
        self.assert_refused(scene(absorption=0), "longer than the limit")
        self.assert_refused(scene(rt60=1), "either")
        self.assert_refused(scene(absorption=None, rt60=0.01), "cannot be reached: the room is too large", "the nearest is")
        self.assert_refused({**scene(absorption=None, rt60=[9] * 6), "world": {"air": {}}}, "at 4000 Hz: the air alone")
        self.assert_refused(scene(order=21), "from 0 to 20")
        self.assertIn("turn it on", self.messages(scene({"distance_delay": False})))
        self.assert_refused({**scene(), "ground": {"absorption": 0}}, "either `room` or `ground`")
        self.assert_refused({**scene(order=20), "sources": [{"sound": IMPULSE}] * 30}, "345630 paths, and the limit is 250000")
        self.assert_refused({**scene(), "output": {"layout": {"microphones": [{}] * 65}}}, "1 to 64")

        leaving = {"keys": [[0, [1, 1, 1]], [4, [9, 1, 1]]]}
        self.assert_refused(scene({"position": leaving}), "`a` is outside the room, past its `right`, at 2.500 s")
        self.assertEqual(self.messages(scene({"position": leaving, "stop": 2})), "")
        self.assert_refused({**scene(), "events": [{"at": 3, "listener": True, "set": {"position": [1, 4, 1]}}]}, "the listener", "`ceiling`, at 3.000 s")
        turning = {"position": [0.5, 1, 2], "orientation": {"yaw": {"keys": [[0, 0], [3, 90]]}}}
        self.assert_refused({**scene(), "listener": turning, "output": {"duration": 4, "layout": {"microphones": [{}, {"position": [0, 0, -1]}]}}},
                            "microphone 1 is outside the room, past its `left`, at 1.000 s")
        self.assert_refused({"ground": {"height": 1, "absorption": 0}, "listener": EAR, "sources": [{"sound": IMPULSE}]}, "under the ground at 0.000 s")
        self.assertIn("jumps", self.messages({**scene({"looping": True}), "events": [{"at": 1, "source": "a", "set": {"position": [2, 1, 1]}}]}))


if __name__ == "__main__":
    unittest.main()
