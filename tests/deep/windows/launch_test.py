"""`launch`, and takes of Windows games."""

import struct

import rig
from rig import NAME


def other_openal(name):
    return rig.built(name, "other_openal.c", "-shared")


class Launch(rig.Case):
    def launch(self, *command, status=0):
        """Saves a take, and requires that the game's folder stays as it was."""
        before = self.files("game")
        done = self.windows("launch", "--force", "--save", f"{NAME}.json", "--device", "wav:heard.wav", "--", *command,
                            status=status)
        self.assertEqual(self.files("game"), before)
        return done

    def assert_replays(self, heard=None):
        """The take gives all that the device played on both systems."""
        for name in (f"{NAME}.json", f"{NAME}.calls.jsonl"):
            self.assertNotRegex(self.read(name), rb"\r|\\\\")
        self.on_both("render", f"{NAME}.json", "-o", "out/take.wav")
        heard = heard or rig.samples(self.read("heard.wav"))
        self.assertTrue(any(heard))
        self.assertTrue(rig.samples(self.read("out/take.wav")) == heard)

    def test_a_game_with_no_openal_of_its_own(self):
        self.write("game/game.exe", rig.linked_game())
        self.assertIn(f"saved {NAME}.json", self.launch("game\\game", "close").stderr)
        self.assert_replays()

    def test_a_game_that_imports_its_own_openal(self):
        for name in ("OpenAL32.dll", "soft_oal.dll"):
            self.write(f"game/{name}", other_openal(name))
            self.write("game/game.exe", rig.built("game.exe", "game.c", other_openal(name)))
            self.run_program("wine", "game/game.exe", "close", status=9)
            self.launch("game/game.exe", "close")
            self.assert_replays()

    def test_a_game_that_loads_its_own_openal_by_path(self):
        self.write("game/x64/OpenAL.dll", other_openal("OpenAL.dll"))
        self.write("game/game.exe", rig.built("game.exe", "game.c", r'-DLIBRARY="game\\x64\\OpenAL.dll"'))
        self.run_program("wine", "game/game.exe", "close", status=9)
        self.launch("game/game.exe", "close")
        self.assert_replays()

    def test_a_game_that_brings_a_copy_of_earshot(self):
        self.write("game/OpenAL32.dll", rig.PACKAGE / "OpenAL32.dll")
        self.write("game/game.exe", rig.linked_game())
        self.launch("game/game.exe", "close")
        self.assert_replays()

    def test_a_game_behind_a_script(self):
        self.write("game/OpenAL32.dll", other_openal("OpenAL32.dll"))
        self.write("game/game.exe", rig.linked_game())
        self.write("game/start game.bat", b"@cd game\r\n@game.exe %1\r\n")
        self.launch("game/start game.bat", "close")
        self.assert_replays()

    def test_a_game_that_never_closes_its_device(self):
        self.write("game/game.exe", rig.linked_game())
        self.launch("game/game.exe", "exit")
        self.assert_replays()

    def test_an_engine_that_closes_its_device_as_the_process_exits(self):
        self.write("game/engine.dll", rig.built("engine.dll", "game.c", "-shared", "-DENGINE", rig.PACKAGE / "OpenAL32.dll"))
        self.assertIn(b"closed 1", self.launch(rig.tool(), "engine", "game\\engine.dll").stdout)
        self.assert_replays()

    def test_a_game_that_crashes(self):
        self.write("game/OpenAL32.dll", other_openal("OpenAL32.dll"))
        self.write("game/game.exe", rig.linked_game())
        self.launch("game/game.exe", "crash", status=7)
        saved = rig.samples(self.linux("render", f"{NAME}.json", "-o", "-").stdout)
        self.assertTrue(any(saved))

    def test_a_game_with_its_own_arithmetic_and_no_launch(self):
        self.run_program("wine", rig.linked_game(), "loopback", WINEPATH=rig.PACKAGE, EARSHOT_SAVE=f"{NAME}.json")
        self.assert_replays(self.read("heard.f32"))

    def test_hrtfs_in_a_game(self):
        self.write(f"{NAME}.sofa", rig.SOFA)
        self.windows("launch", "--save", "take.json", "--hrtf", f"{NAME}.sofa", "--device", "wav:heard.wav", "--",
                     rig.linked_game(), "close")
        self.assertIn(b"binaural", self.read("take.json"))
        self.windows("render", "take.json")
        self.linux("render", "take.json", "--hrtf", f"{NAME}.sofa", "-o", "linux.wav")
        for name in ("take.wav", "linux.wav"):
            self.assertTrue(rig.samples(self.read(name)) == rig.samples(self.read("heard.wav")))

    def test_arguments_and_status_pass_unchanged(self):
        words = [NAME, "", "*", 'a "b" \\" c', "d:\\e f\\", "g\\\\h", "&|^%PATH%"]
        printed = self.windows("launch", "--", rig.tool(), "echo", *words, status=5).stdout
        self.assertEqual(printed.decode().split("\0")[:-1], words)

    def test_a_script_gets_each_argument_whole(self):
        self.write("show.bat", b"@echo %1\r\n@echo %2\r\n@echo %3\r\n")
        printed = self.windows("launch", "--", "show.bat", "a=b,c", 'd"&e', "f g").stdout
        self.assertEqual(printed.splitlines(), [b'"a=b,c"', b'"d""&e"', b'"f g"'])

    def test_a_program_that_cannot_be_launched_leaves_the_earlier_take(self):
        self.write("game/game.exe", rig.linked_game())
        self.launch("game/game.exe", "close")
        header = b"PE\0\0" + struct.pack("<HH12xHHH", 0x14C, 0, 224, 0x102, 0x10B) + bytes(222)
        self.write("game/old.exe", b"MZ" + bytes(58) + struct.pack("<I", 64) + header)
        self.assertIn("32-bit", self.launch("game/old.exe", status=126).stderr)
        self.assertIn("cannot run", self.launch("game/missing.exe", status=127).stderr)
        self.assert_replays()
