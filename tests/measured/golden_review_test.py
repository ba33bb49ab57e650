"""What `verify --update` says that it accepted, and `verify --against`."""

import hashlib
import json
import os
import shutil
import subprocess
import unittest

from golden_case import LFS_POINTER, GoldenCase, receding
from rendering import encode_wav, np

STEEPER = ["  sources.car.rolloff_factor was 1, is 2\n",
           ('  source "car": up to 5.58 dB quieter, at 0.800 s and distance 10: the gain was -20.00 dB, is -25.58 dB\n')]
# The user's own settings, and any repository around the temporary folder, are kept out.
for variable in [name for name in os.environ if name.startswith("GIT_")]:
    del os.environ[variable]
os.environ.update(GIT_CONFIG_GLOBAL=os.devnull, GIT_CONFIG_NOSYSTEM="1")


class Update(GoldenCase):
    def test_it_says_what_it_accepted(self):
        for verify in [{"store": "audio"}, {"store": "levels"}]:
            self.bless(receding(verify))
            said = self.bless(receding(verify, rolloff_factor=2), "golden/s.json", "--report", "r.html")
            self.assert_has(said, "  wrote golden/s.inputs\n" + "".join(STEEPER), "the mix: up to 5.5")
            self.assert_has(self.text("r.html"), "<b>car</b>", "after (dashed)")

    def test_every_value_and_source_is_listed_with_the_largest_change_first(self):
        def crowd(step):
            return {**receding(), "sources": [{"name": f"s{index}", "sound": {"signal": "sine"}, "gain": f"{step * index} dB"}
                                              for index in range(1, 13)]}

        self.bless(crowd(-2))
        lines = self.bless(crowd(-1)).splitlines()
        self.assertEqual(sum(".gain was" in line for line in lines), 12)
        self.assertEqual([line.split(",")[0] for line in lines if line.startswith("  source ")],
                         [f'  source "s{index}": up to {index}.00 dB louder' for index in range(12, 0, -1)])

    def test_changes_that_have_no_size_in_decibels(self):
        for settings, sentences in [
                ({"stop": 0.9}, ['"car": silent at 0.9']), ({"name": "van"}, ['"van": newly heard', '"car": no longer heard']),
                ({"position": {"keys": [[0.3, [1, 0, 0]], [0.8, [10, 0, 0]]]}}, ["the same gain, but azimuth differs"]),
                ({"labels": {"kind": "taxi"}}, ["1 label changed", "the sound is the same"])]:
            self.bless(receding())
            self.assert_has(self.bless(receding(**settings)), *sentences)

    def test_a_changed_sound_file(self):
        for level in [0.5, 0.25]:
            self.write("golden/a.wav", encode_wav(np.full(800, level), 8000))
            said = self.bless(receding(sound={"file": "a.wav"}))
        self.assert_has(said, "the sound file `a.wav` changed", "the mix: up to 6.02 dB quieter")

    def test_a_key_of_another_engines_attenuation(self):
        for rolloff in [1, 2]:
            said = self.bless(receding({"store": "levels"}, attenuation={"engine": "web_audio", "rolloff_factor": rolloff}))
        self.assert_has(said, "sources.car.attenuation.rolloff_factor was 1, is 2", STEEPER[1])

    def test_another_trace_rate_is_no_change_of_a_source(self):
        self.bless(receding())
        self.assertNotIn("source", self.bless(receding(), "golden/s.json", "--trace-rate", 20))


