"""verify, compare and expect never pass in silence when they have compared nothing."""

import json
import os
import unittest
import xml.etree.ElementTree as tree

from rendering import BUILD, Case, encode_wav, np

MONO = {"layout": "mono", "duration": 0.1}


def tone(amplitude=0.5, more=(), **source):
    sound = {"signal": "sine", "frequency": 1000, "amplitude": amplitude}
    return {"output": MONO, "sources": [{"name": "a", "sound": sound, **source}], **dict(more)}


class Golden(Case):
    def verify(self, *arguments, status=0):
        return self.earshot("verify", "s.json", *arguments, status=status).stdout.decode()

    def bless(self, scene, *arguments, status=0):
        return self.earshot("verify", self.write("s.json", scene), "--update", *arguments, status=status)


class Expectations(Golden):
    def test_an_entry_outside_the_output_fails_and_check_warns(self):
        end, channels = "the output ends at 0.1 s", "the output has 1 channel"
        for entry, cause in [({"at": 7, "source": "a", "gain": 0}, end),
                             ({"at": 7, "source": "a", "state": "stopped"}, end),
                             ({"at": {"frame": 4801}, "source": "a", "gain": 1}, end),
                             ({"from": 0.1, "peak_db": "-inf"}, end), ({"to": 0.2, "peak_db": -6.02}, end),
                             ({"channel": 1, "peak_db": "-inf"}, channels)]:
            with self.subTest(entry):
                scene = tone(more={"expect": [entry]})
                self.assertRegex(self.messages(scene), r"warning: expect\[0\]\S* " + cause)
                self.assertIn(cause, self.bless(scene, status=1).stdout.decode())

    def test_the_instant_of_the_end_belongs_to_the_output(self):
        scene = tone(more={"expect": [{"at": 0.1, "source": "a", "gain": 1, "state": "playing"}]})
        self.assertEqual(self.bless(scene).stderr, "")

    def test_a_later_change_of_state_can_be_pinned_to_its_frame(self):
        for end, status in [(48000, 0), (48001, 1)]:  # the sound lasts one second
            pair = [{"at": {"frame": end + step}, "source": "a", "state": state}
                    for step, state in [(-1, "playing"), (0, "stopped")]]
            self.assertEqual(self.bless(tone(more={"expect": pair}), status=status).stderr, "")

    def test_another_library_skips_no_entry_that_is_outside_the_output(self):
        self.bless(tone())
        self.write("s.json", tone(more={"expect": [{"at": 7, "source": "a", "gain": 0}]}))
        self.assertIn("the output ends", self.verify("--openal", BUILD / "lib/libopenal.so.1", status=1))

    def test_the_gain_of_a_source_that_never_plays_gets_a_warning(self):
        more = {"expect": [{"at": 0.01, "source": "a", "gain": 0}]}
        self.bless(tone(start=None, more=more))
        self.assertIn("`a` never plays", self.earshot("verify", "s.json").stderr)
        played = {**more, "events": [{"at": 0.05, "source": "a", "do": "play"}]}
        self.assertEqual(self.bless(tone(start=None, more=played)).stderr, "")


class Notes(Golden):
    def test_levels_of_a_quiet_golden(self):
        note = "no window was loud enough to compare"
        self.bless(tone(0.0004))  # an RMS of -71 dBFS
        arguments = ["--levels", 0.03, "--set", "sources.a.gain=0"]
        printed = self.verify(*arguments, "--quiet", "--junit", "j.xml", "--report", "r.html")
        self.assertIn(note, printed)
        self.assertNotIn("the same", printed)
        self.assertIn(note, json.loads(self.verify(*arguments, "--json"))["findings"][0])
        self.assertIn(note, tree.parse(self.folder / "j.xml").findtext(".//system-out"))
        self.assertIn(note, (self.folder / "r.html").read_text())
        self.bless(tone(0.0005))  # -69 dBFS
        self.assertEqual(self.verify("--levels", 0.03), "ok s.json\n  the levels are the same\n1 passed, 0 failed\n")
        self.verify(*arguments, status=1)

    def test_a_tolerance_above_the_sound(self):
        self.bless(tone(0.001))
        self.assertIn("peak of -60.0 dBFS is within the tolerance", self.verify("--tolerance-db", -59, "-q"))
        self.assertEqual(self.verify("--tolerance-db", -61, "-q"), "")

    def test_a_silent_or_empty_golden(self):
        for scene, note in [(tone(gain=0), "silent throughout"),
                            (tone(more={"output": {"duration": 0}}), "nothing was compared")]:
            self.assertIn(note, self.bless(scene).stdout.decode())
            self.assertIn(note, self.verify("-q"))
        self.bless(tone(gain=0, more={"expect": [{"peak_db": "-inf"}]}))
        self.assertEqual(self.verify("-q"), "")

    def test_changed_labels(self):
        for labels, change in [({"class": 2}, '`class` of source "a" was `1`, is `2`'), ({}, "was `1`, is not set"),
                               ({"class": 1, "set": "x"}, '`set` of source "a" was not set, is `x`')]:
            self.bless(tone(labels={"class": 1}))
            self.write("s.json", tone(labels=labels))
            self.assertIn(change, self.verify("-q"))
            self.assertIn("wrote s.trace.csv", self.verify("--update"))
            self.assertEqual(self.verify("-q"), "")

    def test_update_gives_the_warnings_of_check(self):
        self.write("cut.wav", encode_wav(np.full(1000, 0.5))[:-400])
        scene = {"sources": [{"sound": {"file": "cut.wav"}}]}
        self.assertIn("truncated", self.messages(scene))
        self.assertEqual(self.bless(scene).stderr, self.messages(scene))

    def test_update_warns_of_clipping(self):
        self.assertIn("clipped", self.bless(tone(2, more={"output": {**MONO, "format": "s16"}})).stderr)


