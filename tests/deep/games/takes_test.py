"""What a game's developer does with a take, on real games. Each name is checked against FFmpeg's decoding."""

import json
import os
import pathlib
import re
import subprocess
import time
import unittest
import zipfile

from game_audio import NamingCase, effect, filtered, held, in_8_bits, in_mono, music
from rendering import figure, np, null_db

HERE = pathlib.Path(__file__).resolve().parent
THEME = pathlib.Path("/usr/share/sounds/freedesktop/stereo")
OPENARENA = pathlib.Path("/usr/share/games/openarena/baseoa")

# Four bots fight for some seconds, with the camera on one of them.
MATCH = """map aggressor; wait 20
addbot sarge 5; addbot major 5; addbot grism 5; addbot gargoyle 5; wait 20
team spectator; wait 20; follow sarge; music music/OA01.ogg; wait 400; quit
"""
SETTINGS = {"net_enabled": 0, "s_useOpenAL": 1, "s_alCapture": 0, "s_muteWhenUnfocused": 0, "com_introplayed": 1,
            "com_maxfps": 20, "r_mode": -1, "r_customwidth": 160, "r_customheight": 120, "r_fullscreen": 0,
            "r_picmip": 5, "r_lodbias": 2, "cg_draw2D": 0, "sv_pure": 0}


def mono_samples(data):
    command = ["ffmpeg", "-v", "error", "-i", "-", "-ac", "1", "-rematrix_maxval", "1", "-f", "f32le", "-"]
    return np.frombuffer(subprocess.run(command, input=data, capture_output=True, check=True).stdout, "<f4").clip(-1, 1)


def lies_in(piece, whole):
    """Whether the piece is somewhere in the whole, with an error of -25 dB at most."""
    piece, whole = piece.astype(float), np.pad(whole.astype(float), (4096, 4096 + len(piece)))
    size = 1 << len(whole).bit_length()
    products = np.fft.irfft(np.fft.rfft(whole, size) * np.fft.rfft(piece, size).conj())[:len(whole) - len(piece)]
    energies = np.cumsum(np.concatenate([[0], whole ** 2]))
    errors = (energies[len(piece):] - energies[:-len(piece)])[:-1] - 2 * products + piece @ piece
    return errors.min() <= 0.003 * (piece @ piece)


class GameCase(NamingCase):
    def setUp(self):
        super().setUp()
        (self.folder / "take.json").unlink()

    def save(self, *command, **options):
        self.earshot("launch", "--force", "--device", "null", "--save", "take.json", "--", *command, **options)

    def edit(self, change):
        scene = json.loads(self.text())
        change(scene)
        self.write("take.json", scene)

    def game_file(self, shown):
        archive, member = re.fullmatch(r"(.*?\.(?:pk3|love)|.*)/?(.*)", shown).groups()
        return zipfile.ZipFile(self.folder / archive).read(member) if member else (self.folder / archive).read_bytes()

    def name_and_count(self, game, place):
        """Every sound of these games comes from a file, so each that has no name counts as a miss."""
        started = time.monotonic()
        said = self.earshot("name", "take.json", place).stdout.decode()
        seconds = time.monotonic() - started
        files = dict(re.findall(r"^(\S+)  +([^,\n]+)", said, re.MULTILINE))
        wrong = []
        for name, entry in json.loads(self.text())["sounds"].items():
            whole = mono_samples(self.game_file(files[name]))
            whole = np.concatenate([whole, whole[:4096]])
            for stretch in entry.get("files", [entry]):
                piece = mono_samples((self.folder / stretch["file"]).read_bytes())[slice(*stretch.get("part", [None]))]
                # A stream may loop or seek, so only its beginning and its end are looked for.
                pieces = [piece[:4096], piece[-4096:]] if "stream-" in stretch["file"] else [piece]
                if pathlib.Path(files[name]).stem not in name or not all(lies_in(one, whole) for one in pieces):
                    wrong.append(name)
        missed = [line for line in said.splitlines() if line.startswith("not named")]
        print(f"{game}: {len(files) - len(wrong)} right, {len(wrong)} wrong, {len(missed)} not named, {seconds:.1f} s",
              *missed, said.splitlines()[-1], sep="\n  ")
        self.assertEqual(wrong, [])
        self.assertGreaterEqual(len(files), 0.95 * (len(files) + len(missed)))
        return files

    def assert_tuning_changes_only(self, sound):
        """Halving a sound's gain halves that sound, and leaves all others as they were."""
        heard = []
        for gain in (0.5, 0.25):
            self.edit(lambda scene, gain=gain: scene["sounds"][sound].update(set={"gain": gain}))
            heard.append([self.render("take.json", option, sound, "--set", "output.limiter=false")
                          for option in ("--solo", "--mute")])
        (loud, others), (soft, others_after) = heard
        self.assertGreater(np.abs(loud).max(), 0)
        self.assertLess(null_db(2 * soft, loud), -40)
        self.assertLess(null_db(others_after, others), -60)

    def guard(self, sound, distance, gain):
        self.edit(lambda scene: scene.update(expect=[{"sound": sound, "distance": distance, "distance_gain": gain}]))
        self.check_guard()

    def check_guard(self, status=0):
        done = self.earshot("verify", "--expect-only", "take.json", status=status)
        return done.stdout.decode() + done.stderr

    def assert_engine_is_guarded(self, play):
        """`play` saves a new play-through with a given rolloff. Both games use the inverse model."""
        self.assertIn("engine", self.earshot("info", "take.json").stdout.decode())
        self.assert_tuning_changes_only("bell")
        self.guard("engine", 40, 1 / 40)
        play(1)
        self.check_guard()
        play(2)
        said = self.check_guard(status=1)
        print(said)
        for words in ['sound "engine"', "expected 0.025,", f"got {1 / (1 + 2 * 39):.7g};"]:
            self.assertIn(words, said)

    def ship_theme(self, folder, extensions):
        """Real recordings, in mono and stereo, in each of the formats in turn."""
        originals = [file for file in sorted(THEME.iterdir()) if not file.is_symlink()]
        for number, original in enumerate(originals):
            extension = extensions[number % len(extensions)]
            path = self.folder / self.write(f"game/{folder}/{original.stem}.{extension}", original.read_bytes())
            if extension != "ogg":
                subprocess.run(["ffmpeg", "-v", "error", "-y", "-i", original, "-ar", "44100", path], check=True)
        self.ship("engine.ogg", effect(3, 1))


