"""Keys and values as people bring them from other engines."""

import unittest

from rendering import Case, np


def scene(**keys):
    return {"output": {"layout": "mono"},
            "sources": [{"sound": {"signal": "constant", "duration": 0.01}, "position": [0, 0, -4], **keys}]}


class Spelling(Case):
    def test_another_engines_key_gets_a_hint_of_ours(self):
        for theirs, ours in [("min_distance", "reference_distance"), ("minDistance", "reference_distance"),
                             ("refDistance", "reference_distance"), ("volume", "gain"),
                             ("maxDistance", "max_distance")]:
            self.assert_refused(scene(**{theirs: 1}), f"did you mean `{ours}`?")

    def test_the_largest_float_as_programs_print_it(self):
        self.write("far.csv", "0,3.4028235E38\n")
        for largest in [3.4028235E38, "3.40282347e+38", {"csv": "far.csv"}]:
            np.testing.assert_allclose(self.render(scene(max_distance=largest))[100], 1 / 4)
        self.assert_refused(scene(max_distance=3.4028236E38), "too large")

    def test_a_models_token_without_its_prefix(self):
        for model in ["LINEAR_DISTANCE_CLAMPED", "linear_distance", "AL_LINEAR_DISTANCE_CLAMPED"]:
            np.testing.assert_allclose(self.render(scene(distance_model=model, max_distance=7))[100], 1 - 3 / 6)
        self.assert_refused(scene(distance_model=""), "unknown distance model")


if __name__ == "__main__":
    unittest.main()
