"""Renders the scenes of a generator in batches, and hashes their audio files and their traces."""

import pathlib
import shutil
import subprocess
import tempfile

import seeded


class Batches:
    """`scene_type(seed, wild).make()` gives a seed's files by name. The seed also picks one of `options`."""

    def __init__(self, scene_type, options):
        self.scene_type = scene_type
        self.options = options

    def write(self, folder, seed, wild):
        folder.mkdir(exist_ok=True)
        for name, content in self.scene_type(seed, wild).make().items():
            (folder / name).write_bytes(content)

    def render(self, program, folder, seeds, options):
        scenes = [f"{seed}.json" for seed in seeds]
        done = subprocess.run([program, "render", *scenes, "--out-dir", "out", "--traces", "--json", *options],
                              cwd=folder, capture_output=True, check=False)
        if done.returncode not in (0, 2) and len(seeds) > 1:  # a crash is pinned on its seed
            shutil.rmtree(folder / "out", ignore_errors=True)
            for seed in seeds:
                self.render(program, folder, [seed], options)

    def hashes(self, program, seeds, wild):
        def digest(paths):
            return seeded.digest(b"".join(path.read_bytes() for path in paths)) if paths[0].exists() else "refused"

        for first in range(0, len(seeds), 500):
            batch = seeds[first:first + 500]
            with tempfile.TemporaryDirectory() as name:
                folder = pathlib.Path(name)
                for seed in batch:
                    self.write(folder, seed, wild)
                for index, options in enumerate(self.options):
                    if chosen := [seed for seed in batch if seed % len(self.options) == index]:
                        self.render(program, folder, chosen, options)
                for seed in batch:
                    audio = [folder / f"out/{seed}.wav", *sorted(folder.glob(f"stems/{seed}/*"))]
                    yield seed, digest(audio), digest([folder / f"out/{seed}.trace.csv"])

    def dump(self, program, seed, wild):
        self.write(pathlib.Path(f"scene-{seed}"), seed, wild)
        print(program, "render", f"scene-{seed}/{seed}.json", "--trace", f"{seed}.trace.csv",
              *self.options[seed % len(self.options)])

    def main(self, description):
        seeded.main(description, ["audio", "trace"], self.hashes, self.dump)
