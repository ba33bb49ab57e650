"""`play --watch` fades from one layout to another."""

import unittest

import numpy as np
from live_rig import EARSHOT, OnPulseAudio
from sandbox import RATE

# The steepest that the scene's sine is, from one frame to the next, and a little for a fade.
SMOOTH = 0.5 * 2 * np.pi * 500 / RATE * 1.05


class Layouts(OnPulseAudio):
    def left_through(self, sink, layouts):
        """The front left speaker's signal, from its first sound, while the scene goes through the layouts."""
        heard = self.listen(sink)
        log = self.folder / "log"
        with log.open("w") as file:
            # The server holds over a second, so that a busy machine causes no dropout.
            self.start(EARSHOT, "play", "s.json", "--watch", "--device", sink, "--latency", "1000", "--block", "8192",
                       stderr=file)
        self.until(lambda: heard().any(), "the scene plays")
        for count, layout in enumerate(layouts, 1):
            self.write_scene(layout=layout)
            self.until(lambda count=count: log.read_text().count("reloaded") == count, f"{layout} is loaded")
        # Only the last layout, mono, plays the sine as loud on the right as on the left.
        self.until(lambda: (last := heard()[-4800:]).any() and np.array_equal(last[:, 0], last[:, 1]), "mono is heard")
        return np.trim_zeros(heard()[:, 0])

    def test_there_is_no_gap_where_the_device_needs_no_more_speakers(self):
        left = self.left_through("headphones", ["5.1", "mono"])
        self.assertLess(abs(np.diff(left)).max(), SMOOTH)
        cycles = left[:len(left) // 96 * 96].reshape(-1, 96)
        self.assertGreater(abs(cycles).max(axis=1).min(), 0.3)

    def test_there_is_no_cut_where_it_does(self):
        self.assertLess(abs(np.diff(self.left_through("cinema", ["5.1", "mono"]))).max(), SMOOTH)


unittest.main()
