"""Loops, repeated starts, labels, and the example that makes a data set."""

import json
import os
import struct
import subprocess
import sys
import typing
import unittest

from kemar import direction_of
from rendering import BUILD, IMPULSE, ROOT, Case, encode_wav, figure, np

RAMP = np.arange(1, 301) / 512
MONO = {"layout": "mono", "duration": {"frame": 1000}}


class Repeats(Case):
    def test_a_loop_is_exact_to_the_sample(self):
        self.write("a.wav", encode_wav(RAMP, chunks=b"smpl" + struct.pack("<16I", 60, 0, 0, 20833, 60, 0, 0, 0, 1, 0, 0, 0, 100, 199, 0, 0)))
        self.write("plain.wav", encode_wav(RAMP))
        subprocess.run("sox -V1 -D plain.wav -b 16 --comment LOOPSTART=100 --add-comment LOOPLENGTH=100 a.flac", shell=True, cwd=self.folder, check=True)
        for sound in [{"file": "a.wav", "loop": "file"}, {"file": "a.flac", "loop": "file"}, {"file": "plain.wav", "loop": [{"frame": 100}, 200 / 48000]}]:
            scene = {"output": MONO, "sources": [{"name": "a", "sound": sound, "looping": True}], "events": [{"at": {"frame": 650}, "source": "a", "set": {"looping": False}}]}
            self.assertEqual(self.messages(scene), "")
            for library in [[], ["--openal", BUILD / "lib/libopenal.so.1"]]:
                np.testing.assert_array_equal(self.render(scene, *library)[:, 0], np.r_[RAMP[:100], np.tile(RAMP[100:200], 6), RAMP[200:], np.zeros(200)])
        self.assertIn('add "looping": true', self.messages({"sources": [{"sound": sound}]}))
        for loop, message in [("file", "has no loop points"), ([0, 1], "does not lie in the sound's 300 frames"), (True, '"looping": true')]:
            self.assert_refused({"sources": [{"sound": {"file": "plain.wav", "loop": loop}}]}, message)
        self.assert_refused({"sources": [{"queue": [sound, sound]}]}, "cannot be in a queue")

    def starts(self, start, duration=1):
        return np.flatnonzero(self.render({"output": {"layout": "mono", "duration": duration}, "sources": [{"sound": IMPULSE, "start": start}]}))

    def test_lists_and_intervals_of_starts(self):
        np.testing.assert_array_equal(self.starts([0.5, {"frame": 7}, 0.25]), [7, 12000, 24000])
        np.testing.assert_array_equal(self.starts({"every": 1 / 7}), np.round(np.arange(7) * 48000 / 7))
        np.testing.assert_array_equal(self.starts({"every": 0.1, "from": 0.25, "until": 0.55}), [12000, 16800, 21600])
        errors = [self.starts({"every": 0.01, "from": 0.005, "jitter": 0.002, "seed": seed}, 10) - 240 - 480 * np.arange(1000) for seed in [1, 1, 2]]
        self.assertTrue(np.array_equal(errors[0], errors[1]) and not np.array_equal(errors[0], errors[2]))
        self.assertEqual(np.abs(errors).max(), 96)
        self.assertAlmostEqual(np.std(errors), 96 / np.sqrt(3), delta=3)
        self.assertEqual(len(self.render({"sources": [{"sound": IMPULSE, "start": [0, 2]}]})), 96048)
        self.assert_refused({"sources": [{"sound": IMPULSE, "start": {"every": 1}}]}, "never end")
        self.assert_refused({"sources": [{"sound": IMPULSE, "start": {"every": 1e-4, "until": 1e5}}]}, "limit")

    def test_starts_from_defaults_end_at_the_source_s_own_stop(self):
        for defaults in [{}, {"stop": 0.15}]:
            scene = {"output": {"layout": "mono", "duration": 1}, "sources": [{"stop": 0.35}],
                     "defaults": {"sound": IMPULSE, "start": {"every": 0.1}, **defaults}}
            np.testing.assert_array_equal(np.flatnonzero(self.render(scene)), [0, 4800, 9600, 14400])

    def test_silence_and_gains_above_one(self):
        tone, gap = {"signal": "constant", "amplitude": 0.25, "duration": {"frame": 300}}, {"signal": "silence", "duration": {"frame": 400}}
        scene = {"output": MONO, "sources": [{"queue": [tone, gap, tone], "gain": 2, "max_gain": 4}]}
        self.assertEqual(self.messages(scene), "")
        np.testing.assert_array_equal(self.render(scene)[:, 0], np.repeat([0.5, 0, 0.5], [300, 400, 300]))


