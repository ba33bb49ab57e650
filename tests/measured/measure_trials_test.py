"""The first few seeded trials of `earshot measure`. tests/deep/measure-trials runs all 200."""

import os
import unittest

from probe_trials import Trials


class SeededTrials(Trials):
    def test_a_right_recording_passes_and_a_wrong_setting_is_named(self):
        self.run_trials(range(int(os.environ.get("TRIALS", "4"))))


if __name__ == "__main__":
    unittest.main()
