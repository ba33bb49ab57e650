"""A game's sound files, the ways in which games change them as they load, and takes that are put together by hand."""

import io
import json
import subprocess
import wave

from rendering import Case, np

GAME_RATE = 44100


def effect(seed, seconds=None, channels=1, rate=GAME_RATE):
    """A sound effect: a burst of coloured noise, a bell, a sweep or a steady hum."""
    random = np.random.default_rng(seed)
    time = np.arange(round((seconds or 0.1 * 25 ** random.random()) * rate)) / rate
    decay = np.exp(-time * random.uniform(1, 6) / time[-1])
    pitch = 80 * 20 ** random.random()

    def channel():
        if seed % 4 == 0:
            spectrum = np.fft.rfft(random.standard_normal(len(time) + -len(time) % 4096))
            hertz = np.linspace(0, rate / 2, len(spectrum))
            return np.fft.irfft(spectrum / (1 + hertz / (4 * pitch)))[:len(time)] * decay
        if seed % 4 == 1:
            return sum(np.sin(2 * np.pi * pitch * ratio * time) / ratio for ratio in random.uniform(1, 5, 4)) * decay
        if seed % 4 == 2:
            return np.sin(2 * np.pi * pitch * time * (1 + random.uniform(-0.4, 0.6) * time / time[-1])) * decay
        return sum(np.sin(2 * np.pi * (pitch / 2 * harmonic * time + random.random())) / harmonic for harmonic in (1, 2, 3))

    frames = np.stack([channel() for _ in range(channels)], axis=1)
    return frames * random.uniform(0.3, 0.9) / np.abs(frames).max()


def music(seed, seconds):
    """Stereo notes of a quarter of a second, from a set of eight, so that passages repeat."""
    notes = [effect(1000 * seed + note, 0.25, channels=2) for note in range(8)]
    tune = np.random.default_rng(seed).integers(8, size=(2, round(4 * seconds)))
    return sum(np.concatenate([notes[note] for note in voice]) for voice in tune) / 2


def wav_bytes(frames, rate=GAME_RATE):
    with io.BytesIO() as data:
        with wave.open(data, "wb") as file:
            file.setparams((frames.shape[1], 2, rate, 0, "NONE", ""))
            file.writeframes(np.clip(np.round(frames * 32768), -32768, 32767).astype("<i2").tobytes())
        return data.getvalue()


def in_8_bits(frames):
    return np.floor(frames * 128) / 128


def in_mono(frames):
    return frames.mean(axis=1, keepdims=True)


def held(frames, rate):
    """Resampled with no filter at all, as Quake's mixer does."""
    return frames[np.arange(len(frames) * rate // GAME_RATE) * GAME_RATE // rate]


def linear(frames, rate):
    places = np.arange(len(frames) * rate // GAME_RATE) * GAME_RATE / rate
    return np.stack([np.interp(places, np.arange(len(frames)), channel) for channel in frames.T], axis=1)


def filtered(frames, rate):
    """Resampled by SoX, with a steep filter."""
    done = subprocess.run(["sox", "-V1", "-D", "-", "-t", "f32", "-r", str(rate), "-"], input=wav_bytes(frames),
                          capture_output=True, check=True)
    return np.frombuffer(done.stdout, "<f4").reshape(-1, frames.shape[1])


class NamingCase(Case):
    def setUp(self):
        super().setUp()
        self.calls = [{"at": 0, "source": "a", "do": "create"}]
        self.write("take.json", '{\n  "calls": {"file": "take.calls.jsonl"}\n}\n')

    def ship(self, name, frames):
        """Puts a file into the folder `game`. Its extension chooses the format."""
        path = self.folder / self.write(f"game/{name}", wav_bytes(frames))
        if not name.endswith(".wav"):
            encoder = ["ffmpeg", "-v", "error", "-y", "-i"] if name.endswith(".mp3") else ["sox", "-V1"]
            subprocess.run([*encoder, "-", path], input=wav_bytes(frames), check=True)
        return frames

    def decode(self, name, channels=1):
        """With FFmpeg's own decoders, which Earshot does not use. An MP3 keeps its delay and its padding."""
        options = ["-flags2", "+skip_manual"] if name.endswith(".mp3") else []
        command = ["ffmpeg", "-v", "error", *options, "-i", self.folder / "game" / name, "-f", "f32le", "-"]
        return np.frombuffer(subprocess.check_output(command), "<f4").reshape(-1, channels)

    def load(self, frames, rate=GAME_RATE):
        """Adds a static buffer to the take, and returns its file."""
        file = self.write(f"take.sounds/sound-{len(self.calls)}.wav", wav_bytes(frames, rate))
        self.calls += [{"at": 0, "source": "a", "do": "load", "sounds": [{"file": file}]},
                       {"at": 0, "source": "a", "do": "play"}]
        return file

    def stream(self, *pieces, rate=GAME_RATE, size=4096):
        """Adds a stream in which each piece begins with a buffer. Returns its file, and each piece's buffers."""
        file = self.write(f"take.sounds/stream-{len(self.calls)}.wav", wav_bytes(np.concatenate(pieces), rate))
        ends = np.cumsum([len(piece) for piece in pieces]).tolist()
        buffers = [[[first, min(first + size, end)] for first in range(begin, end, size)]
                   for begin, end in zip([0, *ends], ends)]
        parts = [{"file": file, "part": part} for piece in buffers for part in piece]
        self.calls += [{"at": 0, "source": "a", "do": "load", "sounds": parts}, {"at": 0, "source": "a", "do": "play"}]
        return file, buffers

    def name(self, *places, status=0):
        self.write("take.calls.jsonl", "".join(json.dumps(call) + "\n" for call in [*self.calls, {"at": 0.1}]))
        done = self.earshot("name", "take.json", *(places or ["game"]), status=status)
        return done.stdout.decode() + done.stderr

    def text(self):
        return (self.folder / "take.json").read_text()

    def names_of(self, file, buffers=((0, 0),)):
        """The names to which a file's buffers belong. None stands for a buffer with no name."""
        stretches = [(name, *stretch.get("part", [0, np.inf]))
                     for name, entry in json.loads(self.text()).get("sounds", {}).items()
                     for stretch in entry.get("files", [entry]) if stretch["file"] == file]
        return {next((name for name, begin, end in stretches if begin <= sum(buffer) // 2 < end), None)
                for buffer in buffers}
