"""`render --loudness` and `--true-peak`, against ffmpeg's meter and the figures of ITU-R BS.1770."""

import json
import re
import subprocess
import unittest

from rendering import BUILD, ROOT, Case, encode_wav, figure, np, null_db


def tone(level, **more):
    """In one channel of weight 1, a sine of 997 Hz is 3.01 LU below its peak."""
    return {"sound": {"signal": "sine", "frequency": 997, "amplitude": f"{level} dB"}, "looping": True, **more}


def scene(*sources, layout="mono", duration=0.5, **output):
    return {"output": {"layout": layout, "duration": duration, **output}, "sources": list(sources)}


def programme(**output):
    """White noise that circles and fades through both gates, a tone, and a click."""
    noise = {"name": "noise", "sound": {"signal": "noise", "amplitude": 0.1}, "looping": True,
             "position": {"orbit": {"radius": 1, "period": 1.1}},
             "gain": {"keys": [[0.7, "0 dB"], [1.5, "-90 dB"]], "in_db": True}}
    click = {"name": "click", "sound": {"signal": "impulse", "amplitude": 0.1}, "position": [1, 0, -1], "start": 0.3}
    return scene(noise, tone(-26, name="tone", position=[-1, 0, 0], stop=0.5), click, duration=2, **output)


