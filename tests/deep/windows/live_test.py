"""Live sound, through Wine's WASAPI to a real PulseAudio server."""

import os
import subprocess

import rig

RAW = ["--raw", "--format=float32le", "--rate=48000", "--channels=2"]
FRAME = 8  # bytes


def stretches_heard(heard, played):
    """The share of the 10 ms stretches of sound that arrived bit for bit. A busy machine may put gaps between them."""
    size = 480 * FRAME
    stretches = [played[at:at + size] for at in range(0, len(played) - size, size)]
    stretches = [stretch for stretch in stretches if any(stretch)]
    return sum(stretch in heard for stretch in stretches) / len(stretches)


class Live(rig.Case):
    def setUp(self):
        super().setUp()
        self.server = self.start(
            "pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "-L", "module-native-protocol-unix", "-L",
            "module-null-sink sink_name=test format=float32le rate=48000 channels=2 norewinds=1",
            env=os.environ | {"HOME": str(rig.SCRATCH), "XDG_RUNTIME_DIR": str(rig.SCRATCH)}, stderr=subprocess.DEVNULL)
        self.addCleanup(self.server.wait)
        self.addCleanup(self.server.terminate)
        rig.until(lambda: self.lists("sinks"))
        self.scene("noise.json", {"name": "noise", "sound": {"signal": "noise"}, "gain": 0.3, "position": [1, 0, -1]},
                   output={"duration": 1})
        self.noise = rig.samples(self.linux("render", "noise.json", "-o", "-").stdout)

    def lists(self, kind):
        return subprocess.run(["pactl", "list", "short", kind], capture_output=True, check=False).stdout

    def heard_during(self, work):
        heard = self.folder / "server.f32"
        with heard.open("wb") as file:
            self.start("parec", "-d", "test.monitor", "--latency-msec=50", *RAW, stdout=file)
        rig.until(lambda: heard.stat().st_size)
        work()
        later = heard.stat().st_size + 24000 * FRAME
        rig.until(lambda: heard.stat().st_size > later)
        return heard.read_bytes()

    def test_devices(self):
        self.assertIn(b"wasapi", self.windows("devices").stdout)

    def test_play(self):
        heard = self.heard_during(lambda: self.windows("play", "noise.json", "--latency", "300"))
        self.assertGreater(stretches_heard(heard, self.noise), 0.9)

    def test_record_until_ctrl_c(self):
        child = self.in_console("record", "heard.wav", "--format", "f32")
        rig.until(lambda: self.lists("source-outputs") and self.shows("|"))
        self.write("noise.f32", self.noise + bytes(48000 * FRAME))
        self.run_program("pacat", *RAW, "noise.f32")
        os.write(self.terminal, b"\x03")
        self.assertEqual(child.wait(rig.PATIENCE), 0)
        self.assertGreater(stretches_heard(rig.samples(self.read("heard.wav")), self.noise), 0.9)

    def test_keys(self):
        child = self.in_console("play", "noise.json", "--loop")
        rig.until(lambda: self.shows("|"))
        os.write(self.terminal, b" ")
        rig.until(lambda: self.shows("paused"))
        os.write(self.terminal, b"q")
        rig.until(lambda: self.shows("") and child.poll() is not None)
        self.assertEqual(child.returncode, 0)

    def test_a_linked_game_is_heard_and_its_take_replays(self):
        heard = self.heard_during(lambda: self.run_program("wine", rig.linked_game(), "exit", WINEPATH=rig.PACKAGE,
                                                           EARSHOT_SAVE="take.json"))
        self.on_both("render", "take.json", "-o", "out/take.wav")
        self.assertGreater(stretches_heard(heard, rig.samples(self.read("out/take.wav"))), 0.5)

    def test_an_engine_that_closes_its_device_as_the_process_exits(self):
        engine = rig.built("engine.dll", "game.c", "-shared", "-DENGINE", rig.PACKAGE / "OpenAL32.dll")
        self.assertIn(b"closed 1", self.run_program("wine", rig.tool(), "engine", engine, WINEPATH=rig.PACKAGE).stdout)

    def test_no_sound_system_is_an_error(self):
        self.server.terminate()
        self.server.wait()
        self.assertIn("no output device", self.windows("play", "noise.json", status=3).stderr)
