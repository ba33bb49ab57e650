"""The Windows build gives the same bits as the Linux build, in every command."""

import re
import shutil

import rig
from rig import NAME


class SameBits(rig.Case):
    def test_the_goldens_of_linux_pass_exactly_with_each_instruction_set(self):
        known = self.windows("render", "x.json", "--simd", "?", status=2).stderr
        self.assertEqual(known, self.linux("render", "x.json", "--simd", "?", status=2).stderr)
        shutil.copytree(rig.ROOT / "golden", self.folder / "golden")
        shutil.copytree(rig.ROOT / "scenes", self.folder / "scenes")
        self.windows("verify", "golden")
        for simd in {"scalar", *re.findall(r"avx2|avx3\b", known)}:
            self.on_both("render", "golden", "--out-dir", "out", "--traces", "--simd", simd, "--threads", "3")

    def test_compressed_sounds(self):
        for ending in ("ogg", "opus", "mp3", "flac", "aiff"):
            self.run_program("ffmpeg", "-i", rig.ROOT / "scenes/sounds/bang.flac", f"bang.{ending}")
            self.scene(f"in/{ending}.json", {"name": "bang", "sound": {"file": f"../bang.{ending}"}})
        self.linux("render", "in", "--out-dir", "linux")
        self.windows("render", "in", "--out-dir", "windows")
        # A build from source has the system's lossy decoders. tests/deep/packages holds the packages' to one hash.
        for ending in ("ogg", "opus", "mp3"):
            self.linux("compare", f"linux/{ending}.wav", f"windows/{ending}.wav", "--tolerance-db", "-110")
        for ending in ("flac", "aiff"):
            self.linux("compare", f"linux/{ending}.wav", f"windows/{ending}.wav")

    def test_the_other_commands(self):
        self.scene()
        self.on_both("init", "out/new.json")
        self.on_both("schema")
        self.on_both("curve", "scene.json", "-o", "out/curve.svg")
        self.on_both("fit", "scene.json", "--json")
        self.linux("report", "scene.json", "-o", "linux.html")
        self.windows("report", "scene.json", "-o", "windows.html")
        # A page's FLAC audio depends on the version of the encoder.
        self.assertEqual(*(re.sub(rb'flac;base64,[^"]+', b"", self.read(page)) for page in ("linux.html", "windows.html")))
        self.on_both("init", "--probe", "out")
        (self.folder / "out").rename(self.folder / "probe")
        self.windows("render", "probe/probe.json", "-o", "a.wav")
        self.linux("render", "probe/probe.json", "-o", "b.wav")
        self.on_both("measure", "probe/probe.json", "a.wav", "--json")
        self.windows("compare", "a.wav", "b.wav")
        self.windows("check", "probe")


class Goldens(rig.Case):
    def setUp(self):
        super().setUp()
        self.write(f"golden/sounds/{NAME}.flac", rig.ROOT / "scenes/sounds/bang.flac")
        self.place(1)

    def place(self, x):
        source = {"name": NAME, "sound": {"file": f"../sounds/{NAME}.flac"}, "position": [x, 0, -2]}
        self.scene(f"golden/{NAME}/audio.json", source)
        self.scene(f"golden/{NAME}/levels.json", source, verify={"store": "levels"})

    def test_a_golden_of_either_system_is_the_same_files(self):
        shutil.copytree(self.folder / "golden", self.folder / "other")
        self.windows("verify", "--update", "golden")
        self.linux("verify", "--update", "other")
        self.assertEqual(self.files("golden"), self.files("other"))
        self.linux("verify", "golden")
        self.windows("verify", "other", "--junit", "results.xml")
        self.assertIn(f"other/{NAME}/audio.json".encode(), self.read("results.xml"))
        self.place(2)
        self.windows("verify", "golden", "--report", "page.html", status=1)
        self.windows("verify", "--update", "golden")
        self.linux("verify", "golden")

    def test_another_openal(self):
        self.linux("verify", "--update", "golden")
        self.write(f"{NAME}/soft_oal.dll", rig.PACKAGE / "OpenAL32.dll")
        self.windows("verify", f"golden/{NAME}/audio.json", "--openal", f"{NAME}/soft_oal.dll")
        self.write("bad.dll", b"MZ")
        for library in ("bad.dll", "missing.dll"):
            self.assertIn(f"cannot load {library}", self.windows("verify", "golden", "--openal", library, status=2).stderr)

    def test_against_a_folder_and_a_revision(self):
        self.linux("verify", "--update", "golden")
        shutil.copytree(self.folder / "golden", self.folder / "before")
        self.run_program("sh", "-ec", "git init; git add golden; git -c user.name=a -c user.email=a@b.c commit -m a")
        self.place(2)
        self.linux("verify", "--update", "golden")
        bridge = rig.SCRATCH / "git"
        self.write(bridge / "git.exe", rig.tool())
        self.write(bridge / "git.sh", f"""#!/bin/bash
            mapfile -d '' words <{bridge}/arguments; PATH=/usr/bin git "${{words[@]}}"
            echo $? >{bridge}/new; PATH=/usr/bin mv {bridge}/new {bridge}/status""".encode()).chmod(0o755)
        for against in ("before", "HEAD"):
            expected = self.linux("verify", "golden", "--against", against)
            self.assertIn(b"position", expected.stdout)
            got = self.windows("verify", "golden", "--against", against, WINEPATH=bridge, GIT_BRIDGE=bridge)
            self.assertEqual((got.stdout, got.stderr), (expected.stdout, expected.stderr))