class Loudness(Case):
    def deliver(self, content, *arguments, output="o.wav"):
        """The line of JSON, with the messages, and the gain in dB."""
        done = self.earshot("render", self.write("s.json", content), "-o", output, "--json", "-q", *arguments)
        line = json.loads(done.stdout)
        return {**line, "messages": done.stderr, "db": 20 * np.log10(line["gain"])}

    def ffmpeg(self, name="o.wav"):
        """The loudness and the true peak."""
        text = subprocess.run(["ffmpeg", "-v", "error", "-i", self.folder / name, "-af",
                               "ebur128=peak=true:metadata=1,ametadata=print:file=-", "-f", "null", "-"],
                              capture_output=True, text=True, check=True).stdout.split("frame:")[-1]
        peak = max(map(float, re.findall(r"true_peaks_ch\d+=(.*)", text)))
        return float(re.search(r"r128\.I=(.*)", text)[1]), 20 * np.log10(peak)

    def refusal(self, content, *arguments):
        done = self.earshot("render", self.write("s.json", content), "-o", "-", *arguments, status=2)
        self.assertEqual(done.stdout, b"")
        return done.stderr

    def test_ffmpeg_agrees(self):
        for layout, rate in [("stereo", 48000), ("5.1", 48000), ("stereo", 44100), ("binaural", 48000),
                             ("mono", 96000), ("mono", 8000)]:
            with self.subTest(layout=layout, rate=rate):
                line = self.deliver(programme(layout=layout, rate=rate), "--loudness", -16)
                lufs, peak = self.ffmpeg()
                self.assertAlmostEqual(figure("LU", lufs + 16), 0, delta=0.1)
                self.assertAlmostEqual(figure("dB", peak - line["true_peak"]), 0, delta=0.2)
                self.assertAlmostEqual(line["lufs"], -16, delta=0.011)
                self.assertAlmostEqual(line["db"], round(line["db"], 2), places=9)

    def test_the_example_is_delivered_with_its_bus_stems(self):
        example = ROOT / "scenes/cutscene.json"
        self.assertLess(len(example.read_text().splitlines()), 60)
        for layout in ["stereo", "5.1"]:
            with self.subTest(layout=layout):
                done = self.earshot("render", example, "-o", "o.wav", "--layout", layout, "--json", "-q",
                                    "--loudness", -23, "--true-peak", -1, "--by", "bus", "--stems", layout)
                self.assertEqual(done.stderr, "")
                lufs, peak = self.ffmpeg()
                self.assertAlmostEqual(figure("LU", lufs + 23), 0, delta=0.1)
                self.assertAlmostEqual(figure("dB", peak - json.loads(done.stdout)["true_peak"]), 0, delta=0.2)
                buses = json.loads(example.read_text())["buses"]
                stems = sum(self.read(f"{layout}/{bus}.wav") for bus in buses)
                self.assertLess(figure("null", null_db(stems, self.read("o.wav"))), -120)

    def test_each_speaker_has_the_weight_of_the_standard(self):
        ring = [{"azimuth": azimuth} for azimuth in [0, 59, 60, -120, 121]] + [{"azimuth": -90, "elevation": 30}]
        for layout, azimuth, elevation, weight in [
                ("quad", 135, 0, 1), ("5.1", -110, 0, 1.41), ("6.1", 180, 0, 1), ("7.1", 90, 0, 1.41),
                ("7.1", 135, 0, 1), ("7.1.4", -135, 30, 1), (ring, 59, 0, 1), (ring, 60, 0, 1.41),
                (ring, -120, 0, 1.41), (ring, 121, 0, 1), (ring, -90, 30, 1)]:
            with self.subTest(layout=layout, azimuth=azimuth):
                source = tone(-20, position={"azimuth": azimuth, "elevation": elevation})
                line = self.deliver(scene(source, layout=layout), "--loudness", -23.01)
                self.assertAlmostEqual(line["db"], -10 * np.log10(weight), delta=0.011)

    def test_the_lfe_has_a_peak_but_no_loudness(self):
        frames = np.zeros((24000, 6))
        frames[:, 3] = np.sin(np.arange(24000) / 100) / 2
        self.write("lfe.wav", encode_wav(frames))
        line = self.deliver(scene({"sound": {"file": "lfe.wav"}}, layout="5.1"), "--loudness", -23, "--true-peak", -12)
        self.assertEqual((line["lufs"], line["true_peak"]), (None, -12.01))

    def test_the_gates_are_those_of_the_result(self):
        # At -64 LUFS the quieter half is under the absolute gate, and at -23 LUFS it counts.
        for level in [-150, 60]:
            for target in [-23, -64]:
                content = scene(tone(level, gain={"keys": [[1, 1], [1, "-9 dB"]]}), duration=2)
                self.deliver(content, "--loudness", target)
                self.assertAlmostEqual(self.ffmpeg()[0], target, delta=0.1)

    def test_the_true_peak_lies_between_the_samples(self):
        ramp = np.minimum(np.arange(24000) / 1000, 1)
        self.write("t.wav", encode_wav(ramp * np.sin((np.arange(24000) + 0.5) * np.pi / 2)))
        content = scene({"sound": {"file": "t.wav"}})
        line = self.deliver(content, "--true-peak", -2)
        self.assertTrue(-2.011 < line["db"] <= -2, line)
        self.assertAlmostEqual(20 * np.log10(line["peak"]), -5.02, delta=0.02)
        self.assertEqual(self.deliver(scene(tone(-20)), "--true-peak", -2)["gain"], 1)

    def test_the_gain_stops_at_the_true_peak(self):
        line = self.deliver(scene(tone(-20)), "--loudness", -2, "--true-peak", -1.005)
        self.assertEqual((line["lufs"], line["true_peak"]), (-4.02, -1.01))
        self.assertIn("2.02 LU short of -2 LUFS", line["messages"])
        self.assertEqual(self.deliver(scene(tone(-20)), "--loudness", -5, "--true-peak", -1)["messages"], "")

    def test_an_overload_is_measured_and_warned_of(self):
        self.assertIn("+3.01 dBTP", self.deliver(scene(tone(-20)), "--loudness", 0)["messages"])
        line = self.deliver(scene(tone(-20)), "--loudness", 0, output="o.flac")
        self.assertIn("use --true-peak -1", line["messages"])
        self.assertAlmostEqual(line["lufs"], self.ffmpeg("o.flac")[0], delta=0.1)
        self.assertEqual(self.deliver(scene(tone(6)), "--true-peak", 0, "--format", "s16", "--dither")["clipped"], 0)

    def test_stems_and_components_get_the_gain_of_the_mix(self):
        content = {**programme(), "ground": {"height": -1, "absorption": 0.1}}
        whole = self.render(content, "--loudness", -23, "--stems", "d")
        stems = sum(self.read(f"d/{name}.wav") for name in ["noise", "tone", "click"])
        parts = sum(self.render(content, "--loudness", -23, "--only", part) for part in ["direct", "early"])
        self.assertLess(max(null_db(stems, whole), null_db(parts, whole)), -120)
        self.assertAlmostEqual(self.deliver(content, "--loudness", -23, "--only", "early")["lufs"], self.ffmpeg()[0],
                               delta=0.1)

    def test_the_limited_mix_is_what_is_measured(self):
        content = scene(tone(20), limiter=True)
        self.assertAlmostEqual(self.deliver(content, "--loudness", -23)["db"], -20, delta=0.1)
        self.assertIn("no gain of --loudness", self.earshot("render", "s.json", "--loudness", -23, "--only", "direct",
                                                            status=2).stderr)

    def test_the_bits_depend_on_no_block_or_instruction_set(self):
        content = programme(rate=22050)
        first = self.render(content, "--loudness", -5, "--true-peak", -1)
        for options in [["--block", 7], ["--block", 100000], ["--simd", "scalar"]]:
            self.assertTrue(np.array_equal(first, self.render(content, "--loudness", -5, "--true-peak", -1, *options)))

    def test_the_highest_rate_and_another_library(self):
        for options in [["--rate", 768000], ["--openal", BUILD / "lib/libopenal.so.1"]]:
            self.assertAlmostEqual(self.deliver(scene(tone(-20)), "--loudness", -23, *options)["db"], 0, delta=0.05)

    def test_silence_is_left_as_it_is(self):
        line = self.deliver(scene(tone(-20, gain=0)), "--loudness", -23, "--true-peak", -1)
        self.assertEqual((line["gain"], line["lufs"], line["true_peak"]), (1, None, None))
        self.assertIn("the mix is silent", line["messages"])

    def test_what_cannot_be_measured_is_refused(self):
        for output, reason in [({"layout": "ambix1"}, "no weights to the channels of ambisonics"),
                               ({"layout": "ortf"}, "no weights to microphones"), ({"rate": 4000}, "8000 Hz or more"),
                               ({"duration": 0.39}, "blocks of 0.4 s")]:
            self.assertIn(reason, self.refusal(scene(tone(-20), **output), "--loudness", -23))
        self.assertIn("does not go with", self.refusal(scene(tone(-20)), "--loudness", -23, "--normalize", -1))
        self.assertIsNone(self.deliver(scene(tone(0), duration=0.1), "--true-peak", -1)["lufs"])

    def test_each_scene_of_a_batch_gets_its_own_gain(self):
        for name, content in [("a", scene(tone(-10))), ("b", scene(tone(-40))), ("c", scene(tone(0), layout="ambix1"))]:
            self.write(f"in/{name}.json", content)
        done = self.earshot("render", "in", "--out-dir", "out", "--loudness", -23, "--json", status=2)
        lines = sorted(map(json.loads, done.stdout.splitlines()), key=lambda line: line["scene"])
        self.assertEqual([line.get("lufs", line["status"]) for line in lines], [-23, -23, "failed"])


if __name__ == "__main__":
    unittest.main()
