"""SOFA files of other tools. Each is written here, for a head whose responses say where their source lies."""

import unittest

from rendering import Case, np  # isort: skip (it sets up NumPy)

import netCDF4

# In SOFA's frame, +X is ahead, +Y left and +Z up. These are the sources as the head sees them.
SEEN = np.array([[1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]], float)
SOURCES = [{"azimuth": 0}, {"azimuth": 90}, {"azimuth": 180}, {"azimuth": -90}, {"elevation": 90}, {"elevation": -90}]
TAPS = 32
# Measurement m is one tap at frame 4 + m. A source on the left is 12 dB louder in the left ear.
RESPONSES = np.zeros((6, 2, TAPS))
RESPONSES[range(6), :, range(4, 10)] = 2.0 ** np.outer(SEEN[:, 1], [1, -1])


def spherical(points):
    x, y, z = np.reshape(points, (-1, 3)).T
    radius = np.sqrt(x * x + y * y + z * z)
    return np.c_[np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y))), radius]


def placed(view, up, listener=(0, 0, 0)):
    """The sources in the room, 2 m from a head with this pose."""
    view = np.divide(view, np.linalg.norm(view))
    left = np.cross(up, view) / np.linalg.norm(np.cross(up, view))
    return listener + 2 * SEEN @ [view, left, np.cross(view, left)]


class Sofa(Case):
    def write_sofa(self, types=(), first=None, storage=(), **changes):
        """`types` gives variables their coordinates, and `storage` their type of number."""
        variables = {"ListenerPosition": [0, 0, 0], "ListenerView": [1, 0, 0], "ListenerUp": [0, 0, 1],
                     "SourcePosition": 2 * SEEN, "ReceiverPosition": [[0, 0.09, 0], [0, -0.09, 0]],
                     "EmitterPosition": [0, 0, 0], "IR": RESPONSES, "SamplingRate": [48000], "Delay": [[0, 0]],
                     **changes}
        shapes = {"IR": "MRN", "SamplingRate": "I", "Delay": "IR", "ReceiverPosition": "RCI", "EmitterPosition": "ECI"}
        with netCDF4.Dataset(self.folder / "head.sofa", "w") as file:
            # With few attributes, HDF5 takes a form that libmysofa lacks.
            file.setncatts({"Conventions": "SOFA", "SOFAConventions": "SimpleFreeFieldHRIR", "DataType": "FIR",
                            **{f"Note{number}": "none" for number in range(12)}})
            for name, size in zip("ICRENMS", [1, 3, 2, 1, TAPS, 6, 4]):
                file.createDimension(name, size)
            if first:
                file.createVariable("Extra", first, ("S",))[:] = np.array([1, 2, 3, 4]).astype(first)
            for name, values in variables.items():
                shape = shapes.get(name, "IC" if np.size(values) == 3 else "MC")
                is_data = name in ["IR", "SamplingRate", "Delay"]
                kind = dict(storage).get(name, "f8")
                variable = file.createVariable("Data." * is_data + name, kind, tuple(shape))
                variable[:] = np.reshape(values, variable.shape)
                if not is_data and name != "ListenerUp":
                    variable.Type = dict(types).get(name, "cartesian")
        return {"output": {"layout": "binaural", "binaural": "exact", "hrtf": "head.sofa", "duration": 0.06},
                "sources": [{"sound": {"signal": "impulse", "duration": 0.001}, "position": place, "start": index / 100}
                            for index, place in enumerate(SOURCES)]}

    def assert_plays(self, scene, warning=None, responses=RESPONSES):
        messages = self.messages(scene)
        self.assertIn(warning, messages) if warning else self.assertEqual(messages, "")
        heard = self.render(scene).reshape(6, 480, 2)[:, :TAPS].transpose(0, 2, 1)
        # The two responses from straight ahead are scaled to an energy of 1.
        np.testing.assert_allclose(heard, responses / np.sqrt(2), atol=1e-5)

    def test_sources_are_seen_from_the_files_listener(self):
        for view, up, listener in [([1, 0, 0], [0, 0, 1], [0, 0, 0]), ([0, 1, 0], [0, 0, 1], [0, 0, 0]),
                                   ([1, 0, 0], [0, 1, 0], [0, 0, 0]), ([1, 0, 0], [0, 0, 1], [3, -1, 1.5]),
                                   ([-2, 1, 2], [1, 1, 3], [0.5, 4, -1])]:
            points = {"ListenerView": view, "ListenerUp": up, "ListenerPosition": listener,
                      "SourcePosition": placed(view, up, listener)}
            with self.subTest(points):
                self.assert_plays(self.write_sofa(**points))
                angles = {name: spherical(values) for name, values in points.items()}
                self.assert_plays(self.write_sofa(dict.fromkeys(points, "spherical"), **angles))

    def test_a_head_that_turns_before_one_loudspeaker(self):
        views = SEEN * [1, -1, -1]
        ups = [[0, 0, 1]] * 4 + [[1, 0, 0], [-1, 0, 0]]
        places = np.outer(range(6), [0, 1, 0])
        self.assert_plays(self.write_sofa(ListenerView=views, ListenerUp=ups, ListenerPosition=places,
                                          SourcePosition=places + [2, 0, 0]))

    def test_the_usual_pose_keeps_its_bits_however_it_is_spelled(self):
        scene = self.write_sofa()
        scene["sources"][0]["position"] = {"azimuth": 37, "elevation": 11}
        expected = self.render(scene)
        for types, pose in [({}, {"ListenerView": [[5, 0, 0]] * 6}), ({"SourcePosition": "Cartesian"}, {}),
                            ({"ListenerView": "spherical"}, {"ListenerView": [360, 0, 1], "ListenerUp": [0, 90, 1]}),
                            ({"ListenerView": "spherical"}, {"ListenerView": [0, 0, 1], "ListenerUp": [0, 0, 1]})]:
            self.write_sofa(types, **pose)
            self.assertTrue(np.array_equal(self.render(scene), expected), pose)

    def test_a_pose_that_makes_no_sense_gets_a_warning(self):
        self.assert_plays(self.write_sofa(ListenerView=[0, 0, 0]), "`ListenerView` has a length of 0")
        self.assert_plays(self.write_sofa(ListenerPosition=[np.nan, 0, 0]), "`ListenerPosition` is ignored")

    def test_only_the_levels_say_that_the_ears_are_swapped(self):
        self.assert_plays(self.write_sofa(ReceiverPosition=[[0, -0.09, 0], [0, 0.09, 0]]))
        swapped = RESPONSES[:, ::-1]
        self.assert_plays(self.write_sofa(IR=swapped), "swapped, as a source to one side is 12.0 dB louder", swapped)

    def test_an_extra_variable_of_text_or_integers_may_come_first(self):
        for kind in ["S1", "i4"]:
            self.assert_plays(self.write_sofa(first=kind))

    def test_a_variable_of_32_bits_is_named(self):
        for name in ["IR", "SamplingRate", "SourcePosition"]:
            self.assert_refused(self.write_sofa(storage={name: "f4"}), f"{name}` is not stored as 64-bit floats")
        for name in ["Delay", "ListenerView", "ListenerPosition"]:
            self.assert_plays(self.write_sofa(storage={name: "f4"}), f"{name}` is ignored, as it is not stored as 64")


if __name__ == "__main__":
    unittest.main()
