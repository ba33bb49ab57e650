"""A damaged take says which file is at fault, and no command replaces a take's files unasked."""

import struct
import unittest

from rendering import BUILD, IMPULSE
from take_case import GAMES, TakeCase

READERS = [["check"], ["render", "-o", "out.wav"], ["verify", "--update"]]


class TakeSafety(TakeCase):
    def setUp(self):
        super().setUp()
        self.launch(BUILD / "tests/measured/orbiting_game", "loopback", 30, "close", status=7)
        [self.static], [self.stream] = ([f"take.sounds/{path.name}" for path in self.folder.glob(f"take.sounds/{kind}-*")]
                                        for kind in ("sound", "stream"))
        self.saved = self.contents()

    def contents(self):
        names = ["take.json", "take.calls.jsonl", self.static, self.stream]
        return {name: (self.folder / name).read_bytes() for name in names}

    def with_one_sample_changed(self):
        whole = self.saved[self.static]
        return whole[:-4] + struct.pack("<f", 0.123)

    def test_a_missing_or_damaged_file_is_an_error_that_names_it(self):
        calls = "take.calls.jsonl"
        damages = [(name, content) for name in (calls, self.static, self.stream) for content in (None, b"", b"junk\n" * 99)]
        damages += [(name, self.saved[name][:len(self.saved[name]) // 2]) for name in (self.static, self.stream)]
        damages += [(self.static, self.with_one_sample_changed()), (self.static, self.saved[self.stream]),
                    (calls, self.saved[calls][:300] + bytes(300) + self.saved[calls][600:])]
        for number, (name, content) in enumerate(damages):
            with self.subTest(name=name, content=content and content[:20]):
                (self.folder / name).unlink()
                if content is not None:
                    self.write(name, content)
                command, *options = READERS[number % len(READERS)]
                done = self.earshot(command, "take.json", *options, status=2)
                if name != calls:
                    self.assertIn("restore it", done.stdout.decode() + done.stderr)
                self.assertIn(name, done.stderr + done.stdout.decode())
            self.write(name, self.saved[name])

    def test_a_take_of_the_release_still_plays_a_changed_sound_with_a_warning(self):
        self.edit(calls={"file": "take.calls.jsonl", "rate": 48000})
        self.assertEqual(self.earshot("check", "take.json").stderr, "")
        self.write(self.static, self.with_one_sample_changed())
        self.assertRegex(self.earshot("check", "take.json").stderr, f"warning.*{self.static}")

    def test_no_output_replaces_a_file_of_any_take(self):
        self.write("other.json", {"sources": [{"name": self.stream[12:-4], "sound": IMPULSE}]})
        (self.folder / "link.csv").symlink_to("take.calls.jsonl")
        commands = [["render", "other.json", "--stems", "take.sounds"], ["render", "other.json", "--trace", "link.csv"],
                    ["render", "other.json", "-o", self.static], ["render", "take.json", "-o", self.stream],
                    ["record", self.static], ["init", "take.json"], ["launch", "--save", "take.json", "--", GAMES, "tones"]]
        for name in ["take.json", "take.calls.jsonl", self.stream]:
            commands += [["render", "take.json", "--trace", name], ["render", "other.json", "--trace", name],
                         ["render", "other.json", "--dcase", name], ["report", "other.json", "-o", name],
                         ["curve", "-o", name], ["verify", "other.json", "--update", "--junit", name],
                         ["launch", "--device", f"wav:{name}", "--", GAMES, "tones"],
                         ["launch", "--log", name, "--", GAMES, "tones"]]
        for command in commands:
            with self.subTest(command=command):
                self.assertRegex(self.earshot(*command, status=2).stderr, "belongs to a take|is an input|exists")
                self.assertEqual(self.contents(), self.saved)
        self.earshot("verify", "--update", ".")
        self.assertEqual(self.contents(), self.saved)


if __name__ == "__main__":
    unittest.main()