class Games(GameCase):
    def test_openarena(self):
        self.write(".openarena/baseoa/match.cfg", MATCH)
        settings = [word for setting in SETTINGS.items() for word in ("+set", *setting)]

        def play():
            self.save("xvfb-run", "--auto-servernum", "--server-args=-screen 0 320x240x24 -nolisten tcp",
                      "/usr/games/openarena", *settings, "+exec", "match.cfg",
                      env={**os.environ, "HOME": str(self.folder)})

        play()
        self.assertIn("OA01", self.name_and_count("OpenArena", OPENARENA))
        self.assertIn("telein", self.earshot("info", "take.json").stdout.decode())
        self.assert_tuning_changes_only("OA01")
        # The engine's defaults are the inverse model, with a reference distance of 120 and a rolloff of 2.
        self.guard("telein", 600, 120 / (120 + 2 * (600 - 120)))
        play()
        self.check_guard()

    def test_love(self):
        self.ship_theme("effects", ["ogg", "mp3", "wav"])
        for seed, extension in enumerate(["ogg", "mp3", "wav"], 1):
            self.ship(f"music/tune{seed}.{extension}", music(seed, 3))
        with zipfile.ZipFile(self.folder / "game.love", "w", zipfile.ZIP_DEFLATED) as archive:
            for folder in (HERE / "love", self.folder / "game"):
                for file in folder.rglob("*.*"):
                    archive.write(file, file.relative_to(folder))

        def play(rolloff):
            self.save("love", "game.love", rolloff, env={**os.environ, "HOME": str(self.folder)})

        play(1)
        self.assertLessEqual({"tune1", "tune2", "tune3"}, set(self.name_and_count("LÖVE", "game.love")))
        self.assert_engine_is_guarded(play)

    def test_java(self):
        self.ship_theme(".", ["ogg"])
        self.ship("music.ogg", music(1, 8))
        subprocess.run(["mvn", "-q", "-f", HERE / "pom.xml", "-Dlwjgl=3.3.3", "dependency:copy-dependencies",
                        f"-DoutputDirectory={self.folder / 'jars'}"], check=True)

        def play(rolloff):
            self.save("java", "-cp", "jars/*", f"-Drolloff={rolloff}", HERE / "Racer.java", "game")

        play(1)
        self.assertIn("music", self.name_and_count("Java", "game"))
        self.assert_engine_is_guarded(play)


class Scale(NamingCase):
    def test_five_thousand_files(self):
        """A quarter of the effects are Ogg, and so are ten tunes of a minute. A tenth of the effects are played."""
        changes = [lambda frames: (frames,), lambda frames: (in_8_bits(frames),), lambda frames: (in_mono(frames),),
                   lambda frames: (held(frames, 22050), 22050), lambda frames: (filtered(frames, 48000), 48000)]
        random = np.random.default_rng(0)
        played = set(random.choice(4990, 500, replace=False).tolist())
        expected = []
        for seed in range(4990):
            channels, extension = 1 + (random.random() < 0.2), random.choice(["ogg", "wav"], p=[0.25, 0.75])
            name = f"{seed // 100}/s{seed}.{extension}"
            frames = self.ship(name, effect(seed, channels=channels))
            if seed in played:
                frames = self.decode(name, channels) if extension == "ogg" else frames
                expected.append((f"s{seed}", self.load(*changes[len(expected) % len(changes)](frames))))
        for seed in range(10, 20):
            self.ship(f"m{seed}.ogg", music(seed, 60))
        pieces = [self.decode(f"m{seed}.ogg", 2)[seed * 50001:][:1000000] for seed in range(10, 15)]
        file, buffers = self.stream(*pieces)
        expected += [(f"m{seed}", file, piece) for seed, piece in enumerate(buffers, 10)]
        # These come from no file.
        expected += [(None, self.load(effect(seed))) for seed in range(5000, 5100)]
        file, [buffers] = self.stream(music(30, 60))
        expected.append((None, file, buffers))

        started, before = time.monotonic(), os.times()
        said = self.name()
        seconds = figure("seconds for 5,000 files", time.monotonic() - started)
        figure("seconds of processor time", sum(os.times()[2:4]) - sum(before[2:4]))
        results = [(name, self.names_of(*where)) for name, *where in expected]
        wrong = [(name, got) for name, got in results if got - {name, None}]
        missed = [name for name, got in results if name and None in got]
        print(f"{505 - len(missed) - len(wrong)} of 505 right; wrong: {wrong}; missed: {missed}", said.splitlines()[-1])
        self.assertEqual(wrong, [])
        self.assertLessEqual(len(missed), 0.05 * 505)
        self.assertLess(seconds, 60)


if __name__ == "__main__":
    unittest.main()
