"""The files of a golden, or of a render, come from one run. Stale and stand-in files are never taken for real ones."""

import contextlib
import fcntl
import pathlib
import subprocess
import time
import unittest
import xml.etree.ElementTree as tree

from rendering import BUILD, Case, encode_wav, np

GOLDEN = ["s.wav", "s.trace.csv", "s.inputs"]
LFS_POINTER = f"version https://git-lfs.github.com/spec/v1\noid sha256:{'0' * 64}\nsize 12345\n"


def scene_at(x, z=-3):
    return {"output": {"duration": 0.05}, "sources": [{"sound": {"signal": "sine"}, "position": [x, 0, z]}]}


class Files(Case):
    def contents(self, names=GOLDEN):
        return [(self.folder / name).read_bytes() for name in names]

    def bless(self, scene, *arguments):
        self.earshot("verify", self.write("s.json", scene), "--update", *arguments)
        return self.contents()

    def start(self, *arguments):
        process = subprocess.Popen([BUILD / "earshot", *arguments, "-q"], cwd=self.folder, stdout=subprocess.DEVNULL)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process


class UpdateUnderTolerance(Files):
    TOLERANCES = (("--levels", 0.1), ("--tolerance-db", -40))

    def test_changed_inputs_renew_every_file(self):
        moved = self.bless(scene_at(2.01))
        for tolerance in self.TOLERANCES:
            self.bless(scene_at(2))
            self.earshot("verify", self.write("s.json", scene_at(2.01)), *tolerance)
            self.assertEqual(self.bless(scene_at(2.01), *tolerance), moved)
            self.earshot("verify", "s.json")

    def test_a_file_that_is_near_enough_is_not_adopted(self):
        near, whole = self.bless(scene_at(2.01)), self.bless(scene_at(2))
        for missing in [[], ["s.trace.csv"], ["s.inputs"]]:
            self.write("s.wav", near[0])
            for name in missing:
                (self.folder / name).unlink()
            self.assertEqual(self.bless(scene_at(2), *self.TOLERANCES[0]), whole)

    def test_a_golden_of_another_engine_stays_while_it_is_near_enough(self):
        def line_with(word, files):
            return next(line for line in files[2].splitlines(True) if line.endswith(word + b"\n"))

        ours, theirs = self.bless(scene_at(2)), self.bless(scene_at(2.01))
        self.write("s.inputs", theirs[2].replace(line_with(b" scene", theirs), line_with(b" scene", ours)))
        before = self.contents()
        self.assertEqual(self.bless(scene_at(2), *self.TOLERANCES[0]), before)
        self.assertEqual(self.bless(scene_at(2)), ours)


class TwoRunsAtOnce(Files):
    @contextlib.contextmanager
    def held_up(self, *arguments):
        """Plays the part of a run that is replacing its files, while a second comes to replace the same ones."""
        lock = (self.folder / ".earshot-lock.tmp").resolve()
        with open(lock, "w") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            second = self.start(*arguments)
            while lock not in self.open_files(second):
                self.assertIsNone(second.poll(), "it did not wait for its turn")
                time.sleep(0.002)
            yield
            lock.unlink()
        self.assertEqual(second.wait(), 0)
        self.assertEqual(list(self.folder.glob(".*")), [])

    @staticmethod
    def open_files(process):
        with contextlib.suppress(OSError):
            return [link.readlink() for link in pathlib.Path(f"/proc/{process.pid}/fd").iterdir()]
        return []

    def test_an_update_renews_a_file_that_the_other_run_has_just_replaced(self):
        other, behind = self.bless(scene_at(-2)), self.bless(scene_at(2, 3))
        self.assertEqual(self.bless(scene_at(2))[0], behind[0])  # so this update has no need to write the audio
        with self.held_up("verify", self.write("s.json", scene_at(2, 3)), "--update"):
            for name, content in zip(GOLDEN, other):
                self.write(name, content)
        self.assertEqual(self.contents(), behind)

    def test_a_render_waits_for_its_turn(self):
        with self.held_up("render", self.write("s.json", scene_at(2)), "--stems", "stems"):
            self.assertEqual(list(self.folder.rglob("*.wav")), [])
        self.assertEqual(self.contents(["s.wav"]), self.contents(["stems/source1.wav"]))

    def test_racing_renders_leave_the_stems_of_one(self):
        self.write("s.json", {"output": {"layout": "mono", "duration": 0.001}, "sources": [{}] * 150,
                              "defaults": {"sound": {"signal": "constant", "duration": 0.001}}})
        for _ in range(3):
            runs = [self.start("render", "s.json", "--stems", "stems", "--set", f"defaults.gain={gain}")
                    for gain in [0.25, 0.5, 1]]
            self.assertEqual([run.wait() for run in runs], [0, 0, 0])
            gains = {self.read(stem)[0, 0] for stem in (self.folder / "stems").iterdir()}
            self.assertEqual(gains, {self.read("s.wav")[0, 0] / 150})


class Results(Files):
    OPTIONS = ("--junit", "j.xml", "--report", "r.html")

    def test_a_run_that_stops_early_leaves_no_passing_results(self):
        self.bless(scene_at(2))
        (self.folder / "empty").mkdir()
        for arguments, status in [(["s.json", "--layout", "mono"], 3), (["empty"], 2), ([], 2),
                                  (["s.json", "--levels", ""], 2), (["--rate=", "s.json"], 2), (["--absent"], 2)]:
            self.earshot("verify", "s.json", *self.OPTIONS)
            self.assertEqual(tree.parse(self.folder / "j.xml").getroot().get("failures"), "0")
            with open("/dev/full", "w") as full:
                done = subprocess.run([BUILD / "earshot", "verify", *arguments, *self.OPTIONS],
                                      cwd=self.folder, stdout=full, stderr=subprocess.DEVNULL, check=False)
            self.assertEqual(done.returncode, status)
            self.assertFalse((self.folder / "j.xml").exists() or (self.folder / "r.html").exists())

    def test_results_do_not_replace_a_sound(self):
        sound = encode_wav(np.ones(10))
        self.bless({"sources": [{"sound": {"file": self.write("in.wav", sound)}}]})
        for option in ["--junit", "--report"]:
            self.assertIn("is an input", self.earshot("verify", "s.json", option, "in.wav", status=2).stderr)
            self.assertEqual(self.contents(["in.wav"]), [sound])


class GitLfs(Files):
    def test_a_pointer_is_named_as_any_input(self):
        self.write("p", LFS_POINTER)
        sine = {"sound": {"signal": "sine"}}
        for scene in [{"sources": [{"sound": {"file": "p"}}]}, {"sources": [{**sine, "gain": {"csv": "p"}}]},
                      {"sources": [sine], "output": {"layout": "binaural", "hrtf": "p"}},
                      {"sources": [sine], "effects": {"e": {"type": "convolution", "file": "p"}}},
                      {"calls": {"file": "p"}}, LFS_POINTER]:
            self.assert_refused(scene, "it is a Git LFS pointer", "git lfs pull")
        self.assertIn("Git LFS", self.earshot("compare", "p", "p", status=2).stderr)

    def test_a_pointer_is_named_as_any_file_of_a_golden(self):
        whole = self.bless(scene_at(2))
        for name in GOLDEN:
            self.write(name, LFS_POINTER)
            done = self.earshot("verify", "s.json", "--layout", "mono", status=1)
            self.assertIn(f"{name}: it is a Git LFS pointer", done.stdout.decode() + done.stderr)
            self.assertEqual(self.bless(scene_at(2)), whole)


if __name__ == "__main__":
    unittest.main()
