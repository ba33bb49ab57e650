"""Sound files of other tools: their channels, their loop points and their damage."""

import struct
import subprocess
import unittest

from rendering import Case, encode_wav, np

NOISE = np.random.default_rng(1).integers(-8000, 8000, (48000, 2)) / 32768


def playing(file, layout="stereo", rate=48000, duration=None, **keys):
    output = {"layout": layout, "rate": rate, **({"duration": duration} if duration else {})}
    return {"output": output, "sources": [{"sound": {"file": file, **keys}, "looping": "loop" in keys}]}


def aiff(frames, layout, layout_first):
    chunk = lambda name, body: name + struct.pack(">I", len(body)) + body
    rate = struct.pack(">HQ", 16383 + 15, 48000 << 48)
    chunks = [chunk(b"COMM", struct.pack(">HIH", frames.shape[1], len(frames), 16) + rate), chunk(b"CHAN", layout)]
    samples = chunk(b"SSND", bytes(8) + (frames * 32768).astype(">i2").tobytes())
    return chunk(b"FORM", b"AIFF" + b"".join(chunks[::-1] if layout_first else chunks) + samples)


class SoundFiles(Case):
    def ffmpeg(self, *arguments):
        subprocess.run(["ffmpeg", "-v", "error", "-y", *map(str, arguments)], cwd=self.folder, check=True)

    def test_aiff_and_caf_give_channels_the_roles_that_wav_does(self):
        # ffmpeg names the first three by a tag, and the last by a mask.
        layouts = {"2.1": "FL FR LFE", "3.1": "FL FR FC LFE", "4.0": "FL FR FC BC", "6.0": "FL FR FC BC SL SR"}
        self.write("in.wav", encode_wav(np.eye(100, 6) / 2))
        arguments = []
        for layout, roles in layouts.items():
            pan = "|".join(f"{role}=c{index}" for index, role in enumerate(roles.split()))
            for kind in ["wav", "aiff", "caf"]:
                arguments += ["-af", f"pan={layout}|{pan}", f"{layout}.{kind}"]
        self.ffmpeg("-i", "in.wav", *arguments)
        np.testing.assert_array_equal(self.render(playing("2.1.aiff", "7.1"))[2], np.eye(8)[3] / 2)
        for layout in layouts:
            expected = self.render(playing(f"{layout}.wav", "7.1"))
            for kind in ["aiff", "caf"]:
                np.testing.assert_array_equal(self.render(playing(f"{layout}.{kind}", "7.1")), expected, layout + kind)

    def test_a_layout_that_lists_its_channels_or_has_too_few(self):
        low_right_left = struct.pack(">3I", 0, 0, 3) + b"".join(struct.pack(">I16x", label) for label in [4, 2, 1])
        stereo = struct.pack(">2H8x", 101, 2)
        for layout, speakers in [(low_right_left, [3, 1, 0]), (stereo, [0, 1, 2])]:
            for layout_first in [False, True]:
                self.write("a.aiff", aiff(np.eye(100, 3) / 2, layout, layout_first))
                np.testing.assert_array_equal(self.render(playing("a.aiff", "7.1"))[:3], np.eye(8)[speakers] / 2)

    def tagged(self, cases):
        """Writes a quarter of a second of noise for each file name, with its ffmpeg options and tags."""
        self.write("in.wav", encode_wav(NOISE[:12000, 0]))
        self.ffmpeg("-i", "in.wav", *[word for name, options, tags in cases for word in [
            *options.split(), *[part for tag in tags.split() for part in ["-metadata", tag]], name]])

    def test_loop_tags_count_frames_or_give_times(self):
        cases = [("times.flac", "", "LOOP_START=0:00.025 LOOP_END=0:00.075"),
                 ("hours.ogg", "-ar 44100", "LOOPSTART=0:00:00.025 LOOPEND=00:00:00.075"),
                 ("mixed.flac", "-ar 8000", "LOOPSTART=200 LOOPLENGTH=0:00.05"),
                 ("times.opus", "-ar 16000", "LOOP_START=0:00.025 LOOP_END=0:00.075"),
                 ("16.opus", "-ar 16000", "LOOPSTART=1200 LOOPLENGTH=2400"),
                 ("24.opus", "-ar 24000", "LOOPSTART=1200 LOOPEND=3600"),
                 ("48.opus", "", "LOOPSTART=1200 LOOPEND=3600")]
        self.tagged(cases)
        for name, _, _ in cases:
            with self.subTest(name):
                expected = self.render(playing(name, duration=0.2, loop=[0.025, 0.075]))
                self.assertTrue(np.array_equal(self.render(playing(name, duration=0.2, loop="file")), expected))

    def test_a_loop_tag_that_is_not_understood_is_named(self):
        self.tagged([("a.flac", "", "LOOPSTART=intro"), ("b.flac", "", "LOOPSTART=0.025")])
        self.assert_refused(playing("a.flac", duration=1, loop="file"), "tag `LOOPSTART=intro` is neither")
        self.assertIn("tag `LOOPSTART=0.025` is neither", self.messages(playing("b.flac", duration=1, loop="file")))

    def test_a_damaged_flac_loses_only_its_damaged_blocks(self):
        self.write("in.wav", encode_wav(NOISE))
        self.ffmpeg("-i", "in.wav", "-sample_fmt", "s16", "-frame_size", 4000, "large.flac",
                    "-sample_fmt", "s32", "-frame_size", 20, "small.flac")
        for name, block in [("large.flac", 4000), ("small.flac", 20)]:
            whole = (self.folder / name).read_bytes()
            first = whole.index(b"\xff\xf8", 42)
            for places in [[len(whole) // 3], [first + 30], [len(whole) // 4, len(whole) * 9 // 10]]:
                with self.subTest(name=name, places=places):
                    damaged = bytearray(whole)
                    for place in places:
                        damaged[place] ^= 0x55
                    scene = playing(self.write("damaged.flac", bytes(damaged)))
                    heard = self.render(scene)
                    self.assertEqual(heard.shape, NOISE.shape)
                    lost = (heard != NOISE).any(1)
                    self.assertFalse(heard[lost].any())
                    # Damage to a block's header also hides where the block before it ends.
                    self.assertTrue(block * len(places) <= lost.sum() <= 2 * block * len(places), lost.sum())
                    self.assertIn(f"damaged: silence takes the place of {lost.sum()} frames\n", self.messages(scene))

    def test_a_rate_that_flac_cannot_hold(self):
        self.write("s.json", {"sources": [{"sound": {"signal": "sine", "duration": 0.01}}]})
        for duration in [0.01, 0]:
            refusal = self.earshot("render", "s.json", "--rate", 96001, "--duration", duration, "-o", "x.flac",
                                   status=2)
            self.assertRegex(refusal.stderr, "FLAC cannot hold a rate of 96001 Hz.*use --rate 96000,")
            self.assertFalse((self.folder / "x.flac").exists())
        for rate in [96000, 65535, 65540, 655350]:
            self.earshot("render", "s.json", "--rate", rate, "-o", "x.flac")
            self.assertEqual(int.from_bytes((self.folder / "x.flac").read_bytes()[18:21]) >> 4, rate)


if __name__ == "__main__":
    unittest.main()
