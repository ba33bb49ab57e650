"""What the tests of takes share."""

import json
import os

from rendering import BUILD, Case, np

GAMES = BUILD / "tests/measured/take_games"


class TakeCase(Case):
    def launch(self, *command, options=(), status=0, **more):
        return self.earshot("launch", "--save", "take.json", "--device", "wav:heard.wav", *options, "--", *command,
                            status=status, **more)

    def save(self, *game, **settings):
        """Saves one of take_games.c as take.json, and returns what a loopback device played."""
        variables = {name.upper(): str(value) for name, value in settings.items()}
        done = self.launch(GAMES, *game, options=["--force"], env={**os.environ, **variables})
        return np.frombuffer(done.stdout, "<f4")

    def scene(self, name="take.json"):
        return json.loads((self.folder / name).read_text())

    def edit(self, name="take.json", **sections):
        self.write(name, {**self.scene(name), **sections})

    def assert_renders_as(self, take, heard, most_lost=0):
        """The take has the samples that were heard, and no more. It may lack the last `most_lost`."""
        got, heard = self.render(take, "--threads", 1).ravel(), heard.ravel()
        self.assertTrue(len(heard) - most_lost <= len(got) <= len(heard), f"{take}: {len(got)} of {len(heard)} samples")
        differing = np.flatnonzero(got != heard[:len(got)])
        self.assertEqual(len(differing), 0, f"{take} differs from sample {differing[:1]} of {len(heard)}")
