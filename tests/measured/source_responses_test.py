"""`earshot response`: the impulse response from a source's place, and its figures."""

import json
import unittest

from rendering import SPEED, Case, encode_wav, figure, np, null_db, power_db

RATE = 16000
OCTAVES = [125, 250, 500, 1000, 2000, 4000]
ROOM = {"min": [0, 0, 0], "max": [6, 3, 4], "absorption": [0.2, 0.25, 0.3, 0.35, 0.4, 0.5], "order": 2}
MICROPHONES = {"microphones": [{"position": [-0.3, 0, 0]}, {"position": [0.3, 0.1, 0], "pattern": "cardioid"}]}
NOISE = np.random.default_rng(1).uniform(-0.5, 0.5, 2000).astype("f4")


def scene(layout="mono", room=ROOM, output=None, source=None, **keys):
    return {"output": {"layout": layout, "rate": RATE, **(output or {})},
            **({"room": room} if room else {}),
            "listener": {"position": [4.4, 1.7, 2.6], "orientation": {"yaw": 30}},
            "sources": [{"name": "talker", "sound": {"file": "noise.wav"}, "position": [1.3, 1.2, 1.1],
                         **(source or {})}],
            **keys}


def convolve(signal, response):
    size = 2 ** int(np.ceil(np.log2(len(signal) + len(response))))
    spectra = np.fft.rfft(response, size, axis=0) * np.fft.rfft(signal, size)[:, None]
    return np.fft.irfft(spectra, size, axis=0)


def in_octave(signals, hertz):
    """Applies a Butterworth band-pass filter of six poles, from its transfer function."""
    if hertz is None:
        return signals
    size = 2 ** int(np.ceil(np.log2(len(signals) + RATE / 2)))
    low, high = np.tan(np.pi * hertz * np.array([0.5**0.5, 2**0.5]) / RATE)
    s = 1j * np.tan(np.pi * np.fft.rfftfreq(size)[1:])
    p = (s * s + low * high) / (s * (high - low))
    transfer = np.append(0, 1 / ((p + 1) * (p * p + p + 1)))
    return np.fft.irfft(np.fft.rfft(signals, size, axis=0) * transfer[:, None], size, axis=0)


def onset_of(signals):
    energies = np.sum(signals**2, axis=1)
    return np.argmax(energies >= energies.max() / 100)


def decay_curve(signals, hertz):
    left = np.cumsum(np.sum(in_octave(signals, hertz)[onset_of(signals):] ** 2, axis=1)[::-1])[::-1]
    return power_db(left / left[0])


def iso_figures(signals, hertz):
    onset, levels = onset_of(signals), decay_curve(signals, hertz)

    def decay_time(top, bottom):
        frames = np.flatnonzero((levels <= top) & (levels > bottom))
        return -60 / np.polyfit(frames / RATE, levels[frames], 1)[0]

    def ratio(seconds):
        early, late = np.split(signals, [onset + round(seconds * RATE)])
        return power_db(np.sum(in_octave(early, hertz) ** 2) / np.sum(in_octave(late, hertz) ** 2))

    return {"t30": decay_time(-5, -35), "edt": decay_time(0, -10), "c50": ratio(0.05), "c80": ratio(0.08),
            "drr": ratio(0.0025)}


