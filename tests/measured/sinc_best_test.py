"""The resampler `sinc_best`, against sines."""

import unittest

from rendering import SPEED, Case, figure, np, null_db, power_db


class SincBest(Case):
    def play(self, hertz, rate, pitch=1, speed=0):
        """Half a second at 48 kHz, and the frequency in it. The source comes nearer at `speed`."""
        source = {"sound": {"signal": "sine", "frequency": hertz, "rate": rate, "duration": pitch + 1}, "pitch": pitch,
                  "position": {"keys": [[0, [100, 0, 0]], [2, [100 - 2 * speed, 0, 0]]]}}
        scene = {"output": {"layout": "mono", "resampler": "sinc_best", "duration": 0.55}, "world": {"distance_model": "none"}, "sources": [source]}
        return self.render(scene)[2400:, 0], hertz * pitch * SPEED / (SPEED - speed)

    def test_it_is_clean_and_flat_to_045_of_the_rate(self):
        sinads, levels = [], []
        for rate, pitch, speed in [(8000, 1, 0), (16000, 1, 0), (16000, 1, 30), (44100, 1, 0), (44100, 1, -30), (44100, 1, 30), (48000, 1, 9),
                                   (48000, 0.37, 0), (48000, 1.093, 0), (48000, 1.095, 0), (96000, 1, 0), (44100, 7.7, 0)]:
            for share in [0.01, 0.2, 0.41, 0.45, 20000 / 44100]:
                heard, hertz = self.play(share * min(rate, 48000 / pitch), rate, pitch, speed)
                phase = 2 * np.pi * hertz * np.arange(len(heard)) / 48000
                basis = np.stack([np.sin(phase), np.cos(phase)], 1)
                weights = np.linalg.lstsq(basis, heard, rcond=None)[0]
                sinads.append(-null_db(heard, basis @ weights))
                levels.append(power_db(weights @ weights))
        self.assertGreater(figure("sinc_best, least SINAD, dB", min(sinads)), 120)
        self.assertLess(figure("sinc_best, worst level, dB", np.abs(levels).max()), 0.001)

    def test_what_is_pitched_past_the_top_is_gone(self):
        left = [power_db(2 * np.mean(self.play(hertz / pitch, 48000, pitch)[0] ** 2))
                for pitch in [1.16, 1.22, 1.5, 2.07, 5] for hertz in [26400, 23900 * pitch]]
        self.assertLess(figure("sinc_best, aliases, dB", max(left)), -110)

    def test_the_same_bits_everywhere(self):
        source = {"sound": {"signal": "noise", "rate": 44100}, "pitch": {"keys": [[0, 0.5], [0.2, 2.5]]}}
        self.assert_same_bits_everywhere({"output": {"resampler": "sinc_best", "duration": 0.2}, "sources": [source]})


if __name__ == "__main__":
    unittest.main()
