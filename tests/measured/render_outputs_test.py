"""DCASE labels of short sounds, and the parts and stems of a limited mix."""

import unittest

from rendering import Case, np


class Dcase(Case):
    def rows(self, source, **scene):
        source = {"position": [-2, 0, 0], "labels": {"class": 5}, **source}
        self.render({"output": {"duration": 0.53}, "sources": [source], **scene}, "--dcase", "d.csv")
        return [list(map(int, line.split(","))) for line in (self.folder / "d.csv").read_text().splitlines()]

    def test_each_100_ms_in_which_a_source_is_heard_has_a_row(self):
        for starts, frames, heard in [([0, 9600], 1920, [0, 2]), ([4800], 4800, [1]), ([4799], 4802, [0, 1, 2]),
                                      ([777, 14399, 25001], 1, [0, 2, 5]), ([4811], 40, [1])]:
            with self.subTest(starts):
                source = {"sound": {"signal": "constant", "duration": {"frame": frames}},
                          "start": [{"frame": start} for start in starts]}
                self.assertEqual(self.rows(source), [[index, 5, 0, 90, 0, 200] for index in heard])

    def test_a_short_sound_is_labelled_when_it_arrives(self):
        world = {"distance_delay": True, "speed_of_sound": 6}  # 2 m take a third of a second
        rows = self.rows({"sound": {"signal": "noise", "duration": 0.001}}, world=world)
        self.assertEqual(rows, [[3, 5, 0, 90, 0, 200]])

    def test_the_values_are_those_heard_nearest_to_the_middle(self):
        source = {"sound": {"signal": "noise", "duration": 0.15}, "start": 0.08,
                  "position": {"azimuth": {"keys": [[0, 0], [1, 100]]}}}
        self.assertEqual([(row[0], row[3]) for row in self.rows(source)], [(0, 8), (1, 15), (2, 23)])


class Limited(Case):
    @staticmethod
    def scene(amplitude):
        return {"output": {"layout": "mono", "duration": 0.1, "limiter": True}, "ground": {"absorption": 0.1},
                "listener": {"position": [0, 0.5, 0]},
                "sources": [{"sound": {"signal": "noise", "amplitude": amplitude}, "position": [1, 0.5, 0]}]}

    def assert_parts_sum_to_the_whole(self, scene, *arguments):
        whole = self.render(scene, "--normalize", -1, *arguments)
        self.assertAlmostEqual(20 * np.log10(np.abs(whole).max()), -1, places=4)
        parts = [self.render(scene, "--normalize", -1, "--only", part, *arguments) for part in ["direct", "early"]]
        np.testing.assert_allclose(sum(parts), whole, atol=1e-6)

    def test_a_part_of_a_limited_mix_cannot_be_normalised(self):
        name = self.write("s.json", self.scene(8))
        refusal = self.earshot("render", name, "--normalize", -1, "--only", "early", status=2).stderr
        self.assertIn("add --set output.limiter=false", refusal)
        self.assertFalse((self.folder / "s.wav").exists())
        self.assert_parts_sum_to_the_whole(self.scene(8), "--set", "output.limiter=false")

    def test_a_limiter_that_never_acts_is_no_obstacle(self):
        self.assert_parts_sum_to_the_whole(self.scene(0.1))

    def test_a_part_or_stem_above_full_scale_gets_a_warning(self):
        for arguments, output in [(["--only", "direct"], "this part"), (["--stems", "d", "--normalize", -1], "a stem")]:
            for amplitude in [8, 0.1]:
                messages = self.earshot("render", self.write("s.json", self.scene(amplitude)), "-q", *arguments).stderr
                self.assertEqual(f"so {output} has a peak of +" in messages, amplitude > 1, messages)


if __name__ == "__main__":
    unittest.main()