class Against(GoldenCase):
    def setUp(self):
        super().setUp()
        os.environ["GIT_CEILING_DIRECTORIES"] = str(self.folder.parent)
        for name in ["s", "same", "gone", "sub/-o ü\n'x"]:
            self.write(f"golden/{name}.json", receding())
        self.verify("--update")

    def git(self, *arguments):
        return subprocess.run(["git", "-c", "user.name=a", "-c", "user.email=a@example.org", *arguments], cwd=self.folder,
                              check=True, capture_output=True, text=True).stdout

    def commit(self):
        self.git("init", "-b", "main")
        self.git("add", "-A")
        self.git("commit", "-m", "goldens")

    def change(self):
        self.bless(receding(rolloff_factor=2))
        self.bless(receding({"store": "levels"}), "golden/new.json")
        for file in self.folder.glob("golden/gone.*"):
            file.unlink()

    def assert_changes(self, said):
        self.assert_has(said, "changed golden/s.json\n" + "".join(STEEPER), "added golden/new.json\n",
                        "removed golden/gone.json\n", "\n1 changed, 1 added, 1 removed, 2 unchanged\n")

    def test_a_copy_of_the_folder_or_of_a_checkout(self):
        shutil.copytree(self.folder / "golden", self.folder / "old/golden")
        self.assertIn("0 changed, 4 unchanged", self.verify("--against", "old"))
        self.change()
        (self.folder / "old" / self.folder.parts[1]).mkdir()
        self.assertIn("\n1 changed, 1 added", self.verify(self.folder / "golden", "--against", "old"))
        for other in ["old", "old/golden", self.folder / "old/golden/"]:
            self.assert_changes(self.verify("--against", other))
            self.assertIn("\n1 changed, 0 unchanged", self.verify("golden/s.json", "--against", other))
            self.assertIn("\n0 changed, 1 unchanged", self.verify("golden/sub", "--against", other))
        self.refusal("--against", "old", "--report", "old/golden/s.wav")
        self.bless(receding(), "golden/fresh/s.json")
        self.assertIn("\n0 changed, 1 added, 0 unchanged", self.verify("golden/fresh", "--against", "old"))

    def test_a_revision(self):
        self.commit()
        self.change()
        state = self.git("status", "--porcelain")
        for revision in ["main", "HEAD~0", ":/goldens"]:
            self.assert_changes(self.verify("--against", revision))
        self.assert_changes(self.verify("--against", "main", env={**os.environ, "GIT_DIR": ".git"}))
        self.assertEqual(self.git("status", "--porcelain"), state)
        self.assertIn("\n1 changed, 0 unchanged", self.verify("golden/s.json", "golden/s.json", "--against", "main"))
        self.bless(receding(), "fresh/s.json")
        self.assertIn("0 changed, 1 added", self.verify("fresh", "--against", "main"))

    def test_from_a_subfolder_and_from_outside(self):
        self.commit()
        self.change()
        top = self.folder
        for self.folder, path in [(top / "golden", "."), (top / "golden/sub", ".."), (top.parent, top / "golden")]:
            self.assertIn("1 changed, 1 added, 1 removed, 2 unchanged", self.verify(path, "--against", "main"))

    def test_json_junit_quiet_and_report(self):
        self.commit()
        self.change()
        said = self.verify("--against", "main", "--json", "--junit", "r.xml", "--report", "r.html")
        self.assertEqual([json.loads(line)["status"] for line in said.splitlines()],
                         ["added", "changed", "unchanged", "unchanged", "removed"])
        self.assertEqual(self.junit().get("failures"), "0")
        self.assertIn("5.58 dB quieter", self.junit()[1].find("system-out").text)
        self.assert_has(self.text("r.html"), "<b>before</b>", "<b>after</b>", "<b>car</b>")
        self.assertNotIn("unchanged", self.verify("--against", "main", "-q"))

    def test_a_golden_that_would_hide_a_change_fails(self):
        self.commit()
        for name, content, cause in [
                ("s.json", receding(rolloff_factor=2), "the golden is stale"), ("s.json", receding({"store": "levels"}), "converts it"),
                ("s.wav", encode_wav(np.zeros(8000), 8000), "the golden was altered"), ("t.json", receding(), "t.wav is missing")]:
            self.write(f"golden/{name}", content)
            self.assertIn(cause, self.verify("--against", "main", status=1))
            self.git("checkout", ".")
        self.write("golden/t.json", "{")
        self.assertIn("ERROR golden/t.json", self.refusal("--against", "main"))
        for name in ["t.json", "s.json"]:
            (self.folder / "golden" / name).unlink()
        self.assertIn("the scene is gone", self.verify("--against", "main", status=1))

    def test_another_store(self):
        self.commit()
        self.bless(receding({"store": "levels"}))
        self.assertIn("changed golden/s.json\n  the golden stored audio, and stores levels\n  the sound is the same",
                      self.verify("--against", "main"))
        self.bless(receding({"store": "levels"}, rolloff_factor=2))
        self.assert_has(self.verify("--against", "main"), *STEEPER)

    def test_earlier_files_that_cannot_be_used(self):
        self.write("golden/s.trace.csv", "<<<<<<< HEAD\n")
        (self.folder / "golden/s.inputs").unlink()
        for name, target in [("linked", "sub"), ("cars.old", "sub"), ("notes", "s.json")]:
            (self.folder / "golden" / name).symlink_to(target)
        self.commit()
        self.bless(receding(rolloff_factor=2))
        done = self.earshot("verify", "--against", "main")
        self.assert_has(done.stdout.decode(), "main:golden/s.trace.csv is damaged", "the values that changed are not known",
                        "the mix: up to 5.5")
        for name in ["linked", "cars.old"]:
            self.assertIn(f"golden/{name}: warning: this is a link or a submodule in `main`", done.stderr)
        self.assertNotIn("notes", done.stderr)

    def test_git_lfs(self):
        audio = (self.folder / "golden/s.wav").read_bytes()
        digest = hashlib.sha256(audio).hexdigest()
        self.write("golden/s.wav", LFS_POINTER.format(digest))
        self.commit()
        self.assertIn("4 unchanged", self.verify("--against", "main"))
        self.write("golden/s.wav", audio)
        self.assertIn("4 unchanged", self.verify("--against", "main"))
        self.bless(receding(rolloff_factor=2))
        self.assert_has(self.verify("--against", "main"), *STEEPER, "main:golden/s.wav: it is a Git LFS pointer")
        self.write(f".git/lfs/objects/{digest[:2]}/{digest[2:4]}/{digest}", audio)
        self.assert_has(self.verify("--against", "main"), *STEEPER, "the mix: up to 5.5")

    def test_refusals(self):
        self.assertIn("is in no git repository", self.refusal("--against", "main"))
        self.commit()
        (self.folder / "empty").mkdir()
        for against, cause in [("--output=x", "cannot begin with `-`"), ("origin/main", "no such commit"),
                               ("main; touch x", "no such commit"), ("main..main", "no such commit"),
                               ("main:golden", "no such commit"), ("^main", "no such commit"), ("empty", "no goldens"),
                               ("golden", "with themselves"), (".", "with themselves")]:
            self.assertIn(cause, self.refusal(f"--against={against}"))
        self.assertEqual(self.git("status", "--porcelain"), "")
        self.assertIn("git is not installed", self.refusal("--against", "main", env={"PATH": str(self.folder / "empty")}))
        self.assertIn("no such file", self.refusal("golden/none.json", "--against", "main"))
        for option in [["--update"], ["--levels", 1], ["--openal", "libopenal.so.1"]]:
            self.assertIn("does not go with", self.refusal("--against", "main", *option))


if __name__ == "__main__":
    unittest.main()
