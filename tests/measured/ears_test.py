"""`exact` and `ambisonic` binaural, against the SOFA file's own responses."""

import unittest

import kemar
from kemar import DIRECTIONS, RESPONSES, direction_of
from rendering import IMPULSE, Case, figure, np, null_db, power_db, worst_out_of_band_db

CENTRES = 1000 * 2 ** (np.arange(-7, 13) / 3)


def bands_db(responses, rate):
    hertz = np.fft.rfftfreq(4096, 1 / rate)
    return power_db(np.abs(np.fft.rfft(responses, 4096)) ** 2 @ (np.abs(np.log2(np.maximum(hertz, 1)[:, None] / CENTRES)) < 1 / 6))


def interaural_delays(responses, rate):
    """In frames, by the peak of the ears' correlation below 1.5 kHz."""
    left, right = np.fft.rfft(responses, 2048).swapaxes(0, 1)
    correlation = np.fft.irfft(left * right.conj() * (np.fft.rfftfreq(2048, 1 / rate) < 1500), 8 * 2048)
    return (correlation.argmax(1) / 8 + 1024) % 2048 - 1024


class Ears(Case):
    def responses(self, method, directions, rate=kemar.RATE):
        """By direction and ear. Their starts fall anywhere in a tick."""
        span = rate // 50 + 1
        sources = [{"position": list(direction), "start": {"frame": i * span}} for i, direction in enumerate(directions)]
        output = {"layout": "binaural", "binaural": method, "rate": rate, "duration": {"frame": len(sources) * span}}
        heard = self.render({"output": output, "world": {"distance_model": "none"}, "defaults": {"sound": IMPULSE}, "sources": sources})
        return heard.reshape(-1, span, 2).swapaxes(1, 2)

    def circling(self, method, elevation=0):
        position = {"azimuth": {"keys": [[0, 0], [4, 720]]}, "elevation": elevation}
        return self.render({"output": {"layout": "binaural", "binaural": method, "duration": 2.4},
                            "sources": [{"sound": {"signal": "sine", "frequency": 1000}, "looping": True, "position": position}]})[4800:]

    def test_exact_plays_the_files_own_responses(self):
        heard = self.responses("exact", DIRECTIONS)
        expected = np.pad(RESPONSES, [(0, 0), (0, 0), (0, heard.shape[2] - 512)])
        self.assertLess(figure("exact, worst null, dB", max(map(null_db, heard.reshape(1420, -1), expected.reshape(1420, -1)))), -100)

    def test_exact_keeps_the_frequency_response_at_other_rates(self):
        hertz = np.geomspace(20, 16000, 300)
        level = lambda responses, rate: power_db(np.abs(responses @ np.exp(-2j * np.pi * np.outer(np.arange(responses.shape[2]), hertz) / rate)) ** 2)
        for rate in [48000, 96000]:
            error = np.abs(level(self.responses("exact", DIRECTIONS, rate), rate) - level(RESPONSES, kemar.RATE))
            self.assertLess(figure(f"exact at {rate} Hz, dB", error.max()), 0.1)

    def test_exact_has_no_dip_between_directions(self):
        random = np.random.default_rng(1)
        between = direction_of(random.uniform(0, 360, 4000), np.degrees(np.arcsin(random.uniform(-0.64, 1, 4000))))
        neighbours = np.argsort(-DIRECTIONS @ DIRECTIONS.T, 1)[:, 1:3]
        halves = (DIRECTIONS[:, None] + DIRECTIONS[neighbours]).reshape(-1, 3)
        levels = bands_db(RESPONSES, kemar.RATE)
        for directions, count in [(halves, 2), (between, 5)]:
            nearest = np.argsort(-directions @ DIRECTIONS.T, 1)[:, :count]
            dips = levels[nearest].min(1) - bands_db(self.responses("exact", directions), kemar.RATE)
            self.assertLess(figure("exact, deepest dip, dB", dips.max()), 1.5)

    def test_a_circling_tone_stays_clean(self):
        for method in ["exact", "ambisonic"]:
            worst = max(worst_out_of_band_db(ear, 800, 1200) for elevation in [0, 25] for ear in self.circling(method, elevation).T)
            self.assertLess(figure(f"{method}, circling, dB", worst), -80)

    def test_ambisonic_keeps_levels_and_delays(self):
        heard = self.responses("ambisonic", DIRECTIONS)
        errors = np.sqrt(np.mean((bands_db(heard, kemar.RATE) - bands_db(RESPONSES, kemar.RATE)) ** 2, (0, 1)))
        self.assertLess(figure("ambisonic, RMS error by band, dB", errors).max(), 2)
        delays = interaural_delays(heard, kemar.RATE) - interaural_delays(RESPONSES, kemar.RATE)
        self.assertLess(figure("ambisonic, delay error, frames", np.abs(delays).max()), 2)

    def test_the_same_bits_everywhere(self):
        sources = [{"sound": {"signal": "noise", "seed": i, "duration": 0.03 + i / 200}, "start": [i / 300, 0.1 + i / 700], "stop": 0.15, "sends": [{"effect": "hall"}] * (i % 2),
                    "position": {"keys": [[0, [i - 9, 0.01 * i, -0.1]], [0.2, [3 - i, i % 3 - 1, 0.1]]]}} for i in range(20)]
        for method in ["exact", "ambisonic"]:
            self.assert_same_bits_everywhere({"output": {"layout": "binaural", "binaural": method, "duration": 0.2},
                                              "effects": {"hall": {"type": "reverb"}}, "sources": sources})


if __name__ == "__main__":
    unittest.main()
