"""Programs that are saved as takes, and what a take can be rendered as."""

import json
import os
import resource
import subprocess
import sys
import unittest

from rendering import BUILD, RATE, ROOT, encode_wav, figure, np, power_db
from take_case import GAMES, TakeCase

GAME = BUILD / "tests/measured/orbiting_game"
LOVE_GAME = """
function love.load()
  love.audio.setEffect("hall", {type = "reverb", decaytime = 0.7})
  music, step = love.audio.newSource("in.wav", "stream"), love.audio.newSource("mono.wav", "static")
  music:setFilter{type = "lowpass", highgain = 0.3}
  step:setEffect("hall", {type = "highpass", lowgain = 0.5})
  music:play()
  for i = 1, 90 do
    step:setPosition(math.sin(i / 9) * 3, 0, -1)
    step:setVelocity(i / 9, 0, 0)
    if i % 20 == 1 then step:stop() step:play() end
    love.timer.sleep(1 / 60)
  end
  love.event.quit()
end
"""


class Takes(TakeCase):
    def launch(self, *command, status=7, **more):
        """7 is the exit status of orbiting_game.c."""
        return super().launch(*command, status=status, **more)

    def save_loopback(self, frames=120, end="close"):
        return np.frombuffer(self.launch(GAME, "loopback", frames, end).stdout, "<f4")

    def play_randomly(self, seeds):
        subprocess.run([sys.executable, "-B", ROOT / "tests/measured/random_game.py", BUILD / "lib/libopenal.so.1", *map(str, seeds)], cwd=self.folder, check=True)

    def test_random_calls_on_a_loopback_device_give_the_same_bits(self):
        seeds = range(1, int(os.environ.get("SEEDS", "100")) + 1)
        self.play_randomly(seeds)
        for seed in seeds:
            with self.subTest(seed):
                self.assert_renders_as(f"{seed}.json", np.fromfile(self.folder / f"{seed}.raw", "<f4"))

    def test_random_calls_beside_a_mixing_thread_give_the_same_bits(self):
        seeds = range(1000, 1000 + int(os.environ.get("SEEDS", "100")) // 12)
        self.play_randomly(seeds)
        for seed in seeds:
            with self.subTest(seed):
                self.assert_renders_as(f"{seed}.json", self.read(f"{seed}.wav"))

    def test_sfml_pyglet_and_love_give_the_same_bits(self):
        noise = np.random.default_rng(1).uniform(-0.5, 0.5, (RATE * 5 // 2, 2))
        self.write("floats.wav", encode_wav(noise, 44100))
        subprocess.run("sox -V1 floats.wav -b 16 in.wav && sox -V1 floats.wav -b 16 mono.wav remix 1 trim 0 0.2", shell=True, cwd=self.folder, check=True)
        self.write("conf.lua", "function love.conf(t) t.modules.window, t.modules.graphics, t.modules.joystick = false, false, false end")
        self.write("main.lua", LOVE_GAME)
        for command in [[BUILD / "tests/sfml_player", "music", "in.wav"], [sys.executable, ROOT / "tests/openal/programs/pyglet_player.py", "mono.wav"], ["love", "."]]:
            with self.subTest(command[0]):
                self.launch(*command, options=["--force"], status=0, env={**os.environ, "HOME": str(self.folder), "XDG_RUNTIME_DIR": str(self.folder)})
                heard = self.read("heard.wav")
                self.assertGreater(np.abs(heard).max(), 0.1)
                self.assert_renders_as("take.json", heard)
        self.assertIn('"type":"standard_reverb"', (self.folder / "take.calls.jsonl").read_text())

    def test_each_sound_is_stored_once_and_streams_are_joined(self):
        self.assert_renders_as("take.json", self.save_loopback())
        self.assertEqual(sorted(path.name.split("-")[0] for path in (self.folder / "take.sounds").iterdir()), ["sound", "stream"])
        first_queued = next(call for call in map(json.loads, (self.folder / "take.calls.jsonl").read_text().splitlines()) if call.get("do") == "queue")
        self.assertIn("sound-", first_queued["sounds"][0]["file"])  # the samples of the other source's buffer

    def test_a_take_renders_in_other_ways(self):
        heard = self.save_loopback()
        for layout, channels in [("binaural", 2), ("7.1.4", 12), ("ortf", 2)]:
            mix = self.render("take.json", "--layout", layout, "--stems", "stems")
            self.assertEqual(mix.shape, (len(heard), channels))
            self.assertLess(np.abs(self.read("stems/source1.wav") + self.read("stems/source2.wav") - mix).max(), 1e-6)
        self.assertEqual(len(self.render("take.json", "--rate", 16000)), len(heard) // 3)

        def gains(*arguments):
            rows = [row for row in self.trace("take.json", *arguments) if row["source"] == "source1"]
            return np.array([[float(row["distance"]), float(row["gain"])] for row in rows]).T

        distance, gain = gains()
        self.assertAlmostEqual(distance[0], np.hypot(2, 3), delta=1e-6)
        np.testing.assert_allclose(gain, 1 / distance, rtol=1e-8)
        np.testing.assert_allclose(gains("--set", "world.distance_model=linear")[1], 1 - (distance - 1) / 8, rtol=1e-8)
        np.testing.assert_allclose(gains("--set", "sources.source1.rolloff_factor=2", "--set", "listener.gain=0.5")[1], 0.5 / (2 * distance - 1), rtol=1e-8)
        np.testing.assert_allclose(gains("--set", 'defaults.distance_curve={"keys": [[0, 1], [10, 0]]}')[1], 1 - distance / 10, rtol=1e-8)
        np.testing.assert_allclose(gains("--set", "defaults.attenuation.engine=unity", "--set", "sources.source1.attenuation.minDistance=0.5")[1],
                                   0.5 / distance, rtol=1e-8)

        self.assertTrue(np.array_equal(self.render("take.json", "--openal", BUILD / "lib/libopenal.so.1")[:, 0], heard))
        peers = self.render("take.json", "--openal", "libopenal.so.1")[:, 0]
        levels = [power_db(np.mean(signal.reshape(-1, 4800) ** 2, 1)) for signal in [peers, heard]]
        self.assertLess(figure("a take on OpenAL Soft, dB", np.abs(levels[0] - levels[1]).max()), 0.05)
        self.earshot("report", "take.json")

    def test_a_take_is_a_golden(self):
        self.save_loopback()
        scene = json.loads((self.folder / "take.json").read_text())
        self.write("take.json", {**scene, "expect": [{"at": 0, "source": "source1", "distance_gain": 13 ** -0.5, "state": "initial"}]})
        self.assertIn("expected initial, got playing", self.earshot("verify", "take.json", "--update", status=1).stdout.decode())
        self.write("take.json", {**scene, "expect": [{"at": 0, "source": "source1", "distance_gain": 13 ** -0.5}]})
        self.earshot("verify", "take.json", "--update")
        self.earshot("verify", ".")
        calls = self.folder / "take.calls.jsonl"
        calls.write_text(calls.read_text().replace('"gain":0.25', '"gain":0.5'))
        report = self.earshot("verify", ".", status=1).stdout.decode()
        self.assertIn("the calls file `take.calls.jsonl` changed", report)
        self.assertIn('source "source2": gain differs from 0.000 s: expected 0.250, got 0.500', report)

    def test_a_take_keeps_the_time_of_a_device_that_ran_before_its_context(self):
        self.assert_renders_as("take.json", self.save_loopback(end="late"))

    def test_an_exit_loses_nothing(self):
        self.assert_renders_as("take.json", self.save_loopback(end="exit"))

    def test_a_take_is_as_long_as_what_a_playback_device_played(self):
        for end in ["open", "closed"]:
            with self.subTest(end):
                self.launch(GAMES, "playback", end, options=["--force"], status=0)
                self.assert_renders_as("take.json", self.read("heard.wav"))

    def test_a_take_is_on_the_disk_before_a_kill(self):
        """The game is killed once it has seen the mark of its last frame in the calls."""
        heard = np.frombuffer(self.launch(GAME, "loopback", 60, "kill", status=137).stdout, "<f4")
        self.assertEqual(len(heard), RATE)
        self.assert_renders_as("take.json", heard)
        calls = self.folder / "take.calls.jsonl"
        calls.write_bytes(calls.read_bytes() + b'{"at":{"fra')
        self.assertIn("cut short", self.earshot("check", "take.json").stderr)
        self.assert_renders_as("take.json", heard)

    def test_a_forked_child_leaves_the_take_alone_and_gets_its_own(self):
        heard = np.frombuffer(self.launch(GAMES, "forks", status=0).stdout, "<f4")
        before, childs, after = np.split(heard, 3)
        self.assert_renders_as("take.json", np.r_[before, after])
        self.assert_renders_as("take-2.json", childs)

    def test_paths_do_not_follow_the_game_into_another_folder(self):
        (self.folder / "elsewhere").mkdir()
        command = ["--", "sh", "-c", f"cd elsewhere; '{GAMES}' playback closed"]
        self.earshot("launch", "--save", "a.json", "--device", "wav:a.wav", *command)
        (self.folder / "ears.sofa").symlink_to("/usr/share/libmysofa/default.sofa")
        variables = {"EARSHOT_SAVE": "b.json", "EARSHOT_DEVICE": "wav:b.wav", "EARSHOT_HRTF": "ears.sofa"}
        self.earshot("launch", *command, env={**os.environ, **variables})
        self.assertEqual(os.listdir(self.folder / "elsewhere"), [])
        self.assertEqual(self.scene("b.json")["output"]["layout"], "binaural")
        for name in "ab":
            self.assert_renders_as(f"{name}.json", self.read(f"{name}.wav"))

    def test_a_full_disk_stops_the_saving_and_not_the_game(self):
        done = self.launch(GAME, "loopback", 8000, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000000, 5000000)))
        self.assertRegex(done.stderr, "cannot write .*File too large; saving has stopped")
        self.assertEqual(len(done.stdout), 8000 * 800 * 4)
        self.assert_renders_as("take.json", np.frombuffer(done.stdout, "<f4"), most_lost=7200 * 800)

    def test_a_take_is_not_replaced_without_force(self):
        heard = self.save_loopback(10)
        self.assertIn("--force", self.launch(GAME, "loopback", 20, status=2).stderr)
        self.launch("./missing", options=["--force"], status=127)
        self.launch(self.folder, options=["--force"], status=126)
        done = subprocess.run([GAME, "loopback", "30"], cwd=self.folder, capture_output=True, check=False,
                              env={"LD_LIBRARY_PATH": BUILD / "lib", "EARSHOT_SAVE": "take.json"})
        self.assertIn(b"take-2.json", done.stderr)
        self.assert_renders_as("take.json", heard)
        self.assert_renders_as("take-2.json", np.frombuffer(done.stdout, "<f4"))

    def test_devices_and_children_get_takes_of_their_own(self):
        heard = np.frombuffer(self.launch("sh", "-c", f"'{GAME}' loopback 10 twice; '{GAME}' loopback 20").stdout, "<f4")
        for name, part in zip(["take", "take-2", "take-3"], np.split(heard, [8000, 16000])):
            self.assert_renders_as(name + ".json", part)

    def test_a_new_format_is_told_of_and_keeps_the_time(self):
        self.assertIn("changed its format at 1.000 s", self.launch(GAME, "loopback", 120, "reset").stderr)
        self.assertEqual(len(self.render("take.json")), 3 * RATE)

    def test_launch_passes_arguments_and_the_status_on(self):
        words = ["[a,b]", "", "--save", "-x", "a b", "--"]
        self.assertEqual(self.earshot("launch", "--", "printf", "%s|", *words).stdout.decode(), "|".join(words) + "|")
        self.assertIn("nothing was saved", self.launch("sh", "-c", "exit 9", status=9).stderr)
        self.assertIn("Earshot", self.earshot("launch", "--device", "null", "--", "openal-info").stdout.decode())

    def test_calls_can_be_written_by_hand_and_bad_ones_are_refused(self):
        self.write("a.wav", encode_wav(np.arange(1, 101) / 128))
        self.write("b.wav", encode_wav(np.ones((10, 2))))
        start = [{"at": 0, "source": "a", "do": "create"}, {"at": 0, "source": "a", "do": "queue", "sounds": [{"file": "a.wav", "part": [50, 100]}, {"file": "a.wav"}]}]
        got = self.render({"output": {"layout": "mono"}, "calls": [*start, {"at": {"frame": 5}, "source": "a", "do": "play"}, {"at": {"frame": 160}}]})
        np.testing.assert_array_equal(got[:, 0] * 128, np.r_[[0] * 5, 51:101, 1:101, [0] * 5])
        for call, message in [
                ({"source": "b", "do": "play"}, "does not exist"), ({"source": "a", "do": "create"}, "exists already"),
                ({"source": "a", "do": "plai"}, "did you mean `play`"), ({"source": "a", "set": {"gain": -1}}, "0 or more"),
                ({"source": "a", "set": {"gian": 1}}, "did you mean `gain`"), ({"source": "a", "do": "unqueue", "frames": 151}, "from 0 to 150"),
                ({"source": "a", "do": "queue", "sounds": [{"file": "b.wav"}]}, "differs in rate or channels"),
                ({"source": "a", "do": "queue", "sounds": [{"file": "a.wav", "part": [0, 101]}]}, "ends before"),
                ({"effect": "slot1", "set": {"target": "slot1"}}, "circle"), ({"listener": True}, "either")]:
            self.write("c.jsonl", "\n".join(map(json.dumps, [*start, {"at": 1, **call}])))
            self.assert_refused({"calls": {"file": "c.jsonl"}}, "c.jsonl:3: ", message)
        self.assert_refused({"calls": [{"at": 2}, {"at": 1}]}, "calls[1].at: time goes backwards")
        self.assert_refused({"calls": start, "sources": [{"name": "b"}]}, "unknown source `b`")


if __name__ == "__main__":
    unittest.main()