class Responses(Case):
    def setUp(self):
        super().setUp()
        self.write("noise.wav", encode_wav(NOISE, RATE))

    def respond(self, described, *arguments):
        """Returns the response, its figures and the messages."""
        done = self.earshot("response", self.write("s.json", described), "-o", "r.wav", "--json", *arguments)
        return self.read("r.wav"), json.loads(done.stdout), done.stderr

    def refusal(self, described, *arguments):
        return self.earshot("response", self.write("s.json", described), *arguments, status=2).stderr

    def test_in_the_open_it_is_one_impulse_at_the_travel_time(self):
        source = {"position": [0, 0, -100 * SPEED / RATE], "gain": 0.5, "pitch": 2, "start": 1}
        response, figures, _ = self.respond(scene(room=None, source=source, listener={},
                                                  world={"distance_delay": True}))
        np.testing.assert_allclose(response[:, 0], [0] * 100 + [0.5 / (100 * SPEED / RATE)], atol=1e-7)
        self.assertEqual([figures[key] for key in ["source", "at", "rate", "frames", "channels"]],
                         ["talker", 0, RATE, 101, 1])

    def test_convolved_with_the_sound_it_gives_the_render(self):
        cone = {"direction": [1, 0, 0], "cone_inner_angle": 60, "cone_outer_angle": 200, "cone_outer_gain": 0.3}
        cases = [scene(layout) for layout in ["stereo", "5.1", "ambix2", "ortf", MICROPHONES]]
        cases += [scene("binaural", output={"binaural": method}) for method in ["fitted", "exact", "ambisonic"]]
        traced = {**ROOM, "tail": "traced"}
        cases += [scene(layout, room=traced) for layout in ["binaural", MICROPHONES]]
        cases += [scene(room=room, source={"distance_model": "none"}) for room in [ROOM, traced]]
        cases += [scene(world={"air": {}}, buses={"b": {"gain": 0.5}},
                        source={"gain": 0.7, "bus": "b", "filter": {"gain_hf": 0.5}, **cone}),
                  scene(room=None, ground={"absorption": "carpet"}),
                  scene("stereo", room=None, effects={"e": {"type": "echo"}}, source={"sends": [{"effect": "e"}]})]
        for described in cases:
            with self.subTest(described):
                response, _, messages = self.respond(described)
                self.assertEqual(messages, "")
                expected = convolve(NOISE, response)
                rendered = self.render(described, "--duration", len(expected) / RATE)
                self.assertLess(figure("null, dB", null_db(rendered, expected)), -100)

    def test_everything_stands_still_where_it_is_at_the_time(self):
        moving = scene("stereo", source={"position": {"keys": [[0, [1, 1, 1]], [2, [3, 2, 1]]]}},
                       listener={"position": [4, 1, 3], "orientation": {"yaw": {"keys": [[0, 0], [2, 90]]}}},
                       events=[{"at": 1.5, "source": "talker", "set": {"gain": 0}},
                               {"at": 1, "source": "talker", "set": {"gain": 0.5}}])
        still = scene("stereo", source={"position": [2, 1.5, 1], "gain": 0.5},
                      listener={"position": [4, 1, 3], "orientation": {"yaw": 45}})
        np.testing.assert_allclose(self.respond(moving, "--at", 1)[0], self.respond(still)[0], atol=1e-7)
        response, figures, messages = self.respond(moving, "--at", 1.5)
        self.assertEqual(response.tolist(), [[0, 0]])
        self.assertIn("the response of `talker` is silent, as a gain is 0 at 1.500 s", messages)
        self.assertEqual(set(figures["bands"][0]["left_out"].values()), {"the response is silent"})

    def test_the_figures_are_those_of_iso_3382(self):
        worst = {"t30": 0, "edt": 0, "c50": 0, "c80": 0, "drr": 0}
        for layout, options, channels in [("mono", [], [0]), ("5.1", [], range(6)), ("ambix1", [], [0]),
                                          (MICROPHONES, [], [0]), (MICROPHONES, ["--channel", 1], [1])]:
            response, figures, _ = self.respond(scene(layout), *options)
            self.assertEqual([band["hertz"] for band in figures["bands"]], [None, *OCTAVES])
            for band in figures["bands"]:
                for key, expected in iso_figures(response[:, channels], band["hertz"]).items():
                    error = band[key] / expected - 1 if key in ("t30", "edt") else band[key] - expected
                    worst[key] = max(worst[key], abs(error))
        self.assertLess(figure("T30 and EDT", max(worst["t30"], worst["edt"])), 0.01)
        self.assertLess(figure("ratios, dB", max(worst["c50"], worst["c80"], worst["drr"])), 0.1)

    def test_an_exponential_decay_has_its_closed_form(self):
        seconds = np.arange(RATE) / RATE
        self.write("decay.wav", encode_wav(0.1 * 10 ** (-3 * seconds / 0.5), RATE))
        effects = {"hall": {"type": "convolution", "file": "decay.wav"}}
        _, figures, _ = self.respond(scene(room=None, effects=effects, source={"sends": [{"effect": "hall"}]}),
                                     "--only", "late")
        clarity = [power_db(10 ** (6 * time / 0.5) - 1) for time in (0.05, 0.08, 0.0025)]
        np.testing.assert_allclose([figures["bands"][0][key] for key in ["t30", "edt", "c50", "c80", "drr"]],
                                   [0.5, 0.5, *clarity], rtol=1e-3)

    def test_a_figure_that_cannot_be_had_is_left_out_with_the_reason(self):
        def reasons(described, band=0, *options):
            figures = self.respond(described, *options)[1]["bands"][band]
            self.assertEqual({key for key, value in figures.items() if value is None} - {"hertz"},
                             set(figures["left_out"]))
            return figures["left_out"]

        self.assertEqual({key: reason.split(":")[0] for key, reason in reasons(scene(room=None)).items()},
                         {"t30": "too dry", "edt": "too dry", "drr": "too dry", "c50": "too short", "c80": "too short"})
        self.assertIn("ends before it has decayed", reasons(scene(room={**ROOM, "tail": False}))["t30"])
        near = scene(source={"position": [4.4, 1.7, 2.3], "distance_model": "inverse", "max_gain": 10})
        self.assertEqual(list(reasons(near)), ["edt"])
        away = {"direction": [-1, 0, 0], "cone_inner_angle": 60, "cone_outer_angle": 180, "cone_outer_gain": 0.02}
        self.assertIn("too weak to be the onset", reasons(scene(source=away))["drr"])
        self.assertIn("filter rings", reasons(scene(room={**ROOM, "absorption": 0.75}), 1)["t30"])
        self.assertIn("half the sample rate", reasons(scene(), 6, "--rate", 8000)["c50"])
        table = self.earshot("response", "s.json", "--rate", 8000).stdout.decode()
        self.assertRegex(table, r"\n  T30, s (    0\.\d{3}){6} {8}-\n")
        self.assertIn("no T30 for 4000 Hz (the octave reaches above half the sample rate)", table)

    def test_the_report_draws_the_decay_of_the_first_source_as_it_starts(self):
        walking = scene("ambix1", source={"position": {"keys": [[0, [1, 1, 1]], [1, [3, 2, 1]]]}, "start": 0.5})
        response, figures, _ = self.respond(walking, "--at", 0.5)
        self.earshot("report", "s.json")
        page = (self.folder / "s.html").read_text()
        room = json.loads(page.split('type="application/json">')[1].split("</script>")[0])["room"]
        self.assertEqual(room["place"], "from talker at 0.500 s")
        self.assertEqual([octave["t30"] for octave in room["octaves"]],
                         [round(band["t30"], 2) for band in figures["bands"][1:]])
        drawn = np.array(room["octaves"][3]["levels"])
        frames = np.round(np.linspace(0, room["seconds"] * 1000, len(drawn))).astype(int) * RATE // 1000
        # The chart has no level below -90 dB.
        np.testing.assert_allclose(drawn, np.maximum(decay_curve(response[:, :1], 1000)[frames], -90), atol=0.01)

    def test_several_sources_go_to_a_folder(self):
        two = scene()
        two["sources"].append({"name": "a/b", "sound": {"file": "noise.wav"}, "position": [2, 1, 3]})
        lines = self.earshot("response", self.write("two.json", two), "-o", "all", "--json").stdout.splitlines()
        self.assertEqual([json.loads(line)["source"] for line in lines], ["talker", "a/b"])
        self.assertTrue(np.array_equal(self.read("all/a%2Fb.wav"), self.respond(two, "--source", "a/b")[0]))
        self.assertTrue(np.array_equal(self.read("all/talker.wav"), self.respond(scene())[0]))
        both = self.earshot("response", "s.json", "--set", "sources=" + json.dumps(two["sources"]), "--json",
                            "--source", "a/b", "--source", "talker")
        self.assertEqual(both.stdout.splitlines(), lines)
        self.earshot("response", "s.json", "-o", "one/")
        self.assertTrue(np.array_equal(self.read("one/talker.wav"), self.read("all/talker.wav")))
        self.assertIn("-o must be a folder", self.refusal(two, "-o", "one.wav"))
        self.assertIn("did you mean `talker`", self.refusal(two, "--source", "talkr"))

    def test_only_the_option_sets_the_length(self):
        whole, figures, _ = self.respond(scene())
        for described in [scene(source={"looping": True}), scene(output={"duration": 0.05})]:
            response, _, messages = self.respond(described)
            self.assertEqual((response.tolist(), messages), (whole.tolist(), ""))
        padded = np.vstack([whole, np.zeros((2 * RATE, 1))])
        for seconds in [0.1, 2]:
            response, same, _ = self.respond(scene(), "--duration", seconds)
            self.assertTrue(np.array_equal(response, padded[:int(seconds * RATE)]))
            self.assertEqual(same, figures)

    def test_bad_requests_are_refused(self):
        leaving = scene(output={"duration": 1}, source={"position": {"keys": [[1, [1, 1, 1]], [2, [9, 1, 1]]]}})
        self.assertIn("`talker` is outside the room, past its `right`, at 2.000 s", self.refusal(leaving, "--at", 2))
        self.assertIn("is an input", self.refusal(scene(), "-o", "noise.wav"))
        self.assertIn("the output has 1 channel", self.refusal(scene(), "--channel", 1))

    def test_what_a_response_cannot_describe_gets_a_warning(self):
        fuzz = scene(effects={"fuzz": {"type": "distortion"}}, source={"sends": [{"effect": "fuzz"}]})
        self.assertIn("the response does not describe that effect", self.respond(fuzz)[2])
        self.assertIn("would begin before time 0", self.respond(scene(source={"position": [4.4, 1.7, 2.5]}))[2])
        self.assertIn("is silent in that component", self.respond(scene(room=None), "--only", "late")[2])
        quiet = self.write("quiet.json", scene(source={"gain": 0.01}))
        for encoding, is_lost in [("s16", True), ("s32", False)]:
            messages = self.earshot("response", quiet, "-o", "r.wav", "--format", encoding).stderr
            self.assertEqual("round the end of the decay" in messages, is_lost)
        self.write("noise.wav", encode_wav(np.zeros((10, 2)), RATE))
        self.assertIn("this is the response for a mono sound", self.respond(scene())[2])

    def test_a_written_response_serves_a_convolution_effect(self):
        ring = [{"azimuth": azimuth} for azimuth in (50, -50, 180)]
        for layout, channels in [("mono", {}), ("binaural", {}), ("ambix2", {"channels": "ambix"}),
                                 ("quad", {"channels": "speakers"}), ("5.1", {"channels": "speakers"}),
                                 (ring, {"channels": "speakers"}), ("ortf", {}), (MICROPHONES, {})]:
            with self.subTest(layout):
                self.respond(scene(layout))
                # A microphone layout would pick up the response's channels from their directions.
                heard_on = "stereo" if layout in ("ortf", MICROPHONES) else layout
                through = scene(heard_on, room=None, source={"filter": {"gain": 0}, "sends": [{"effect": "room"}]},
                                effects={"room": {"type": "convolution", "file": "r.wav", **channels}})
                self.assertEqual(self.messages(through), "")
                self.assertLess(null_db(self.render(through, "--duration", 0.5),
                                        self.render(scene(layout), "--duration", 0.5)), -100)


if __name__ == "__main__":
    unittest.main()
