"""Paths, pipes and files on Windows."""

import json
import subprocess

import rig
from rig import NAME


class Paths(rig.Case):
    def test_names_in_any_script_reach_every_reader(self):
        self.write(f"{NAME}/{NAME}.sofa", rig.SOFA)
        self.write(f"{NAME}/{NAME}.flac", rig.ROOT / "scenes/sounds/bang.flac")
        self.write(f"{NAME}/{NAME}.vox", bytes(range(256)) * 8)  # libsndfile opens this kind by its path
        self.write(f"{NAME}/{NAME}.csv", b"time,x,y,z\r\n0,-1,0,-1\r\n1,1,0,-1\r\n")
        self.scene(f"{NAME}/{NAME}.json", {"name": NAME, "sound": {"file": f"{NAME}.flac"}, "position": {"csv": f"{NAME}.csv"}},
                   {"name": "raw", "sound": {"file": f"..\\{NAME}\\{NAME}.vox"}},
                   output={"duration": 0.25, "layout": "binaural", "hrtf": f"{NAME}.sofa"})
        self.on_both("render", f"{NAME}/{NAME}.json", "-o", f"out/{NAME}.wav", "--stems", f"out/{NAME}",
                     "--trace", f"out/{NAME}.csv")
        self.run_program("wine", rig.tool(), "render", f"{NAME}\\{NAME}.json", f"api {NAME}.wav", WINEPATH=rig.PACKAGE)
        self.assertEqual(self.read(f"api {NAME}.wav"), self.read(f"out/{NAME}.wav"))

    def test_messages_and_json_have_utf8_forward_slashes_and_lf(self):
        self.scene(f"in/{NAME}/a.json")
        printed = self.windows("render", "in", "--out-dir", "out\\deep", "--json").stdout
        self.assertNotIn(b"\r", printed)
        result = json.loads(printed)
        self.assertEqual((result["scene"], result["output"]), (f"in/{NAME}/a.json", f"out/deep/{NAME}/a.wav"))
        self.assertEqual(self.windows("render", f"in\\{NAME}\\b.json", status=2).stderr,
                         self.linux("render", f"in/{NAME}/b.json", status=2).stderr)

    def test_drive_letters_and_long_paths(self):
        deep = "/".join(["folder" * 10] * 6)
        self.write(f"{deep}/bang.flac", rig.ROOT / "scenes/sounds/bang.flac")
        self.scene(f"{deep}/a.json", {"name": "bang", "sound": {"file": "bang.flac"}})
        for _ in range(2):  # the second time, files are replaced
            self.on_both("render", deep, "--out-dir", f"out/{deep}", "--traces")
        absolute = f"Z:{self.folder}/{deep}".replace("/", "\\")
        self.windows("render", f"{absolute}\\a.json", "-o", f"\\\\?\\{absolute}\\a.wav")
        self.assertEqual(self.read(f"{deep}/a.wav"), self.read(f"out/{deep}/a.wav"))

    def test_wildcards_are_expanded_in_lists_of_scenes(self):
        for name in ("one/a.json", "one/B.JSON", "one/.hidden.json", "two/a1.json", "two/c.json"):
            self.scene(name)
        lines = self.windows("render", "*\\?.json", "t*/a*", "--out-dir", "out", "--json").stdout.splitlines()
        self.assertEqual(sorted(json.loads(line)["scene"] for line in lines),
                         ["one/B.JSON", "one/a.json", "two/a1.json", "two/c.json"])
        self.assertIn("x*.json", self.windows("check", "x*.json", status=2).stderr)

    def test_names_that_differ_only_in_case_clash(self):
        self.write("bang.flac", rig.ROOT / "scenes/sounds/bang.flac")
        self.scene("scene.json", {"name": "Émile", "sound": {"file": "bang.flac"}}, {"name": "émile", "sound": {"file": "bang.flac"}})
        before = self.files()
        self.assertIn("two results", self.windows("render", "scene.json", "--stems", "stems", status=2).stderr)
        self.assertIn("two results", self.windows("render", "scene.json", "-o", "a.wav", "--trace", "A.WAV",
                                                  status=2).stderr)
        self.assertIn("is an input", self.windows("render", "scene.json", "-o", "BANG.FLAC", status=2).stderr)
        self.assertEqual(self.files(), before)

    def test_stems_avoid_the_names_of_devices(self):
        names = ("aux", "NUL.left", "com1", "auxiliary")
        self.scene("scene.json", *({"name": name, "sound": {"signal": "sine"}} for name in names))
        self.windows("render", "scene.json", "-o", "NUL", "--stems", "windows")
        self.linux("render", "scene.json", "-o", "/dev/null", "--stems", "linux")
        on_linux = self.files("linux")
        self.assertEqual(self.files("windows"), {f"{ours}.wav": on_linux[f"{name}.wav"] for name, ours in
                                                 zip(names, ("%61ux", "%4EUL.left", "%63om1", "auxiliary"))})

    def test_a_file_with_a_devices_name_is_refused(self):
        self.scene("scene.json", {"sound": {"signal": "sine"}})
        self.assertIn("for a device", self.windows("render", "scene.json", "-o", "nul.wav", status=3).stderr)

    def test_a_log_may_not_take_the_name_of_the_take_in_other_letters(self):
        done = self.windows("launch", "--save", "same.json", "--log", "SAME.json", "--", "cmd", "/c", "exit", status=2)
        self.assertIn("cannot be an output", done.stderr)

    def test_text_in_other_encodings(self):
        scene = '{"sources": [{"name": "%s", "sound": {"signal": "sine"}}], "output": {"duration": 0.1}}'
        for encoding, name in (("utf-16", NAME), ("utf-16-be", NAME), ("utf-32", NAME), ("cp1252", "é€")):
            self.write("scene.json", (scene % name).encode(encoding))
            self.on_both("render", "scene.json", "-o", "out/a.wav", "--trace", "-")
        for damaged in (b"\xff\xfe\x00\xd8a\x00", b"{\x81}"):
            self.write("scene.json", damaged)
            self.assertEqual(self.windows("check", "scene.json", status=2).stderr,
                             self.linux("check", "scene.json", status=2).stderr)


