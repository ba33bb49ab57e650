"""Each word of a command line means what it says, in every command."""

import re
import unittest

from rendering import Case

SCENE = {"sources": [{"sound": {"signal": "sine", "duration": 0.01}}]}


class Arguments(Case):
    def output(self, *arguments):
        return self.earshot(*arguments).stdout.decode()

    def test_an_operand_is_taken_as_it_is(self):
        self.write("final/wrong.json", SCENE)
        for folder in ["[final]", "[a,b]", "[]", "[[a]]", "++", "{}", ":", "render", "-1"]:
            with self.subTest(folder):
                self.write(f"{folder}/s.json", SCENE)
                self.assertTrue(self.output("check", folder).startswith(f"{folder}/s.json: ok"))
                self.assertTrue(self.output("verify", "--update", folder).startswith(f"updated {folder}/s.json"))
                self.assertIn(f'"{folder}/s.json"', self.output("render", folder, "--out-dir", "out", "--json"))

    def test_all_words_after_two_dashes_are_operands(self):
        for name in ["a.json", "b.json", "--json", "--"]:
            self.write(name, SCENE)
        checked = re.findall(r"(?m)^(\S+): ok", self.output("check", "a.json", "--", "b.json", "--json", "--"))
        self.assertEqual(checked, ["a.json", "b.json", "--json", "--"])
        self.assertIn("2 updated", self.output("verify", "a.json", "--update", "--", "b.json"))
        self.earshot("render", "a.json", "-o", "-x.wav")
        self.assertIn("identical", self.output("compare", "a.wav", "--", "-x.wav"))
        self.assertIn("one argument too many: `c`", self.earshot("compare", "a", "b", "--", "c", status=2).stderr)

    def test_no_option_takes_the_next_one_for_its_missing_value(self):
        tried = 0
        for command in re.findall(r"(?m)^  ([a-z]+) ", self.output("--help")):
            for option in re.findall(r"(?m)^  (?:-\w,)?(--[a-z-]+) [A-Z]", self.output(command, "--help")):
                for words, cause in [([option + "=", "--help"], ": the value is empty"),
                                     ([option, "--help"], " needs a value")]:
                    with self.subTest(f"{command} {words}"):
                        self.assertIn(option + cause, self.earshot(command, *words, status=2).stderr)
                tried += 1
        self.assertGreater(tried, 80)
        for words in [["--trace=", "--json"], ["-qo", "--", "a.wav"], ["--stems", "--rate=8000"]]:
            self.earshot("render", self.write("s.json", SCENE), *words, status=2)
        self.assertEqual([path.name for path in self.folder.iterdir()], ["s.json"])

    def test_the_usual_spellings_of_values(self):
        self.write("s.json", SCENE)
        for words, file in [(["-qo", "a.wav"], "a.wav"), (["-qob.wav"], "b.wav"), (["--output=c.wav"], "c.wav"),
                            (["--trace=--json"], "--json"), (["--normalize", "-1", "-o", "[d].wav"], "[d].wav")]:
            self.earshot("render", *words, "s.json")
            self.assertTrue((self.folder / file).exists(), file)
        for models in [["linear,inverse"], ["linear", "inverse"], ["linear", "--model", "inverse"]]:
            table = self.output("curve", "--model", *models, "--format", "csv")
            self.assertEqual(table.splitlines()[0], "distance,linear,inverse")
        refusal = self.earshot("compare", "a", "b", "--tolerance", 3, status=2).stderr
        self.assertIn("unknown option `--tolerance`", refusal)


if __name__ == "__main__":
    unittest.main()
