"""Paths as fast as sound or faster: what is heard left the source one travel time ago, and time runs forwards."""

import unittest

from rendering import RATE, SPEED, Case, np

TONE = {"signal": "sine", "frequency": 1000}


def scene(source, listener=None, duration=3, **more):
    """`source` and `listener` are the keys of their paths."""
    return {"output": {"layout": "mono", "duration": duration, "resampler": "linear"},
            "world": {"distance_delay": True}, "listener": {"position": {"keys": listener or [[0, [0, 0, 0]]]}},
            "sources": [{"sound": TONE, "looping": True, "position": {"keys": source}}], **more}


def place(keys, times):
    return np.stack([np.interp(times, [key[0] for key in keys], [key[1][axis] for key in keys])
                     for axis in range(3)], axis=-1)


def dash(start, end, seconds):
    return [[1, start], [1 + seconds, end]]


class Supersonic(Case):
    def heard(self, source, listener=None):
        """The times, delays and distances at each tick, which must solve the equation of the delay."""
        rows = self.trace(scene(source, listener), "--trace-rate", RATE // 64)
        _, delays, distances = (np.array([float(row[key]) for row in rows]) for key in ("time", "delay", "distance"))
        times = np.round([float(row["time"]) * RATE for row in rows]) / RATE
        ears = place(listener or [[0, [0, 0, 0]]], times)
        self.assertGreater(len(rows), 500)
        np.testing.assert_allclose(delays, distances / SPEED, atol=1e-5)
        # The source moves up to 20 km/s, and the trace rounds the delay.
        np.testing.assert_allclose(distances, np.linalg.norm(place(source, times - delays) - ears, axis=1), atol=0.1)
        return times, delays, distances

    def test_a_jet_that_has_stopped_is_still_heard_receding(self):
        keys = [[0, [-500, 0, -20]], [2, [500, 0, -20]]]
        times, _, distances = self.heard(keys)
        # With x = 500 (e - 1), the root of (t - e) c = hypot(x, 20) on the receding side.
        slow = SPEED / 500
        ahead = SPEED * (times - 1)
        x = (np.sqrt(ahead**2 - (1 - slow**2) * 400) - ahead * slow) / (1 - slow**2)
        np.testing.assert_allclose(distances, np.hypot(x, 20).clip(max=np.hypot(500, 20)), atol=0.01)
        sound = self.render(scene(keys))[:, 0]
        self.assertLess(np.abs(sound[2 * RATE:]).max(), 1.001 / distances[times >= 2][0])

    def test_fly_bys_and_dashes_never_go_back_to_older_sound(self):
        paths = [dash([-reach, 0, -side], [reach, 0, -side], 2 * reach / (mach * SPEED))
                 for mach in (0.8, 1, 1.5, 3) for reach, side in ((100, 5), (200, 40))]
        paths += [dash(start, end, seconds) for seconds in (0.01, 0.1) for start, end in (
            ([5, 0, 0], [150, 0, 0]), ([150, 0, 0], [5, 0, 0]), ([-90, 0, 3], [60, 0, 3]), ([-20, 0, 1], [120, 0, 9]))]
        for keys in paths:
            with self.subTest(keys):
                times, delays, _ = self.heard(keys)
                self.assertGreater(np.diff(times - delays).min(), 0)

    def test_a_listener_may_outrun_the_sound_of_a_moving_source(self):
        for source in [[[0, [0, 0, -10]]], dash([10, 0, -10], [200, 0, -10], 0.4)]:
            with self.subTest(source):
                self.heard(source, dash([0, 0, 0], [-300, 0, 0], 0.5))

    def test_a_start_is_heard_when_the_listener_first_meets_it(self):
        # The listener runs through the sphere of the start, and out of it again, and then waits for it.
        listener = [[0, [-200, 0, 0]], [0.1, [-200, 0, 0]], [0.3, [-60, 0, 0]], [0.4, [600, 0, 0]]]
        click = scene([[0, [0, 0, -2]]], listener, duration=0.5)
        times = np.arange(RATE // 2) / RATE
        meets = np.argmax(np.linalg.norm(place(listener, times) - [0, 0, -2], axis=1) <= SPEED * times)
        self.assertAlmostEqual(np.argmax(np.abs(self.render(click)[:, 0]) > 1e-6), meets, delta=2)

    def test_an_image_has_no_burst(self):
        keys = [[0, [-500, 10, -20]], [2, [500, 10, -20]]]
        ground = scene(keys, [[0, [0, 1, 0]]], ground={"absorption": 0})
        early = self.render(ground, "--only", "early")[:, 0]
        # From 2 s on, the image that is heard is over 200 m away.
        self.assertTrue(1 / 250 < np.abs(early[2 * RATE:]).max() < 1 / 200)

    def test_the_choice_among_solutions_does_not_depend_on_blocks(self):
        teleport = scene([[0.3, [-90, 0, 3]], [0.31, [60, 0, 3]]], duration=0.7)
        self.assert_same_bits_everywhere(teleport)
        teleport["sources"][0].update(looping=False, sound={**TONE, "duration": 0.306})
        traces = [self.trace(teleport, "--trace-rate", 1700, "--block", block) for block in (7, 997, 8192)]
        self.assertTrue(traces[0] == traces[1] == traces[2])


if __name__ == "__main__":
    unittest.main()
