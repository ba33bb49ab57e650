"""How a source's cone and the listener's gain reach a room's tail, and the warnings about a room's levels."""

import unittest

from rendering import IMPULSE, RATE, Case, figure, np, null_db, power_db

NOISE = {"signal": "noise", "amplitude": 0.1}


def scene(source=None, duration=0.4, listener=None, events=(), **room):
    return {"output": {"layout": "mono", "duration": duration},
            "room": {"min": [0, 0, 0], "max": [5, 3, 4], "absorption": 0.25, "order": 1, **room},
            "listener": {"position": [4, 1.5, 2], **(listener or {})}, "events": list(events),
            "sources": [{"name": "a", "sound": IMPULSE, "position": [1, 1.5, 2], **(source or {})}]}


def cone(inner, outer, gain, gain_hf, towards=1):
    return {"direction": [towards, 0, 0], "cone_inner_angle": inner, "cone_outer_angle": outer,
            "cone_outer_gain": gain, "cone_outer_gain_hf": gain_hf}


class Tails(Case):
    def tail(self, *arguments, **keys):
        return self.render(scene(*arguments, **keys), "--only", "late")[:, 0]

    def test_the_tail_has_the_mean_tone_of_a_cone_wherever_it_faces(self):
        for method in ["shared", "traced"]:
            with self.subTest(method):
                self.assert_tail_has_mean_tone(method)

    def assert_tail_has_mean_tone(self, method):
        def spectrum(source):
            return np.abs(np.fft.rfft(self.tail(source, duration=0.8, tail=method))) ** 2

        plain = spectrum({})
        hertz = np.fft.rfftfreq(2 * len(plain) - 2, 1 / RATE)
        # The mean over the sphere of the power that EFX's shelf passes, by the cookbook's formula.
        apertures = 2 * np.degrees(np.arccos(np.linspace(-1, 1, 2001)))
        worst = 0
        for inner, outer, gain, gain_hf, own in [(90, 180, 1, 0.25, 1), (30, 300, 0.5, 0.1, 1), (60, 60, 1, 0, 1),
                                                 (120, 240, 0.7, 0.5, 0.5)]:
            outward = np.clip((apertures - inner) / max(outer - inner, 1e-9), 0, 1)
            shelves = np.maximum(own * (1 + outward * (gain_hf - 1)), 1e-3) ** 2
            facing, away = (spectrum({**cone(inner, outer, gain, gain_hf, towards), "filter": {"gain_hf": own}})
                            for towards in (1, -1))
            np.testing.assert_allclose(facing, away, rtol=1e-3, atol=1e-12)
            for centre in (250, 1000, 2500, 5000, 8000, 14000):
                w4 = (np.tan(np.pi * centre / RATE) / np.tan(np.pi * 5000 / RATE)) ** 4
                expected = np.mean((1 + outward * (gain - 1)) ** 2 * (1 + shelves * w4) / (1 + w4 / shelves))
                band = abs(hertz / centre - 1) < 0.03
                worst = max(worst, abs(power_db(facing[band].sum() / plain[band].sum() / expected)))
        self.assertLess(figure(f"a cone's tone in a {method} tail, worst error in dB", worst), 0.3)

    def test_a_cone_that_gains_its_tone_in_mid_sound_has_the_same_bits_everywhere(self):
        dulling = {"keys": [[0.05, 1], [0.1, 0.2]]}
        turning = scene({"sound": NOISE, **cone(90, 180, 1, dulling, -1), "filter": {"gain_lf": 0.5}}, duration=0.15)
        self.assert_same_bits_everywhere({**turning, "world": {"air": {}}})

    def test_the_listeners_gain_acts_on_the_tail_at_once(self):
        noise = {"sound": NOISE, "looping": True}
        steady = self.tail(noise)
        mute = [{"at": 0.2, "listener": True, "set": {"gain": 0}}]
        muted = self.render(scene(noise, events=mute))[:, 0]
        self.assertGreater(np.abs(muted[RATE // 10:RATE // 5]).max(), 0.01)
        self.assertEqual(np.abs(muted[RATE // 5 + 128:]).max(), 0)

        # What was sent while the gain was 0 is heard once it rises.
        fade = {"gain": {"keys": [[0.1, 0], [0.3, 0.5]]}}
        gains = np.interp(np.arange(len(steady)) / RATE, [0.1, 0.3], [0, 0.5])
        self.assertLess(null_db(self.tail(noise, listener=fade), steady * gains), -90)
        self.assert_same_bits_everywhere(scene(noise, duration=0.25, listener=fade, events=mute))

    def test_a_gain_that_is_set_before_any_sound_is_a_constant_gain(self):
        late = {"start": 0.1}
        self.assertTrue(np.array_equal(self.tail(late, listener={"gain": 0.3}),
                                       self.tail(late, events=[{"at": 0.05, "listener": True, "set": {"gain": 0.3}}])))


class Warnings(Case):
    def test_a_near_source_is_told_how_to_lift_the_clamp(self):
        advice = {"distance_model": "inverse", "max_gain": 10}
        for distance in (1, 0.5, 0.25):
            near = {"position": [4 - distance, 1.5, 2], "sound": {"signal": "constant"}}
            self.assertRegex(self.messages(scene(near)), 'clamped.*"distance_model": "inverse" and "max_gain": 10')
            self.assertEqual(self.messages(scene({**near, **advice})), "")
            direct = self.render(scene({**near, **advice}, duration=0.02), "--only", "direct")
            self.assertAlmostEqual(direct[-1, 0], 1 / distance, places=4)
        self.assertIn("clamped", self.messages(scene({**near, "distance_model": "inverse"})))
        self.assertIn("clamped", self.messages(scene({**near, "max_gain": 10})))
        self.assertEqual(self.messages(scene({**near, "distance_model": "inverse_clamped"})), "")
        self.assertEqual(self.messages(scene({**near, "reference_distance": 0.1})), "")
        self.assertEqual(self.messages(scene({"position": [2.9, 1.5, 2]})), "")

    def test_the_clamp_is_looked_for_along_paths_and_at_microphones(self):
        walk = {"position": {"keys": [[0, [1, 1.5, 2]], [0.4, [3.5, 1.5, 2]]]}}
        self.assertIn("from the listener at 0.3", self.messages(scene({**walk, "sound": NOISE})))
        self.assertEqual(self.messages(scene(walk)), "")  # the impulse is over by then
        boom = scene()
        boom["output"]["layout"] = {"microphones": [{}, {"position": [-2.5, 0, 0]}]}
        self.assertIn("from a microphone", self.messages(boom))
        ground = {"ground": {"absorption": 0.2}, "sources": [{"sound": IMPULSE, "position": [0, 0.5, 0]}]}
        self.assertIn("clamped", self.messages(ground))

    def test_a_jump_gets_a_warning_only_if_a_sound_plays_through_it(self):
        short = {"sound": {**NOISE, "duration": 0.1}}
        for jumper in ({"source": "a"}, {"listener": True}):
            jump = {"at": 0.2, **jumper, "set": {"position": [2.5, 2.8, 0.5]}}
            for source, command, warns in [
                    ({**short, "start": [0, 0.3]}, None, False), ({**short, "start": 0.15}, None, True),
                    ({**short, "pitch": 0.4}, None, True), ({**short, "looping": True}, None, True),
                    ({"sound": NOISE, "start": [0, 0.2]}, None, False),
                    ({"sound": NOISE, "start": [0, 0.3]}, None, True),
                    ({"sound": NOISE}, "play", False), ({"sound": NOISE}, "pause", False)]:
                events = [jump, {"at": 0.2, "source": "a", "do": command}] if command else [jump]
                with self.subTest(jumper=jumper, source=source, command=command):
                    self.assertEqual("jumps at 0.200 s" in self.messages(scene(source, events=events)), warns)
        steps = {"keys": [[0, [1, 1, 1]], [0.10001, [2, 1, 1]], [0.20001, [1, 2, 1]]], "interpolation": "step"}
        self.assertEqual(self.messages(scene({"sound": NOISE, "position": steps, "start": [0, 0.10001, 0.20001]})), "")

    def test_a_pause_at_a_jump_gets_a_warning_if_the_sound_resumes(self):
        jump = {"at": 0.2, "source": "a", "set": {"position": [2.5, 2.8, 0.5]}}
        for paused, warns in [(0.2, True), (0.1, False)]:
            events = [jump, {"at": paused, "source": "a", "do": "pause"}, {"at": 0.3, "source": "a", "do": "play"}]
            self.assertEqual("jumps at 0.200 s" in self.messages(scene({"sound": NOISE}, events=events)), warns)

    def test_each_scene_with_several_paths_warns_of_jumps_and_teleports(self):
        """With the advice followed, the sound is that of a source that had always been at the new place."""
        def moved(seconds, **source):
            return {"sound": NOISE, "position": {"keys": [[0.1 - seconds, [-4, 2, -2]], [0.1, [4, 2, -2]]]}, **source}

        spaced = {"output": {"layout": "ab", "duration": 0.3}}
        ground = {"output": {"layout": "mono", "duration": 0.3}, "ground": {"height": -1, "absorption": 0.2}}
        for site, paths in [(spaced, "between the microphones"), (ground, "of its reflections")]:
            still = self.render({**site, "sources": [{"sound": NOISE, "position": [4, 2, -2], "start": 0.1}]})
            for seconds, cause in [(0, "jumps at 0.100 s"), (0.005, "outruns sound until 0.10")]:
                with self.subTest(paths=paths, seconds=seconds):
                    self.assertRegex(self.messages({**site, "sources": [moved(seconds)]}), f"{cause}.*{paths}")
                    restarted = {**site, "sources": [moved(seconds, start=[0, 0.1])]}
                    self.assertEqual(self.messages(restarted), "")
                    np.testing.assert_allclose(self.render(restarted)[7200:], still[7200:], atol=1e-4)
            self.assertEqual(self.messages({**site, "sources": [moved(0.05)]}), "")
        coincident = {"output": {"layout": {"microphones": [{}, {"pattern": "cardioid"}]}, "duration": 0.3}}
        self.assertEqual(self.messages({**coincident, "sources": [moved(0)]}), "")


if __name__ == "__main__":
    unittest.main()