class Labels(Case):
    SCENE: typing.ClassVar = {"output": {"duration": 0.42}, "world": {"meters_per_unit": 0.5}, "defaults": {"sound": {"signal": "noise"}, "labels": {"set": "train"}}, "sources": [
        {"position": [1, 1, 1]},
        {"name": "a", "labels": {"class": 7, "said": '=1,"\n'}, "start": 0.06, "position": {"azimuth": {"keys": [[0, 0], [1, -100]]}, "elevation": 9.6, "distance": 3}},
        {"labels": {"set": -1.5, "class": 0}, "position": [0, 0, 2], "gain": {"keys": [[0, 1], [0.1, 0]]}}]}
    DCASE = "0,7,1,-6,10,150\n0,0,2,180,0,100\n1,7,1,-15,10,150\n2,7,1,-25,10,150\n3,7,1,-35,10,150\n4,7,1,-42,10,150\n"

    def test_labels_are_columns_and_json(self):
        rows = self.trace(self.SCENE)[-3:]
        self.assertEqual([list(row.values())[10:] for row in rows], [["train", "", ""], ["train", "7", '\'=1,"\n'], ["-1.5", "0", ""]])
        self.assertEqual(list(rows[0])[10:], ["set", "class", "said"])
        result = json.loads(self.earshot("render", "s.json", "--json", "--dcase", "d.csv").stdout)
        self.assertEqual(result["labels"]["a"], {"set": "train", "class": 7, "said": '=1,"\n'})
        self.assertEqual((self.folder / "d.csv").read_text(), self.DCASE)
        self.earshot("verify", "s.json", "--update")
        self.earshot("verify", "s.json")
        for labels, message in [({"Gain": 1}, "no column of the trace"), ({"class": 1.5}, "whole"), ({"a": [1]}, "text or a number")]:
            self.assert_refused({"sources": [{"sound": IMPULSE, "labels": labels}]}, message)
        self.assertIn("need a class", self.earshot("render", self.write("t.json", {"sources": [{"sound": IMPULSE}]}), "--dcase", "e.csv", status=2).stderr)
        self.assertFalse((self.folder / "t.wav").exists())

    def test_a_batch_passes_over_what_is_plainly_no_scene(self):
        self.write("in/a.json", self.SCENE)
        self.write("in/meta.json", {"version": 3, "license": "CC0", "files": [{"sources": 2}]})
        self.write("in/list.json", "[1, 2]")
        for command in [["render", "in", "--out-dir", "out", "--dcases"], ["check", "in"], ["verify", "in", "--update"]]:
            self.assertEqual(self.earshot(*command).stderr.count("note: this is no scene"), 2)
        self.assertEqual((self.folder / "out/a.dcase.csv").read_text(), self.DCASE)
        self.earshot("check", "in/meta.json", status=2)
        for text in ['{"sorces": []}', '{"license": ', "{}"]:
            self.earshot("check", self.folder / self.write("in/meta.json", text)[:2], status=2)
        self.write("in/a.json", "[]")
        self.write("in/meta.json", self.SCENE)
        self.assertIn("the scene is gone", self.earshot("verify", "in", status=1).stdout.decode())

    def test_the_example_makes_clips_whose_sound_comes_from_their_labels(self):
        printed = subprocess.check_output([sys.executable, ROOT / "docs/examples/make_clips.py", self.folder, ROOT / "scenes/sounds/hello.flac"],
                                          env={**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"}, text=True)
        self.assertRegex(printed, r"^audio \(100, 72000, 4\), \d{4} labels")
        cosines = []
        for clip in range(100):
            labels = np.loadtxt(self.folder / f"{clip:03}.dcase.csv", int, delimiter=",")
            if labels[:, 2].max() > 0:
                continue
            frames = self.read(f"{clip:03}.wav").reshape(30, -1, 4)[labels[:, 0]]
            left, up, ahead = np.sum(frames[..., :1] * frames[..., 1:], 1).T
            intensity = np.stack([-left, up, -ahead], 1)
            cosines.append(np.sum(intensity * direction_of(labels[:, 3], labels[:, 4])) / np.linalg.norm(intensity, axis=1).sum())
        self.assertGreater(figure("the intensity's mean cosine to the label", np.mean(cosines)), 0.8)


if __name__ == "__main__":
    unittest.main()
