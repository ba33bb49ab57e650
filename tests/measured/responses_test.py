"""The channels and the rate of a convolution's response."""

import json
import unittest

from rendering import IMPULSE, RATE, Case, encode_wav, figure, np, response_at


def convolved(layout="mono", rate=RATE, **effect):
    """An impulse through the response in r.wav."""
    return {"output": {"layout": layout, "rate": rate, "duration": 0.02},
            "effects": {"c": {"type": "convolution", "file": "r.wav", **effect}},
            "sources": [{"sound": IMPULSE, "filter": {"gain": 0}, "sends": [{"effect": "c"}]}]}


def played(layout, **sound):
    """The same file as a sound."""
    return {"output": {"layout": layout, "duration": 0.02}, "sources": [{"sound": {"file": "r.wav", **sound}}]}


def noise(channels):
    return np.random.default_rng(channels).uniform(-0.2, 0.2, (200, channels))


class Channels(Case):
    def test_a_stereo_response_goes_where_a_stereo_sound_goes(self):
        self.write("r.wav", encode_wav(noise(2)))
        for layout, channels in [("stereo", 2), ("binaural", 2), ("quad", 4), ("5.1", 6), ("7.1.4", 12)]:
            with self.subTest(layout):
                expected = np.pad(noise(2), [(0, 760), (0, channels - 2)])
                np.testing.assert_allclose(self.render(convolved(layout)), expected, atol=1e-6)
        for layout in ["mono", "ambix2", "ortf", [{"azimuth": azimuth} for azimuth in (50, -50, 180)]]:
            with self.subTest(layout):
                np.testing.assert_allclose(self.render(convolved(layout)), self.render(played(layout)), atol=1e-6)
        self.assert_same_bits_everywhere(convolved("5.1"))

    def test_the_key_says_what_four_channels_are(self):
        self.write("r.wav", encode_wav([[0.5**0.5, 1, 0, 0]]))  # from ahead, in FuMa
        self.assertRegex(self.messages(convolved("ambix1")), 'taken as AmbiX; add "channels": "ambix", "fuma" or')
        for layout, keys, expected in [("ambix1", {}, [0.5**0.5, 1, 0, 0]),
                                       ("ambix1", {"channels": "ambix"}, [0.5**0.5, 1, 0, 0]),
                                       ("ambix1", {"channels": "fuma"}, [1, 0, 0, 1]),
                                       ("5.1", {"channels": "speakers"}, [0.5**0.5, 1, 0, 0, 0, 0])]:
            np.testing.assert_allclose(self.render(convolved(layout, **keys))[0], expected, atol=1e-6)
            self.assertEqual(self.messages(convolved(layout, **keys)) == "", bool(keys))
        self.write("r.amb", (self.folder / "r.wav").read_bytes())
        self.assertEqual(self.messages(convolved("ambix1", file="r.amb")), "")
        self.assert_refused(convolved(channels="quad"), "unknown kind of channels")
        forms = json.loads(self.earshot("schema").stdout)["definitions"]["effect"]["anyOf"]
        self.assertEqual([form["properties"]["channels"]["enum"] for form in forms if "file" in form["properties"]],
                         [["ambix", "fuma", "speakers"]])

    def test_other_counts_of_channels_are_speakers_on_request(self):
        self.write("r.wav", encode_wav(noise(6)))
        self.assert_refused(convolved("5.1"), 'add "channels": "speakers"')
        np.testing.assert_allclose(self.render(convolved("5.1", channels="speakers"))[:200], noise(6), atol=1e-6)
        self.write("r.wav", encode_wav(noise(11)))
        self.assert_refused(convolved("5.1", channels="speakers"), "which speakers its 11 channels are for")
        ring = [{"azimuth": 30 * index - 150} for index in range(11)]
        np.testing.assert_allclose(self.render(convolved(ring, channels="speakers"))[:200], noise(11), atol=1e-6)
        self.write("r.wav", encode_wav(noise(17)))
        self.assert_refused(convolved(channels="speakers"), "the limit for a response is 16")


class Rates(Case):
    def error_db(self, taps, own_rate, rate, hertz):
        """The largest error of the complex response, against a gain of 1."""
        self.write("r.wav", encode_wav(taps, own_rate))
        got = response_at(self.render(convolved(rate=rate))[:, 0], hertz, rate)
        return 20 * np.log10(np.abs(got - response_at(taps, hertz, own_rate)).max())

    def test_a_response_that_starts_at_once_keeps_its_stopband_and_its_time(self):
        # A high-pass of the second order, which takes 40 dB at 100 Hz.
        pole = np.exp(-2 * np.pi * 1000 / 44100)
        first_order = np.convolve([1, -1], pole ** np.arange(300))[:300] * (1 + pole) / 2
        taps = np.convolve(first_order, first_order)[:300]
        bass, band = -200, -200
        for own_rate, rate in [(44100, 48000), (44100, 96000), (48000, 44100), (96000, 48000), (16000, 48000)]:
            lower = min(own_rate, rate)
            bass = max(bass, self.error_db(taps, own_rate, rate, np.linspace(0, 0.005 * lower, 20)))
            band = max(band, self.error_db(taps, own_rate, rate, np.linspace(0, 0.36 * lower, 100)))
        self.assert_published_db("error in the bass", bass, -69)
        self.assert_published_db("error in the clean band", band, -25)

    def test_a_response_keeps_the_ringing_after_its_last_frame(self):
        taps = np.concatenate([np.zeros(100), [0.5, -0.5]])
        for own_rate, rate in [(44100, 48000), (96000, 48000)]:
            error = self.error_db(taps, own_rate, rate, np.linspace(0, 15000, 100))
            self.assertLess(figure("error of a response that ends at once", error), -80)


if __name__ == "__main__":
    unittest.main()
