"""Image sources, walls, air and microphones, against sums and formulas."""

import unittest

from images import MATERIALS, OCTAVES, WALLS, air_db_a_meter, emission, images
from rendering import IMPULSE, RATE, SPEED, Case, figure, np, null_db, power_db, response_at, worst_out_of_band_db

LOW, HIGH = np.array([-1, 0, 2]), np.array([5, 3, 6])
ABSORPTION = [0.1, 0.2, 0.3, 0.4, 0.5, 0.15]
ROOM = {"min": LOW, "max": HIGH, "absorption": dict(zip(WALLS, ABSORPTION)), "tail": False}
TONE = {"sound": {"signal": "sine", "frequency": 1000}, "looping": True}
FRAMES = np.arange(RATE // 5, RATE, 37)
SECONDS = FRAMES / RATE


def line(start, velocity=(0, 0, 0)):
    """A path as a formula, and as a track."""
    start, velocity = np.array(start, float), np.array(velocity, float)
    return (lambda t: start + np.outer(t, velocity)), {"keys": [[0, start], [2, start + 2 * velocity]]}


def image_sum(source, ear, mirrors, gain_of=lambda way, flip: 1):
    total = 0
    for flip, shift, gain in mirrors:
        left, way = emission(lambda t, flip=flip, shift=shift: source(t) * flip + shift, ear, SECONDS)
        distance = np.linalg.norm(way, axis=1)
        total += gain * gain_of(way / distance[:, None], flip) * np.sin(2 * np.pi * 1000 * left) / np.maximum(distance, 1)
    return total


class Images(Case):
    def heard(self, source, listener, layout="mono", space=None, **attributes):
        return self.render({"output": {"layout": layout, "duration": 1}, **(space or {"room": ROOM}), "listener": listener,
                            "sources": [{**TONE, "position": source, **attributes}]})[FRAMES]

    def test_a_moving_tone_nulls_against_the_image_sum(self):
        walker, ear = line([0, 1.6, 2.5], [1.1, 0.1, 0.9]), line([4.5, 1.2, 5], [-0.6, 0.3, -1.2])
        nulls = [null_db(self.heard(source[1], {"position": listener[1]})[:, 0],
                         image_sum(source[0], listener[0](SECONDS), images(LOW, HIGH, ABSORPTION, 3)))
                 for source, listener in [(walker, line([4, 1, 5])), (line([0, 2, 3]), ear), (walker, ear)]]
        self.assert_published_db("source, listener or both moving", max(figure("each", nulls)), -122)

    def test_order_12_has_all_its_images(self):
        source, ear = line([0, 1.6, 2.5], [1.1, 0.1, 0.9]), line([4, 1, 5])
        got = self.heard(source[1], {"position": ear[1]}, space={"room": {**ROOM, "order": 12}})[:, 0]
        expected = image_sum(source[0], ear[0](SECONDS), images(LOW, HIGH, ABSORPTION, 12))
        self.assertLess(figure("order 12", null_db(got[100:], expected[100:])), -110)

    def test_each_microphone_of_a_turning_array_nulls(self):
        source, ear = line([0, 1.6, 2.5], [1.1, 0.1, 0.9]), line([4.3, 1.2, 5], [-0.6, 0.3, -1.2])
        patterns = {"omni": 1, "cardioid": 0.5, "supercardioid": (3 ** 0.5 - 1) / 2, "hypercardioid": 0.25, "figure8": 0, 0.7: 0.7}
        random = np.random.default_rng(1)
        array = [{"position": random.uniform(-0.25, 0.25, 3), "direction": random.normal(size=3), "pattern": name} for name in patterns]
        got = self.heard(source[1], {"position": ear[1], "orientation": {"yaw": {"keys": [[0, 0], [2, 240]]}}}, {"microphones": array})
        cos, sin = np.cos(np.radians(120 * SECONDS)), np.sin(np.radians(120 * SECONDS))

        def turned(v):
            return np.stack([v[0] * cos + v[2] * sin, v[1] + 0 * cos, v[2] * cos - v[0] * sin], 1)

        nulls = []
        for channel, microphone in enumerate(array):
            axis, a = turned(microphone["direction"] / np.linalg.norm(microphone["direction"])), patterns[microphone["pattern"]]
            nulls.append(null_db(got[:, channel], image_sum(
                source[0], ear[0](SECONDS) + turned(microphone["position"]), images(LOW, HIGH, ABSORPTION, 3),
                lambda way, _, a=a, axis=axis: a + (1 - a) * np.sum(way * axis, 1))))
        self.assert_published_db("a turning array", max(figure("each", nulls)), -122)

    def test_a_fly_by_over_a_ground_nulls(self):
        source, ear = line([-15, 2, -5], [30, 0, 0]), line([0, 1.7, 0])
        got = self.heard(source[1], {"position": ear[1]}, space={"ground": {"height": 0.25, "absorption": 0.19}})[:, 0]
        mirrors = [(1, 0, 1), (np.array([1, -1, 1]), np.array([0, 0.5, 0]), 0.9)]
        self.assert_published_db("over a ground", null_db(got, image_sum(source[0], ear[0](SECONDS), mirrors)), -122)

    def test_cones_are_mirrored(self):
        source, ear, axis = line([0, 2, 3]), line([4, 1, 5]), np.array([0.6, 0.48, -0.64])

        def cone(way, flip):
            aperture = 2 * np.degrees(np.arccos(-way @ (axis * flip)))
            return np.interp(aperture, [40, 300], [1, 0.1])

        got = self.heard(source[1], {"position": ear[1]}, direction=axis, cone_inner_angle=40, cone_outer_angle=300, cone_outer_gain=0.1)
        self.assertLess(null_db(got[:, 0], image_sum(source[0], ear[0](SECONDS), images(LOW, HIGH, ABSORPTION, 3), cone)), -110)


class Walls(Case):
    def bounce(self, absorption, rate=RATE):
        """The response of one bounce, from its arrival on, with the distance taken out."""
        heard = self.render({"output": {"layout": "mono", "rate": rate, "duration": 0.2}, "ground": {"absorption": absorption},
                             "world": {"distance_model": "none", "speed_of_sound": rate / 100}, "listener": {"position": [0, 1, 0]},
                             "sources": [{"sound": IMPULSE, "position": [0, 2, 0]}]}, "--only", "early")[:, 0]
        self.assertLess(np.abs(heard[:300]).max(), 1e-5)
        return heard[300:]

    def test_each_material_has_its_gains_and_no_latency(self):
        worst = 0
        for name, percents in MATERIALS.items():
            for rate in [16000, RATE]:
                response = self.bounce(name, rate)
                self.assertEqual(np.argmax(np.abs(response)) < rate / 4000, True, name)
                levels = power_db(np.abs(response_at(response, OCTAVES, rate)) ** 2)
                worst = max(worst, np.abs(levels - power_db(1 - np.array(percents) / 100)).max())
                self.assertLess(np.abs(np.fft.rfft(response)).max(), 1.01, name)
                self.assertGreater(response.sum(), 0.6, name)  # no high-pass, and no change of sign
        self.assertLess(figure("a bounce, dB", worst), 0.01)

    def test_steep_steps_hold_or_get_a_warning_and_never_amplify(self):
        for decibels in [[0, -5, 0, -5, 0, -5], [0, -1, -9, -1, 0, 0], [0, -10, -20, -30, -40, -40]]:
            absorption = 1 - 10 ** (np.array(decibels) / 10)
            np.testing.assert_allclose(power_db(np.abs(response_at(self.bounce(absorption), OCTAVES)) ** 2), decibels, atol=0.05)
            self.assertEqual(self.earshot("check", "s.json").stderr, "")
        for absorption in [[0, 1, 0, 1, 0, 1], [1, 1, 1, 1, 1, 0], [0, 1, 1, 1, 1, 1]]:
            self.assertLess(np.abs(np.fft.rfft(self.bounce(absorption))).max(), 1.26, absorption)
            self.assertIn("too steep", self.earshot("check", "s.json").stderr)

    def test_bounces_multiply_also_between_frames(self):
        walls = {"default": 1, "floor": "carpet", "ceiling": "wood"}
        heard = self.render({"output": {"layout": "mono", "duration": 0.5}, "world": {"distance_model": "none"},
                             "room": {"min": [0, 0, 0], "max": [9, 40, 9], "absorption": walls, "tail": False},
                             "listener": {"position": [1, 10.003, 1]}, "sources": [{"sound": IMPULSE, "position": [1, 30, 1]}]})[:, 0]
        arrival = round(60 / SPEED * RATE)  # by the ceiling and then the floor
        levels = power_db(np.abs(response_at(heard[arrival - 100:arrival + 2000], OCTAVES)) ** 2)
        np.testing.assert_allclose(levels, power_db((1 - np.array([MATERIALS["carpet"], MATERIALS["wood"]]) / 100).prod(0)), atol=0.05)


class Air(Case):
    def test_the_formula_here_gives_the_table_of_iso_9613_2(self):
        hertz = 1000 * 10 ** (0.3 * np.arange(-3, 4))
        for celsius, table in [(20, [0.3, 1.1, 2.8, 5.0, 9.0, 22.9, 76.6]), (10, [0.4, 1.0, 1.9, 3.7, 9.7, 32.8, 117])]:
            np.testing.assert_allclose(1000 * air_db_a_meter(hertz, celsius, 70), table, rtol=0.005, atol=0.05)

    def test_air_follows_the_standard(self):
        distances = np.geomspace(1, 2000, 41)
        hertz = 125 * 2 ** (np.arange(22) / 3)
        worst = 0
        for celsius, humidity, pressure, unit in [(20, 50, 101.325, 1), (10, 70, 101.325, 0.3048), (-10, 20, 70, 1), (35, 10, 101.325, 1), (30, 100, 90, 1)]:
            heard = self.render({
                "output": {"layout": "mono", "duration": len(distances) / 20},
                "world": {"distance_model": "none", "meters_per_unit": unit, "air": {"temperature": celsius, "humidity": humidity, "pressure": pressure}},
                "sources": [{"sound": IMPULSE, "start": i / 20, "position": [0, 0, d / unit]} for i, d in enumerate(distances)]})
            losses = -power_db(np.abs(response_at(heard.reshape(len(distances), -1).T, hertz)) ** 2)
            expected = np.outer(air_db_a_meter(hertz, celsius, humidity, pressure), distances)
            worst = max(worst, np.max((np.abs(losses - expected) / np.maximum(0.5, 0.05 * expected))[expected <= 60]))
            self.assertGreater(losses[expected > 60].min(), 57)
        self.assertLess(figure("air, as a share of 0.5 dB or 5%", worst), 0.6)

    def test_a_receding_source_is_clean(self):
        artefacts = []
        for start, hertz in [(2, 1000), (2, 8000), (300, 4000)]:
            heard = self.render({"output": {"layout": "mono", "duration": 5}, "world": {"air": {}, "distance_delay": True, "distance_model": "none"},
                                 "sources": [{"sound": {"signal": "sine", "frequency": hertz}, "looping": True,
                                              "position": {"keys": [[0, [start, 0, 0]], [5, [start + 150, 0, 0]]]}}]})[:, 0]
            shifted = hertz * SPEED / (SPEED + 30)
            artefacts.append(worst_out_of_band_db(heard[round((start / SPEED + 0.05) * RATE):], shifted - 100, shifted + 100))
        self.assert_published_db("receding through air", max(figure("each", artefacts)), -96)

    def test_air_acts_over_an_images_whole_length(self):
        heard = self.render({"output": {"layout": "mono", "duration": 1}, "world": {"air": {}, "distance_model": "none"}, "ground": {"absorption": 0},
                             "listener": {"position": [0, 100, 0]}, "sources": [{"sound": IMPULSE, "position": [0, 101, 0]}]}, "--only", "early")
        np.testing.assert_allclose(-power_db(np.abs(response_at(heard[:, 0], [4000, 8000])) ** 2), 201 * air_db_a_meter([4000, 8000]), rtol=0.03)


class Microphones(Case):
    def arrivals(self, scene):
        """In frames, from the slope of each channel's phase."""
        heard = self.render({**scene, "output": {**scene["output"], "duration": 0.05}})
        turns = np.unwrap(np.angle(response_at(heard, np.arange(1, 400) * 10.0)), axis=0) / (2 * np.pi)
        return -turns[-1] / 3990 * RATE, heard.sum(0)

    def test_arrivals_at_64_microphones(self):
        places = np.random.default_rng(2).uniform(-1, 1, (64, 3))
        source, ear = np.array([3, 1, -4.2]), np.array([0.3, 0, 1])
        for relative in [False, True]:
            got, _ = self.arrivals({"output": {"layout": {"microphones": [{"position": p} for p in places]}},
                                    "listener": {"position": ear, "orientation": {"yaw": 90}},
                                    "sources": [{"sound": IMPULSE, "position": source, "relative": relative}]})
            ears = places if relative else ear + places[:, [2, 1, 0]] * [1, 1, -1]
            error = np.abs(got - np.linalg.norm(source - ears, axis=1) / SPEED * RATE).max()
            self.assertLess(figure("arrivals, frames", error), 0.001)

    def test_presets_are_in_meters(self):
        for layout, apart, gains in [("ortf", 0.17, 0.5 + 0.5 * np.cos(np.radians([35, 145]))), ({"microphones": "ab"}, 0.5, [1, 1])]:
            got, sums = self.arrivals({"output": {"layout": layout}, "sources": [{"sound": IMPULSE, "position": [-300, 0, 0]}],
                                       "world": {"meters_per_unit": 0.01, "speed_of_sound": 100 * SPEED, "distance_model": "none"}})
            self.assertAlmostEqual(got[1] - got[0], apart / SPEED * RATE, delta=0.01)
            np.testing.assert_allclose(sums, gains, atol=1e-4)

    def test_a_step_in_the_orientation_moves_the_arrivals(self):
        heard = self.render({"output": {"layout": "ortf", "duration": 0.5}, "world": {"distance_model": "none"},
                             "sources": [{**TONE, "position": [-3, 0, 0]}], "events": [{"at": 0.1, "listener": True, "set": {"orientation": {"yaw": 90}}}]})
        self.assertLess(null_db(heard[9600:, 0], heard[9600:, 1]), -100)


if __name__ == "__main__":
    unittest.main()