class PipesAndOpenFiles(rig.Case):
    def helper(self, *arguments):
        child = self.start("wine", rig.tool(), *arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.assertEqual(child.stdout.readline(), b"ready\n")
        return child

    def test_standard_output_is_binary(self):
        self.scene()
        self.on_both("render", "scene.json", "-o", "-")

    def test_a_closed_pipe_is_an_error(self):
        self.scene(output={"duration": 60})
        child = self.start(*rig.EARSHOT, "render", "scene.json", "-o", "-", stdout=subprocess.PIPE,
                           stderr=subprocess.PIPE)
        child.stdout.read(100)
        child.stdout.close()
        self.assertIn(b"the reader closed the pipe", child.stderr.read())
        self.assertEqual(child.wait(), 3)

    def test_a_sound_comes_from_a_named_pipe(self):
        self.write("bang.flac", rig.ROOT / "scenes/sounds/bang.flac")
        self.helper("pipe", "\\\\.\\pipe\\bang", "bang.flac")
        self.scene("piped.json", {"name": "bang", "sound": {"file": "\\\\.\\pipe\\bang"}})
        self.scene("plain.json", {"name": "bang", "sound": {"file": "bang.flac"}})
        self.assertEqual(self.windows("render", "piped.json", "-o", "-").stdout,
                         self.linux("render", "plain.json", "-o", "-").stdout)

    def test_a_file_that_another_program_holds_is_kept_with_its_group(self):
        self.scene()
        self.write("a.wav", b"old")
        self.write("a.csv", b"old")
        before = self.files()
        for name in ("a.wav", "a.csv"):
            for sharing in ("1", "3"):  # others may read; others may read and write
                holder = self.helper("hold", name, sharing)
                failed = self.windows("render", "scene.json", "-o", "a.wav", "--trace", "a.csv", status=3)
                self.assertIn(f"cannot write {name}", failed.stderr)
                holder.communicate()
                self.assertEqual(self.files(), before)

    def test_renders_at_once_leave_the_files_of_one(self):
        for x in range(4):
            self.scene(f"in/{x}.json", {"name": "tone", "sound": {"signal": "sine"}, "position": [x, 0, -1]})
            self.linux("render", f"in/{x}.json", "-o", f"in/{x}.wav", "--trace", f"in/{x}.csv")
        (self.folder / "out").mkdir()
        children = [self.start(*rig.EARSHOT, "render", "-q", f"in/{x}.json", "-o", "out/a.wav", "--trace", "out/a.csv")
                    for x in range(4)]
        self.assertEqual([child.wait() for child in children], [0] * 4)
        self.assertIn(self.files("out"), [{"a.wav": self.read(f"in/{x}.wav"), "a.csv": self.read(f"in/{x}.csv")}
                                          for x in range(4)])

    def test_a_long_sound_goes_through_a_temporary_file(self):
        self.run_program("ffmpeg", "-f", "lavfi", "-i", "sine=441:d=200:r=48000", "-c:a", "adpcm_ima_wav", "long.wav")
        self.scene("scene.json", {"name": "long", "sound": {"file": "long.wav"}, "offset": 190})
        self.on_both("render", "scene.json", "-o", "-")
        self.write("render.bat", b"@set TMPDIR=missing\r\n@earshot render scene.json\r\n")  # Wine has its own TMPDIR
        failed = self.run_program("wine", "cmd", "/c", "render.bat", status=3, WINEPATH=rig.PACKAGE)
        self.assertIn("cannot use a temporary file", failed.stderr)

    def test_thousands_of_stems(self):
        self.scene("scene.json", *({"name": f"s{i}", "sound": {"signal": "sine"}} for i in range(1500)),
                   output={"duration": 0.001})
        self.on_both("render", "scene.json", "-o", "out/a.wav", "--stems", "out")
