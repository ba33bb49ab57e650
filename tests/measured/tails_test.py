"""A room's late tail, against all its images summed as energy, and against the diffuse field."""

import re
import unittest

from decays import (
    SPEED,
    assert_diffuse_between_ears,
    coherence,
    decay_time,
    errors,
    image_energies,
    in_milliseconds,
    measures,
)
from images import OCTAVES, WALLS, air_db_a_meter
from rendering import IMPULSE, RATE, Case, figure, np, power_db

# The size, the absorption of the walls, and seconds to measure; then T20, T30 and EDT over six other places.
ROOMS = [([6, 3, 4], [0.2] * 6, 1.2, [0.57, 0.61, 0.51]),
         ([20, 3, 4], [0.1] * 6, 6.5, [2.76, 3.52, 1.60]),
         ([6, 3, 4], [0.05, 0.05, 0.7, 0.7, 0.05, 0.05], 4.5, [2.13, 2.42, 1.23])]


def places(size, seed=7):
    return np.random.default_rng(seed).uniform(0.5, np.array(size) - 0.5, (6, 2, 3))


class Tails(Case):
    def response(self, room, source, ear, *arguments, layout="mono", world=None, **attributes):
        """From half a millisecond before the direct sound, as its sinc begins before it."""
        heard = self.render({"output": {"layout": layout}, "world": {"speed_of_sound": SPEED, **(world or {})}, "room": {"min": [0, 0, 0], **room},
                             "listener": {"position": ear}, "sources": [{"sound": IMPULSE, "position": source, **attributes}]}, *arguments)
        return heard[max(0, int(np.linalg.norm(np.subtract(source, ear)) / SPEED * RATE) - 24):]

    def mean_t30(self, room, octaves, **options):
        responses = [self.response(room, *pair, **options)[:, 0] for pair in places(room["max"])]
        return np.array([np.mean([decay_time(in_milliseconds(r, octave), -5, -35) for r in responses]) for octave in octaves])

    def test_three_rooms_decay_as_all_their_images_do(self):
        worst = np.zeros(5)
        for size, absorption, seconds, table in ROOMS:
            expected = np.mean([measures(image_energies(size, absorption, *pair, seconds)) for pair in places(size)], 0)
            for order in [1, 3, 6]:
                room = {"max": size, "absorption": dict(zip(WALLS, absorption)), "order": order}
                got = np.mean([measures(in_milliseconds(self.response(room, *pair)[:, 0])) for pair in places(size)], 0)
                figure(f"{size} at order {order}", got)
                worst = np.maximum(worst, errors(got, expected))
                np.testing.assert_array_less(errors(got, np.array(table)), [5, 5, 10])
        np.testing.assert_array_less(figure("T20, T30, EDT in %; C50, energy in dB", worst), [5, 5, 10, 1, 1])

    def test_an_rt60_is_met(self):
        worst = np.zeros(2)
        for size, rt60 in [([6, 3, 4], 0.2), ([6, 3, 4], 0.5), ([6, 3, 4], 4), ([12, 4, 9], 0.3), ([20, 8, 14], 1.8)]:
            off = np.abs(self.mean_t30({"max": size, "rt60": rt60}, [None, 500, 1000, 2000, 4000, 8000]) / rt60 - 1)
            worst = np.maximum(worst, [off[0], off[1:].max()])
        np.testing.assert_array_less(figure("rt60 in %: broadband, by octave", 100 * worst), [5, 10])

    def test_an_rt60_is_met_by_octave_and_with_air_and_scattering(self):
        wanted = np.array([1.4, 1.2, 1, 0.9, 0.7, 0.45])
        room = {"max": [7, 3, 5], "scattering": 0.1}
        got = self.mean_t30({**room, "rt60": wanted}, OCTAVES[2:], world={"air": {}})
        self.assertLess(figure("six values, %", 100 * np.abs(got / wanted[2:] - 1).max()), 10)
        self.assertAlmostEqual(self.mean_t30({**room, "rt60": 0.8}, [None], world={"air": {}})[0], 0.8, delta=0.04)

    def test_check_prints_the_t30_that_is_rendered(self):
        room = {"max": [7, 3, 5], "absorption": {"default": "plasterboard", "floor": "carpet", "back": "curtain"}, "scattering": 0.2}
        got = self.mean_t30(room, OCTAVES[1:])
        printed = [float(t) for t in re.findall(r"Hz ([\d.]+)", self.earshot("check", "s.json").stdout.decode())]
        np.testing.assert_allclose(got, printed[1:], rtol=0.1)

    def test_scattering_leads_to_eyring(self):
        for (size, absorption, _, table), eyring in zip(ROOMS, [0.48, 1.21, 0.26]):
            times = [self.mean_t30({"max": size, "absorption": dict(zip(WALLS, absorption)), "order": 1, "scattering": s}, [None])[0] for s in [0.05, 1]]
            self.assertAlmostEqual(times[1] / eyring, 1, delta=0.05)
            self.assertTrue(times[1] < times[0] < table[1])

    def test_air_absorbs_in_the_tail(self):
        room, pair = {"max": [6, 3, 4], "absorption": 0.05}, places([6, 3, 4])[0]
        dry, damped = (self.response(room, *pair, world=world)[RATE // 2 - 1024:RATE // 2 + 1024, 0] for world in [{}, {"air": {}}])
        for hertz in [2000, 4000, 8000]:
            bins = slice(round(hertz / RATE * 2048) - 4, round(hertz / RATE * 2048) + 5)
            before, after = (np.sum(np.abs(np.fft.rfft(x * np.hanning(2048))[bins]) ** 2) for x in [dry, damped])
            self.assertAlmostEqual(power_db(before / after), air_db_a_meter(hertz) * (SPEED / 2 + np.linalg.norm(pair[0] - pair[1])), delta=1)

    def test_the_tail_follows_the_distance_model_the_gains_and_the_cone(self):
        size, absorption = [6, 3, 4], [0.3] * 6
        for attributes, gain_at in [
                ({"reference_distance": 0.5, "gain": 0.3}, lambda d: 0.15 / d),
                ({"rolloff_factor": 0.2}, lambda d: 1 / (0.8 + 0.2 * np.maximum(d, 1))),
                ({"distance_model": "none"}, np.ones_like),
                ({"distance_model": "linear_clamped", "max_distance": 60}, lambda d: np.clip((60 - d) / 59, 0, 1))]:
            room = {"max": size, "absorption": 0.3, "order": 1}
            got = np.mean([measures(in_milliseconds(self.response(room, *pair, **attributes)[:, 0])) for pair in places(size)], 0)
            expected = np.mean([measures(image_energies(size, absorption, *pair, 1, gain_at)) for pair in places(size)], 0)
            np.testing.assert_array_less(errors(got, expected), [5, 5, 10, 1, 1], attributes)
        omni, half = (self.response(room, *places(size)[0], "--only", "late", **cone) for cone in [
            {}, {"direction": [1, 0, 0], "cone_inner_angle": 180, "cone_outer_angle": 180}])
        self.assertAlmostEqual(np.sum(half ** 2) / np.sum(omni ** 2), 0.5, delta=1e-4)

    def test_in_a_cube_the_tail_is_diffuse(self):
        def tail(layout, seed=0):
            return self.response({"max": [5, 5, 5], "absorption": 0.15, "seed": seed}, [1, 2, 1], [3, 2.5, 3], "--only", "late", layout=layout)

        worst = 0
        for seed, apart in enumerate([0.05, 0.1, 0.2, 0.5]):
            left, right = np.fft.rfft(tail({"microphones": [{"position": [0, 0, 0]}, {"position": [apart, 0, 0]}]}, seed), 1 << 17, axis=0).T
            hertz = np.fft.rfftfreq(1 << 17, 1 / RATE)
            for center in 1000 * 2 ** (np.arange(-9, 13) / 3):
                band = np.abs(np.log2(hertz / center + 1e-9)) < 1 / 6
                got = coherence(left[band], right[band])
                worst = max(worst, abs(got - np.sinc(2 * hertz[band] * apart / SPEED).mean()))
        self.assertLess(figure("coherence", worst), 0.1)

        field, mono = tail("ambix3"), np.sum(tail("mono") ** 2)
        n3d = field * np.sqrt(2 * np.floor(np.sqrt(np.arange(16))) + 1)
        self.assertLess(figure("N3D channels, dB", np.ptp(power_db(np.sum(n3d ** 2, 0)))), 0.2)
        self.assertLess(np.abs(np.corrcoef(field.T) - np.eye(16)).max(), 0.05)
        # Panning keeps a source's power, and a cardioid takes a third of a diffuse field's.
        for layout, power in [("ambix3", 4), ("stereo", 1), ("5.1", 1), ("7.1.4", 1), ("ortf", 2 / 3)]:
            self.assertAlmostEqual(power_db(np.sum(tail(layout) ** 2) / mono / power), 0, delta=0.2, msg=layout)
        self.assertEqual(np.abs(tail("5.1")[:, 3]).max(), 0)

    def test_a_binaural_tail_is_like_the_images_that_it_stands_for(self):
        room, pair = {"max": [5.1, 4.3, 6.2], "absorption": 0.4}, ([1, 2, 1], [3, 2.5, 3.7])
        noise, few, many = (self.response({**room, "order": order}, *pair, "--only", part, "--duration", 0.5, layout="binaural")
                            for order, part in [(2, "late"), (2, "early"), (10, "early")])
        for octave in [1000, 2000, 4000, 8000]:
            got, expected = (sum(in_milliseconds(ear, octave).sum() for ear in ears.T) for ears in [noise, many - few])
            self.assertAlmostEqual(power_db(got / expected), 0, delta=1.5)
        assert_diffuse_between_ears(self, noise)

    def test_the_tail_never_comes_before_the_direct_sound(self):
        layout = {"microphones": [{"position": [-2, 0, 0]}, {"position": [2, 0, 0]}]}
        for x in [0.2, 10, 19.8]:
            scene = {"output": {"layout": layout, "duration": 0.2}, "room": {"min": [0, 0, 0], "max": [20, 3, 4], "absorption": 0.3, "order": 0},
                     "listener": {"position": [3, 1, 1]}, "sources": [{"sound": IMPULSE, "position": [x, 1, 1]}]}
            late, direct = (np.abs(self.render(scene, "--only", part)) for part in ["late", "direct"])
            onset = direct.argmax(0).max() - 16  # of the sinc that carries the impulse
            self.assertLess(late[:onset].max(), 1e-6 * late.max())


if __name__ == "__main__":
    unittest.main()
