"""A traced tail's noise: how it differs between sources and places, its directions, and its coherence between channels."""

import unittest

from decays import assert_diffuse_between_ears, coherence, in_milliseconds
from images import images
from rendering import IMPULSE, RATE, SPEED, Case, figure, np, power_db, worst_out_of_band_db

ROOM = {"min": [0, 0, 0], "max": [6, 3, 4], "absorption": 0.25, "scattering": 0.1, "tail": "traced"}
CUBE = {"max": [5, 5, 5], "absorption": 0.15, "scattering": 0.5}
CORRIDOR = {"max": [20, 2.5, 2], "absorption": 0.4, "scattering": 0, "order": 1}
SOURCE, EAR = [1.3, 1.2, 1.1], [4.4, 1.7, 2.6]


def greatest_correlation(a, b):
    """At any lag."""
    size = 2 * max(len(a), len(b))
    products = np.fft.irfft(np.fft.rfft(a[:, 0], size) * np.fft.rfft(b[:, 0], size).conj())
    return np.abs(products).max() / np.linalg.norm(a) / np.linalg.norm(b)


def walk(start, end, speed=1.4):
    return {"keys": [[0, start], [np.linalg.norm(np.subtract(end, start)) / speed, end]]}


class TracedNoise(Case):
    def tail(self, layout="mono", room=None, listener=None, rate=16000, duration=None, part="late", **source):
        output = {"layout": layout, "rate": rate, **({"duration": duration} if duration else {})}
        return self.render({"output": output, "room": {**ROOM, **(room or {})}, "listener": {"position": EAR, **(listener or {})},
                            "sources": [{"name": "a", "sound": IMPULSE, "position": SOURCE, **source}]}, "--only", part)

    def test_two_sources_two_rooms_and_two_seeds_have_unlike_tails(self):
        first = self.tail()
        for name, other in [("two sources at one place", self.tail(name="b")), ("two sources apart", self.tail(name="b", position=[2, 1.5, 3])),
                            ("two sizes", self.tail(room={"max": [6.1, 3, 4]})), ("two absorptions", self.tail(room={"absorption": 0.26})),
                            ("two seeds", self.tail(room={"seed": 1}))]:
            self.assertLess(figure(name, greatest_correlation(first, other)), 0.15)

    def test_places_a_metre_apart_have_unlike_tails_and_near_places_have_like_ones(self):
        first = self.tail()
        for way in [*np.eye(3), np.ones(3) / 3 ** 0.5]:
            far, near = ([greatest_correlation(first, self.tail(position=SOURCE + meters * way)),
                          greatest_correlation(first, self.tail(listener={"position": EAR - meters * way}))] for meters in [1, 0.02])
            self.assertLess(figure("a metre apart", max(far)), 0.15)
            self.assertGreater(figure("2 cm apart", min(near)), 0.9)

    def test_a_carried_tone_stays_clean(self):
        tone = {"sound": {"signal": "sine", "frequency": 1000, "duration": 1}, "looping": True, "rate": RATE, "duration": 3.2,
                "gain": {"keys": [[0, 0], [0.1, 1]]}}
        across = walk([0.6, 1.2, 0.6], [5.4, 1.6, 1.6])
        turning = {"orientation": {"yaw": {"keys": [[0, 0], [3.2, 180]]}}}
        for name, layout, keys in [("source", "mono", {"position": across}), ("listener", "ab", {"listener": {"position": across}}),
                                   ("turning head", "binaural", {"position": across, "listener": turning})]:
            heard = self.tail(layout, **tone, **keys)[RATE // 2:, 0]
            self.assertLess(figure(f"a tone's tail beyond 200 Hz, moving {name}, dB", worst_out_of_band_db(heard, 800, 1200)), -70)

    def test_a_moving_source_has_the_level_of_still_ones_along_its_way(self):
        noise = {"sound": {"signal": "noise", "duration": 3, "rate": 16000}, "room": {**CORRIDOR, "scattering": 0.3}, "listener": {"position": [1, 1, 1]}}
        moving = self.tail(**noise, position=walk([3, 1.2, 1], [15, 1.2, 1], 4), duration=3)
        for seconds in [0.5, 1.5, 2.7]:
            still = self.tail(**noise, position=[3 + 4 * (seconds - 0.05), 1.2, 1], duration=3)
            heard = slice(int(16000 * (seconds - 0.2)), int(16000 * (seconds + 0.2)))
            self.assertLess(abs(figure("moving against still, dB", power_db(np.sum(moving[heard] ** 2) / np.sum(still[heard] ** 2)))), 1)

    def test_the_tail_comes_from_where_its_images_lie(self):
        source, ear = np.array([3, 1.2, 0.8]), np.array([12, 1.6, 1.3])
        few, many = (np.array([(flip * source + shift - ear) / gain for flip, shift, gain in images([0, 0, 0], CORRIDOR["max"], [0.4] * 6, order)])
                     for order in [1, 14])

        def moments(ways):
            """The energy, and its sums with each coordinate of the direction and with its square."""
            energies = 1 / np.sum(ways ** 2, 1)
            directions = ways * np.sqrt(energies)[:, None]
            return energies @ np.c_[np.ones(len(ways)), directions, directions ** 2]

        expected = moments(many) - moments(few)
        w, left, up, front = np.concatenate([self.tail("ambix1", {**CORRIDOR, "seed": seed}, {"position": ear}, position=source) for seed in range(6)]).T
        axes = np.array([-left, up, -front])
        got = np.r_[axes @ w, np.sum(axes ** 2, 1)] / (w @ w)
        self.assertLess(expected[1] / expected[0], -0.4)
        self.assertLess(figure("mean direction and its squares", np.abs(got - expected[1:] / expected[0]).max()), 0.05)

    def test_a_ringing_tail_stays_in_the_room_as_the_listener_turns(self):
        def shares(yaw):
            _, left, _, front = self.tail("ambix1", CORRIDOR, {"position": [12, 1.6, 1.3], "orientation": {"yaw": yaw}}, position=[3, 1.2, 0.8])[4800:].T
            return left @ left / (left @ left + front @ front)

        # The late sound runs along the corridor, which at first lies from left to right.
        self.assertGreater(shares(0), 0.9)
        self.assertLess(shares({"keys": [[0.15, 0], [0.25, 90]]}), 0.1)

    def test_microphones_have_the_coherence_of_a_diffuse_field(self):
        gaps = [0.05, 0.1, 0.2, 0.5]
        layout = {"microphones": [{"position": [x, 0, 0]} for x in [0, *gaps]]}
        spectra = np.array([np.fft.rfft(self.tail(layout, {**CUBE, "seed": seed}, {"position": [3, 2.5, 3]}), 1 << 15, axis=0) for seed in range(24)])
        hertz = np.fft.rfftfreq(1 << 15, 1 / 16000)
        bands = [np.abs(np.log2(hertz / center + 1e-9)) < 1 / 6 for center in 1000 * 2 ** (np.arange(-9, 9) / 3)]
        worst = max(abs(coherence(spectra[:, band, 0], spectra[:, band, 1 + index]) - np.sinc(2 * hertz[band] * gap / SPEED).mean())
                    for index, gap in enumerate(gaps) for band in bands)
        self.assertLess(figure("coherence against sin(kd) / kd", worst), 0.1)

    def test_every_layout_has_the_power_of_a_diffuse_field(self):
        def tail(layout):
            return self.tail(layout, {**CUBE, "order": 3}, {"position": [2.5, 2.5, 2.5]})

        mono, field = np.sum(tail("mono") ** 2), tail("ambix3")
        n3d = field * np.sqrt(2 * np.floor(np.sqrt(np.arange(16))) + 1)
        self.assertLess(figure("N3D channels, dB", np.ptp(power_db(np.sum(n3d ** 2, 0)))), 1)
        # Panning keeps a source's power, and a cardioid takes a third of a diffuse field's.
        for layout, power in [("stereo", 1), ("quad", 1), ("5.1", 1), ("6.1", 1), ("7.1", 1), ("7.1.4", 1),
                              ("ambix1", 2), ("ambix2", 3), ("ambix3", 4), ("ortf", 2 / 3), ("ab", 2)]:
            self.assertLess(abs(figure(f"{layout}, dB", power_db(np.sum(tail(layout) ** 2) / mono / power))), 0.3)
        self.assertEqual(np.abs(tail("5.1")[:, 3]).max(), 0)

    def test_a_binaural_tail_is_like_the_images_that_it_stands_for(self):
        room = {"max": [5.1, 4.3, 6.2], "absorption": 0.4, "scattering": 0}
        # The images of one place interfere, by a decibel in an octave, so three places are heard in turn.
        noise, few, many = (np.concatenate([self.tail("binaural", {**room, "order": order}, {"position": [3, 2.5, 3.7]}, RATE, 0.3, part, position=place, name=str(place))
                                            for place in [[1, 2, 1], [4.2, 1.1, 1.4], [1.3, 3.4, 5.1]]])
                            for order, part in [(2, "late"), (2, "early"), (10, "early")])
        for octave in [1000, 2000, 4000, 8000]:
            got, expected = (np.array([in_milliseconds(ear, octave).sum() for ear in ears.T]) for ears in [noise, many - few])
            self.assertLess(figure(f"each ear at {octave} Hz, dB", np.abs(power_db(got / expected)).max()), 1.5)
        assert_diffuse_between_ears(self, noise)

    def test_the_tail_never_comes_before_the_direct_sound(self):
        layout = {"microphones": [{"position": [-2, 0, 0]}, {"position": [2, 0, 0]}]}
        for x in [0.2, 10, 19.8]:
            late, direct = (np.abs(self.tail(layout, {**CORRIDOR, "order": 0}, {"position": [3, 1, 1]}, duration=0.2, part=part, position=[x, 1, 1]))
                            for part in ["late", "direct"])
            for channel in range(2):
                self.assertLess(late[:direct[:, channel].argmax(), channel].max(), 1e-5 * late.max())


if __name__ == "__main__":
    unittest.main()
