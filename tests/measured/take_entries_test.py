"""A game's take as a test with no stored audio, and what `info` says of takes."""

import json
import subprocess
import unittest

from rendering import BUILD, ROOT, np
from take_case import TakeCase

RELEASED = ROOT / "tests/release/0.2/takes"


class TakeEntries(TakeCase):
    def info(self, take="take.json"):
        return json.loads(self.earshot("info", take, "--json").stdout)

    def check(self, status, *options):
        return self.earshot("verify", "--expect-only", "take.json", *options, status=status).stdout.decode()

    def test_another_play_through_passes_and_another_rolloff_fails(self):
        self.save("tones", tones=2)
        file = f"take.sounds/{self.info()['sounds'][1]['name']}.wav"
        self.edit(sounds={"engine": {"file": file}},
                  expect=[{"sound": "engine", "distance": 11, "distance_gain": 1 / (1 + 0.5 * 10)}])
        self.check(0)
        self.save("tones", tones=3, unplayed=7, rate=44100)
        self.check(0)
        self.save("tones", tones=2, rolloff=0.9)
        self.assertRegex(self.check(1), 'sound "engine".* expected 0.1666667, got 0.1;.* rolloff_factor 0.9')
        self.save("tones", tones=1)
        self.assertIn("the sound never plays", self.check(1))

    def test_a_named_sound_need_not_play_unless_it_is_tuned_or_guarded(self):
        self.save("tones", tones=3)
        _, engine, horn = [{"file": f"take.sounds/{sound['name']}.wav"} for sound in self.info()["sounds"]]
        self.edit(sounds={"engine": engine, "horn": horn},
                  expect=[{"sound": "engine", "distance": 11, "distance_gain": 1 / (1 + 0.5 * 10)}])
        self.save("tones", tones=2)
        self.check(0)
        self.assertIn("the take never plays `horn`", self.check(2, "--set", "sounds.horn.set.gain=0.5"))
        self.assertIn("go in its `set`, as in `set.gain`", self.check(2, "--set", "sounds.engine.gain=0.5"))
        self.assertIn('  expect[0]: sound "engine"', self.check(1, "--set", "expect[0].distance_gain=1"))
        self.assertIn("the choices are `engine`, `horn`",
                      self.earshot("render", "take.json", "--solo", "x", status=2).stderr)

    def test_a_guard_that_an_override_blinds_gets_a_note(self):
        self.save("tones")
        self.edit(sounds={"engine": {"file": f"take.sounds/{self.info()['sounds'][0]['name']}.wav"}},
                  expect=[{"sound": "engine", "distance": 11, "distance_gain": 1 / (1 + 0.5 * 10)}])
        self.assertNotIn("overrides", self.check(0, "--set", "sounds.engine.set.gain=0.5"))
        self.assertIn("overrides the distance_model", self.check(0, "--set", "world.distance_model=inverse"))
        self.save("tones", rolloff=3)
        for place in ("sounds.engine.set", "defaults"):
            self.assertIn('expect[0]: the scene overrides the rolloff_factor of sound "engine"',
                          self.check(0, "--set", f"{place}.rolloff_factor=0.5"))

    def test_an_effect_is_set_only_by_the_calls_and_a_failure_names_its_change(self):
        self.save("tones")
        calls = self.folder / "take.calls.jsonl"
        saved = calls.read_text()

        def send_to_reverb(**values):
            *head, end = saved.splitlines()
            first = [{"at": 0, "effect": "slot1", "set": {"type": "reverb", **values}},
                     {"at": 0, "source": "source1", "set": {"sends.0.effect": "slot1"}}]
            calls.write_text("\n".join([*head, *map(json.dumps, first), end, ""]))

        send_to_reverb()
        self.earshot("verify", "--update", "take.json")
        send_to_reverb(decay_time=3)
        self.assertIn(b"effects.slot1.decay_time was 1.49, is 3", self.earshot("verify", "take.json", status=1).stdout)
        refusal = self.earshot("check", "take.json", "--set", "effects.slot1.preset=hangar", status=2).stderr
        self.assertRegex(refusal, "^[^\n]*only the calls can set effects[^\n]*\n$")

    def test_info_agrees_with_the_render_of_each_released_take(self):
        takes = sorted(RELEASED.glob("*.json"))
        self.assertTrue(takes)
        for take in takes:
            with self.subTest(take.name):
                info = self.info(take)
                peak = np.abs(self.render(take, "--set", "output.limiter=false", "--format", "f32")).max()
                self.assertEqual(np.float32(info["peak"]) if info["clips_at"] is None else None,
                                 peak if peak <= 1 else None)
                self.assertTrue(any(sound["plays"] > 0 for sound in info["sounds"]))

    def test_a_saved_line_reads_as_it_does_in_any_other_spelling(self):
        self.save("tones")
        calls = self.folder / "take.calls.jsonl"
        *head, end = calls.read_text().splitlines()

        def outcome(line):
            calls.write_text("\n".join([*head, line, end, ""]))
            done = subprocess.run([BUILD / "earshot", "render", "take.json", "-q", "-o", "-"], cwd=self.folder,
                                  capture_output=True, check=False)
            return done.returncode, done.stdout, done.stderr

        at = '{"at":{"frame":2400},'
        lines = [at + f'"source":"source1","set":{{{values}}}}}' for values in [
            '"position":[0.1,-0,-1.5e+01],"gain":0.3', '"position":[-0.0,1e-50,2]', '"gain":0.5,"gain":0.25',
            '"gain":0.5,"pitch":-1', '"gain":1e39', '"gain":[1,2,3]', '"position":1', '"looping":0', '"fader":0.5',
            '"sends.0.effect":1', '"distance_model":53249', '"speed_of_sound":3', '"resampler":0.5', '"gain":01',
            '"gain":.5', '"gain":1.', '"gain":1,']]
        lines += [at + '"listener":true,"set":{"position":[3,0,0]}}', at + '"listener":true,"set":{"pitch":2}}',
                  at + '"source":"source9","set":{"gain":0}}',
                  '{"at":{"frame":99999999999999},"source":"source1","set":{"gain":0}}']
        for line in lines:
            with self.subTest(line):
                self.assertEqual(outcome(line), outcome(line.replace('{"at":', '{"at": ')))


if __name__ == "__main__":
    unittest.main()
