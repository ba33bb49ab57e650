"""Sound fields in files: turned with the listener, and decoded."""

import subprocess
import unittest

from kemar import direction_of
from rendering import Case, encode_wav, figure, np, null_db

NOISE = {"signal": "noise", "duration": 0.5, "amplitude": 0.3}
TURNING = {"orientation": {"yaw": {"keys": [[0, 20], [0.5, 110]]}, "pitch": {"keys": [[0, 0], [0.5, -30]]}, "roll": 15}}
STILL = {}
FIELD = {"file": "field.wav", "channels": "ambix"}


class Fields(Case):
    def source(self, layout, listener=STILL, sound=NOISE, **position):
        return self.render({"output": {"layout": layout, "binaural": "ambisonic", "duration": 0.5}, "listener": listener,
                            "sources": [{"sound": sound, "position": position or {"azimuth": 70, "elevation": 20}}]})

    def field(self, layout, listener=STILL, sound=FIELD, method="ambisonic", **more):
        return self.render({"output": {"layout": layout, "binaural": method, "duration": 0.5}, "listener": listener, "sources": [{"sound": sound, **more}]})

    def test_a_turned_field_is_a_source_at_the_turned_direction(self):
        for order, layout in [(1, "ambix1"), (2, "ambix2"), (3, "ambix3"), (3, "ambix1"), (3, "binaural")]:
            self.write("field.wav", encode_wav(self.source(f"ambix{order}")))
            for listener in [{"orientation": {"yaw": 100, "pitch": 30, "roll": -50}}, TURNING]:
                self.assertLess(figure(f"order {order} into {layout}, dB", null_db(self.field(layout, listener), self.source(layout, listener))), -100)
        self.assertTrue(np.array_equal(self.field("ambix3", TURNING, relative=True), self.source("ambix3")))

    def test_caf_is_read_and_a_wrong_count_is_refused(self):
        self.write("field.wav", encode_wav(self.source("ambix2")))
        subprocess.run(["sox", "-V1", "field.wav", "field.caf"], cwd=self.folder, check=True)
        self.assertLess(null_db(self.field("ambix2", TURNING, {"file": "field.caf", "channels": "ambix"}), self.source("ambix2", TURNING)), -100)
        self.write("five.wav", encode_wav(np.ones((9, 5))))
        self.assert_refused({"sources": [{"sound": {"file": "five.wav", "channels": "ambix"}}]}, "5 channels, which make no AmbiX sound field")

    def test_the_energy_vector_points_the_right_way_on_714(self):
        speakers = direction_of(np.array([30, -30, 0, 0, 135, -135, 90, -90, 45, -45, 135, -135]), np.array([0] * 8 + [30] * 4))
        angles = [(azimuth, elevation) for azimuth in range(0, 181, 15) for elevation in range(0, 91, 15)]
        steps = {name: {"keys": [[i / 200, angle[part]] for i, angle in enumerate(angles)], "interpolation": "step"} for part, name in enumerate(["azimuth", "elevation"])}
        self.write("field.wav", encode_wav(self.source("ambix3", sound={"signal": "constant"}, **steps)))
        vectors = self.field("7.1.4")[200::240][:len(angles)] ** 2 @ speakers
        cosines = np.sum(vectors * direction_of(*np.transpose(angles)), 1) / np.linalg.norm(vectors, axis=1)
        self.assertLess(figure("energy vector, degrees", np.degrees(np.arccos(cosines.min()))), 10)

    def test_every_order_reaches_the_nearer_ear_with_every_method(self):
        for order in [1, 2, 3]:
            self.write("field.wav", encode_wav(self.source(f"ambix{order}")))
            for layout, method in [("stereo", "exact"), ("ortf", "exact"), ("binaural", "fitted"), ("binaural", "exact"), ("binaural", "ambisonic")]:
                left, right = np.std(self.field(layout, method=method), 0)
                self.assertGreater(left, 1.5 * right, (order, layout, method))

    def test_the_same_bits_everywhere(self):
        sources = []
        for order in [1, 2, 3]:
            sound = {"file": self.write(f"{order}.wav", encode_wav(self.source(f"ambix{order}")[:4000], 44100)), "channels": "ambix"}
            sources.append({"sound": sound, "start": [order / 70, 0.1], "stop": 0.15})
        for layout, method in [("5.1", "exact"), ("binaural", "exact"), ("binaural", "ambisonic")]:
            self.assert_same_bits_everywhere({"output": {"layout": layout, "binaural": method, "duration": 0.2}, "listener": TURNING, "sources": sources})


if __name__ == "__main__":
    unittest.main()