class Compare(Case):
    def compare(self, expected, actual, *arguments, status=0):
        files = self.write("a.wav", encode_wav(expected)), self.write("b.wav", encode_wav(actual))
        done = self.earshot("compare", *files, *arguments, status=status)
        return done.stdout.decode() + done.stderr

    def test_a_sound_against_silence(self):
        sound, silence = np.full(960, 10 ** (-42 / 20)), np.zeros(960)
        self.assertIn("silent, where -42 dBFS was expected", self.compare(sound, silence, "--levels", 1, status=1))
        self.assertIn("-42 dBFS, where silence was expected", self.compare(silence, sound, "--levels", 1, status=1))

    def test_small_samples_of_opposite_signs_are_told_apart(self):
        self.assertIn("expected 0.00002, got -0.00002", self.compare(np.full(9, 2e-5), np.full(9, -2e-5), status=1))

    def test_a_match_that_shows_nothing_gets_a_note(self):
        faint, silence = np.full(960, 1e-4), np.zeros(960)
        for output in [[], ["--json"]]:
            self.assertIn("no window was loud enough", self.compare(faint, silence, "--levels", 1, *output))
            self.assertIn("silence would pass", self.compare(faint, silence, "--tolerance-db", -60, *output))
            self.assertIn("silent throughout", self.compare(silence, silence, *output))
            self.assertNotIn("note", self.compare(faint, faint, *output))
        self.assertIn(b"compared with itself", self.earshot("compare", "a.wav", "./a.wav").stdout)


class NotFinite(Golden):
    """Two sounds overflow with opposite signs, and their sum is NaN."""

    @staticmethod
    def scene(shared=(), **more):
        return {"output": MONO, "defaults": {"gain": 2, "max_gain": 2, **dict(shared)}, **more,
                "sources": [{"sound": {"signal": "constant", "amplitude": sign * 3e38}} for sign in [1, -1]]}

    def test_in_the_mix(self):
        self.write("s.json", self.scene(expect=[{"peak_db": "-inf"}]))
        message = "4800 samples were not finite"
        self.assertIn(message, self.verify("--update", status=2))
        self.assertFalse((self.folder / "s.wav").exists())
        for command in [["render", "--trace", "s.trace.csv"], ["render", "--out-dir", "out"], ["report"]]:
            self.assertIn("warning: " + message, self.earshot(*command, "s.json", "-q").stderr)
        self.assertIn(message, self.verify(status=2))

    def test_in_live_play(self):
        """On ALSA's null device, with no sound server in reach."""
        alone = {**os.environ, "ALSA_CONFIG_PATH": self.folder / self.write("alsa.conf", "pcm.default { type null }"),
                 "PULSE_SERVER": f"unix:{self.folder}/none", "JACK_DEFAULT_SERVER": self.folder.name}
        played = self.earshot("play", self.write("s.json", self.scene()), "-q", env=alone)
        self.assertEqual(played.stderr.count("not finite"), 1)

    def test_in_what_is_sent_to_an_effect(self):
        scene = self.scene({"filter": {"gain": 0}, "sends": [{"effect": "e"}]}, effects={"e": {"type": "echo"}})
        self.assertIn(b"not finite", self.bless(scene, status=2).stdout)

    def test_in_what_is_sent_to_a_tail(self):
        room = {"min": [-2, -2, -2], "max": [2, 2, 2], "absorption": 0.5}
        self.write("s.json", self.scene({"gain": 1000, "max_gain": 1000, "position": [1, 0, 0]}, room=room))
        self.assertIn("not finite", self.earshot("render", "s.json", "--only", "late").stderr)


if __name__ == "__main__":
    unittest.main()
