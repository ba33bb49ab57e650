"""`earshot name`: what it matches, what it refuses to guess, and how it edits the scene."""

import json
import resource
import subprocess
import unittest
import zipfile

from game_audio import GAME_RATE, NamingCase, effect, filtered, held, in_8_bits, in_mono, linear, music, wav_bytes
from rendering import BUILD, np


class Matching(NamingCase):
    def assert_named(self, expected):
        said = self.name()
        self.assertEqual({file: self.names_of(file).pop() for file in expected}, expected, said)
        return said

    def test_another_decoder_gives_the_same_name(self):
        expected = {}
        for seed, name in enumerate(["a.ogg", "b.mp3", "c.ogg", "d.mp3"]):
            self.ship(name, effect(seed, 0.3))
            expected[self.load(self.decode(name))] = name[0]
        self.assert_named(expected)

    def test_bits_channels_and_rate_may_be_converted(self):
        expected = {}
        for seed in range(4):
            frames = self.ship(f"s{seed}.wav", effect(seed, 0.2, channels=2))
            for converted in [(in_8_bits(frames),), (in_mono(frames),), (in_8_bits(held(in_mono(frames), 11025)), 11025),
                              (held(frames, 48000), 48000), (linear(frames, 32000), 32000),
                              (filtered(frames, 22050), 22050), (filtered(frames, 48000), 48000)]:
                expected[self.load(*converted)] = f"s{seed}"
        self.assert_named(expected)

    def test_a_similar_file_does_not_lend_its_name(self):
        shot = effect(0, 0.3)
        for name, frames in [("quieter", 0.9 * shot), ("later", np.roll(shot, 2000)), ("cut", shot[:-4000] * 0.99),
                             ("noisier", shot + 0.003 * effect(4, 0.3)), ("longer", np.concatenate([shot, shot]))]:
            self.ship(f"{name}.wav", frames)
        file = self.load(shot)
        self.assertIn(f"not named: 0.30 s of {file}: no file has this audio", self.assert_named({file: None}))
        self.ship("shot.wav", shot)
        self.assert_named({file: "shot"})

    def test_near_matches_are_told_apart_if_the_audio_can_and_listed_if_not(self):
        step = self.ship("step1.wav", effect(0, 0.2))
        self.ship("step2.wav", step + 0.002 * effect(4, 0.2))
        said = self.assert_named({self.load(step): "step1", self.load(in_8_bits(step)): None})
        self.assertIn("it could be game/step1.wav or game/step2.wav", said)

    def test_copies_take_the_shortest_path_and_folders_tell_equal_stems_apart(self):
        for name in ["backup/hit.wav", "punch.wav", "unused_punch.wav"]:
            hit = self.ship(name, effect(1, 0.1))
        self.ship("voices/major/death.wav", effect(2, 0.1))
        death = self.ship("voices/sarge/death.wav", effect(3, 0.1))
        said = self.assert_named({self.load(hit): "punch", self.load(death): "sarge_death"})
        self.assertIn("game/punch.wav, the same as hit, unused_punch", said)

    def test_a_stream_is_cut_into_the_files_that_it_joins(self):
        for seed, name in enumerate(["theme.ogg", "battle.mp3", "unused.wav"], 1):
            self.ship(name, music(seed, 2))
        theme, battle = self.decode("theme.ogg", 2), self.decode("battle.mp3", 2)
        loop = self.ship("loop.wav", effect(3, 0.3, channels=2))
        pieces = [("theme", theme[30001:60000]), ("battle", battle), (None, music(9, 1)),
                  ("loop", np.concatenate([loop] * 3)), ("theme", theme[:20000])]
        file, buffers = self.stream(*(frames for _, frames in pieces))
        resampled = self.stream(filtered(theme, 48000)[10000:50000], rate=48000)
        said = self.name()
        self.assertEqual([self.names_of(file, piece) for piece in buffers], [{name} for name, _ in pieces], said)
        self.assertEqual(self.names_of(resampled[0], resampled[1][0]), {"theme"})
        self.assertIn(f"not named: 1.00 s of {file}", said)

    def test_streams_with_one_opening_are_named_only_once_they_part(self):
        opening = music(1, 1)
        day = self.ship("day.wav", np.concatenate([opening, music(2, 1)]))
        self.ship("night.wav", np.concatenate([opening, music(3, 1)]))
        (short, [short_buffers]), (long, [long_buffers]) = self.stream(day[:GAME_RATE // 2]), self.stream(day)
        self.assertIn("it could be game/day.wav or game/night.wav", self.name())
        self.assertEqual((self.names_of(short, short_buffers), self.names_of(long, long_buffers)), ({None}, {"day"}))


class Files(NamingCase):
    def zip(self, name, members, method=zipfile.ZIP_DEFLATED, before=b""):
        path = self.folder / self.write(f"game/{name}", b"")
        with zipfile.ZipFile(path, "w", method) as archive:
            for member, content in members.items():
                archive.writestr(member, content)
        path.write_bytes(before + path.read_bytes())
        return path

    def test_archives_are_read(self):
        sounds = [effect(seed, 0.5) for seed in range(3)]
        self.zip("pak0.pk3", {"sound/a.wav": wav_bytes(sounds[0]), "readme": "RIFF"})
        self.zip("stored.jar", {"b.snd": wav_bytes(sounds[1])}, zipfile.ZIP_STORED)
        self.zip("fused.exe", {"c.wav": wav_bytes(sounds[2])}, before=b"MZ" * 999)
        files = [self.load(sound) for sound in sounds]
        self.assertIn("a  game/pak0.pk3/sound/a.wav\n", self.name("game/pak0.pk3"))
        self.assertIn("3 sounds named, 0 not, from 3 files", self.name("."))
        self.assertEqual([self.names_of(file).pop() for file in files], ["a", "b", "c"])

    def test_what_cannot_be_read_is_named_and_passed_over(self):
        file = self.load(self.ship("good.wav", effect(0, 0.1)))
        self.write("game/bad.ogg", "no sound")
        self.zip("other.zip", {"x.wav": wav_bytes(effect(1, 0.1))}, zipfile.ZIP_BZIP2)
        whole = self.zip("whole.zip", {"y.wav": wav_bytes(effect(2, 0.1))}).read_bytes()
        self.write("game/cut.zip", whole[:-30])
        for place in [*range(0, 60, 3), *range(len(whole) - 73, len(whole))]:
            self.write(f"game/flipped{place}.zip", whole[:place] + bytes([whole[place] ^ 255]) + whole[place + 1:])
        said = self.name()
        for words in ["cannot read game/bad.ogg", "game/cut.zip: the zip archive is damaged",
                      "game/other.zip/x.wav: it is not compressed with Deflate"]:
            self.assertIn(words, said)
        self.assertEqual(self.names_of(file), {"good"})

    def test_wrong_arguments_change_nothing(self):
        self.load(effect(0, 0.1))
        self.write("game/data.pak", "PACK")
        before = self.text()
        self.assertIn("no sound files were found; unpack", self.name(status=2))
        self.assertIn("nowhere", self.name("nowhere", status=2))
        self.assertEqual(self.text(), before)
        self.write("take.json", {"sources": []})
        self.assertIn("take.json is not a take", self.name(status=2))


class Editing(NamingCase):
    def test_the_users_text_names_and_settings_stay(self):
        mine, other = self.load(self.ship("engine.wav", effect(0, 0.1))), self.load(self.ship("horn.wav", effect(1, 0.1)))
        text = ('{\n  "sounds": {\n    "motor": {"file": "%s", "set": {"gain": 0.5}}%s // too loud\n%s  },\n'
                '  /* saved */ "calls": {"file": "take.calls.jsonl"}\n}\n')
        named = text % (mine, ",", f'    "horn": {{"file": "{other}"}}\n')
        for comma in ["", ","]:
            self.write("take.json", text % (mine, comma, ""))
            self.assertIn("motor  game/engine.wav", self.name())
            self.assertEqual(self.text(), named)
            self.name()
            self.assertEqual(self.text(), named)
            self.earshot("check", "take.json")

    def test_a_name_follows_its_file_when_the_audio_changes_but_never_takes_other_audio(self):
        engine, horn = self.load(self.ship("engine.wav", effect(0, 0.1))), self.load(self.ship("horn.wav", effect(1, 0.1)))
        made = self.load(effect(2, 0.1))
        self.write("take.json", {"calls": {"file": "take.calls.jsonl"}, "sounds": {
            "engine": {"file": "take.sounds/sound-gone.wav", "set": {"gain": 0.5}}, "horn": {"file": made}}})
        self.name()
        self.assertEqual(json.loads(self.text())["sounds"], {
            "engine": {"file": engine, "set": {"gain": 0.5}}, "horn": {"file": made}, "horn-2": {"file": horn}})
        self.earshot("check", "take.json")

    def test_a_write_that_is_cut_off_leaves_the_scene_whole(self):
        self.load(self.ship("engine.wav", effect(0, 0.1)))
        before = self.text()
        self.name()
        self.write("take.json", before)
        done = subprocess.run([BUILD / "earshot", "name", "take.json", "game"], cwd=self.folder, capture_output=True,
                              check=False, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20)))
        self.assertNotEqual(done.returncode, 0)
        self.assertEqual(self.text(), before)


if __name__ == "__main__":
    unittest.main()
