"""The files of other tools as tracks. Each is written here from one motion on our own axes."""

import json
import re
import unittest

from kemar import direction_of
from rendering import ROOT, Case, np

TIMES = np.arange(26) / 25
PLACES = np.stack([1 + 2 * TIMES, 0.5 - TIMES ** 2, -3 + TIMES], 1)
AXIS = np.array([2, 3, -6]) / 7
ANGLES = 0.3 + 2 * TIMES
MARK = np.array([4.0, 1, -2])
WORDS = {"right": [1, 0, 0], "left": [-1, 0, 0], "up": [0, 1, 0], "ahead": [0, 0, -1]}


def on_axes(*words):
    """Rows of x, y, z, qx, qy, qz, qw. Left-handed tools turn clockwise about an axis."""
    axes = np.array([WORDS[word] for word in words])
    return np.c_[PLACES @ axes.T, np.outer(np.sin(ANGLES / 2), axes @ AXIS) * np.linalg.det(axes), np.cos(ANGLES / 2)]


def lines(form, *words, scale=1):
    rows = on_axes(*words) * [scale, scale, scale, 1, 1, 1, 1]
    return "".join(form.format(*row, i=i, t=i / 25, frame=i + 1, hundredths=4 * i + 1, ns=1403636579758555392 + 40000000 * i,
                               stamp=f"{1305031102 + (i * 4 + 17) // 100}.{(i * 4 + 17) % 100:02}53") + "\n" for i, row in enumerate(rows))


FILES = {
    "tum.txt": "# ground truth trajectory\n# file: 'a.bag'\n# timestamp tx ty tz qx qy qz qw\n" + lines("{stamp} {} {} {} {} {} {} {}", "ahead", "left", "up"),
    "euroc.csv": "#timestamp [ns], p_RS_R_x [m], p_RS_R_y [m], p_RS_R_z [m], q_RS_w [], q_RS_x [], q_RS_y [], q_RS_z [], v_RS_R_x [m s^-1]\n" +
                 lines("{ns},{0},{1},{2},{6},{3},{4},{5},0.1", "ahead", "left", "up"),
    "motive.csv": "Format Version,1.23,Take Name,a,Take Notes,,Capture Frame Rate,100.0,Export Frame Rate,100.0\n\n,Type" + ",Rigid Body" * 7 + "\n,Name" + ",Head" * 7 +
                  "\n,ID" + ",1A" * 7 + "\n," + ",Rotation" * 4 + ",Position" * 3 + "\nFrame,Time (Seconds),X,Y,Z,W,X,Y,Z\n" +
                  "".join(f"{i},{i / 25},{qx},{qy},{qz},{qw},{x},{y},{z}\n{i},{i / 25 + 0.01},,,,,,,\n" for i, (x, y, z, qx, qy, qz, qw) in
                          enumerate(np.c_[PLACES, np.outer(np.sin(ANGLES / 2), AXIS), np.cos(ANGLES / 2)])),
    "vicon.csv": "Objects\n100\n,,Global Angle (Quaternion) head:head,,,,,,\nFrame,Sub Frame,RX,RY,RZ,RW,TX,TY,TZ\n,,,,,,mm,mm,mm\n" +
                 lines("{hundredths},0,{3},{4},{5},{6},{0},{1},{2}", "right", "ahead", "up", scale=1000),
    "unity.csv": "time,name,x,y,z,rotX,rotY,rotZ,rotW\n" + lines("{t},Enemy,9,9,9,0,0,0,1\n{t},Player,{},{},{},{},{},{},{}", "right", "up", "ahead"),
    "unreal.csv": "Time,X,Y,Z,QX,QY,QZ,QW\n" + lines("{t},{},{},{},{},{},{},{}", "ahead", "right", "up", scale=100),
    "blender.csv": "frame,x,y,z,qw,qx,qy,qz\n" + lines("{frame},{0},{1},{2},{6},{3},{4},{5}", "right", "ahead", "up"),
}


def turned(vector, angles):
    """By Rodrigues' formula."""
    cos, sin = np.cos(angles)[:, None], np.sin(angles)[:, None]
    return vector * cos + np.cross(AXIS, vector) * sin + AXIS * (AXIS @ vector) * (1 - cos)


class Tracks(Case):
    def scene(self, position, orientation=None):
        return {"output": {"layout": "mono", "duration": 1}, "listener": {"orientation": orientation or {}},
                "sources": [{"sound": {"signal": "silence", "duration": 2}, "position": position}]}

    def heard(self, *arguments):
        """The source's place in the listener's frame, 100 times a second."""
        self.assertEqual(self.messages(self.scene(*arguments)), "")
        azimuth, elevation, distance = np.array([[float(row[name]) for name in ["azimuth", "elevation", "distance"]] for row in self.trace(self.scene(*arguments))]).T
        return direction_of(azimuth, elevation) * distance[:, None]

    def test_the_manuals_line_for_each_tool(self):
        recipes = re.findall(r"^\| \w+ \| `({.*})` \| `({.*})` \|$", (ROOT / "docs/tracks.md").read_text(), re.MULTILINE)
        self.assertEqual(len(recipes), len(FILES))
        for position, columns in (map(json.loads, recipe) for recipe in recipes):
            with self.subTest(self.write(position["csv"], FILES[position["csv"]])):
                np.testing.assert_allclose(self.heard(position)[::4], PLACES[:-1], atol=1e-8)
                np.testing.assert_allclose(self.heard(MARK, {"quaternion": {**position, "columns": columns}}), turned(MARK, -0.3 - np.arange(100) / 50), atol=1e-8)

    def test_a_file_that_needs_a_key_shows_it(self):
        self.write("polar.csv", "time,azi,ele,dist\n0,90,10,2\n")
        self.write("ms.csv", "t,x,y,z\n1700000000000,0,0,0\n")
        for name, text in FILES.items():
            self.write(name, text)
        for track, key in [
                ({"csv": "tum.txt"}, 'add "time_origin": "first"'), ({"csv": "tum.txt", "time_origin": "first"}, '"columns": {"time": 1, "x": 2, "y": 3, "z": 4}'),
                ({"csv": "euroc.csv"}, 'add "time_unit": "ns"'), ({"csv": "ms.csv"}, '"time_origin": "first" and "time_unit": "ms"'),
                ({"csv": "motive.csv"}, '"columns": {"time": 2, "x": 7, "y": 8, "z": 9}'), ({"csv": "motive.csv", "columns": {"time": 2, "x": 7}}, 'add "gaps": "bridge"'),
                ({"csv": "motive.csv", "columns": {"x": "X"}}, "columns 3 and 7 are both named `X`"),
                ({"csv": "vicon.csv", "columns": {"time": 1, "x": "TX"}}, '"rate": 100'), ({"csv": "unity.csv"}, '"where": {"name": "Enemy"}'),
                ({"csv": "blender.csv"}, '"rate": 100'), ({"csv": "polar.csv"}, '"columns": {"time": 1, "azimuth": 2, "elevation": 3, "distance": 4}'),
                ({"csv": "unity.csv", "where": {"name": "Boss"}}, "no row has the cells"), ({"csv": "unity.csv", "columns": {"x": "rotXX"}}, "did you mean `rotX`"),
                ({"csv": "unreal.csv", "axes": ["up", "down", "left"]}, "along one line"), ({"keys": [[0, [0, 0, 0]]], "scale": 2}, "goes with `csv`")]:
            with self.subTest(track):
                self.assert_refused(self.scene(track), key)
        self.write("case.csv", "t,id,x,y,z\n0,head,0,0,0\n1,Head,1,1,1\n")
        self.assertIn("row 3 is left out, as `Head` is not `head`", self.messages(self.scene({"csv": "case.csv", "where": {"id": "head"}})))
        self.assertIn('add "scale": 0.001', self.messages(self.scene({"csv": "vicon.csv", "columns": {"time": 1, "x": "TX"}, "rate": 100})))
        self.assert_refused(self.scene(MARK, {"quaternion": {"csv": "unreal.csv", "columns": {"qw": 2, "qx": 3, "qy": 4, "qz": 5}}}), "has a length of")

    def test_nanoseconds_since_1970_lose_nothing(self):
        noisy = lambda track: self.render({"world": {"distance_delay": True}, "sources": [{"sound": {"signal": "noise"}, "position": track}]})
        expected = noisy({"keys": [[0, [1, 0, 0]], [0.300000001, [5, 0, 0]], [0.700000007, [2, 0, 0]]]})
        for form, keys in [("1700000000{:09},", {"time_unit": "ns", "time_origin": "first"}), ("1700000000.{:09},", {"time_origin": "1700000000.123456789"}),
                           ("1.700000000{:09}e+15,", {"time_unit": "us", "time_origin": "first"})]:
            self.write("a.csv", "".join(f"{form.format(123456789 + late)}{x},0,0\n" for late, x in [(0, 1), (300000001, 5), (700000007, 2)]))
            self.assertTrue(np.array_equal(noisy({"csv": "a.csv", **keys}), expected), form)

    def test_angles_rows_with_no_time_and_an_origin(self):
        self.write("a.csv", "time,azi,ele,dist\n0,350,10,200\n1,10,30,400\n")
        times = np.arange(100) / 100
        polar = {"csv": "a.csv", "columns": {"azimuth": "azi", "elevation": "ele", "distance": "dist"}, "scale": 0.01, "wrap": True}
        np.testing.assert_allclose(self.heard(polar), direction_of(20 * times - 10, 10 + 20 * times) * (2 + 2 * times[:, None]), atol=1e-8)
        self.write("b.csv", "11 20 30\n12 20 30\n13 20 30\n")
        np.testing.assert_allclose(self.heard({"csv": "b.csv", "rate": 2, "origin": [10, 20, 30], "scale": 2}), np.outer(2 + 4 * times, [1, 0, 0]), atol=1e-8)

    def test_quaternions_take_the_shortest_way(self):
        of = lambda angle: [np.cos(angle / 2), *np.sin(angle / 2) * AXIS]
        np.testing.assert_allclose(self.heard(MARK, {"quaternion": 3 * np.array(of(1))})[0], turned(MARK, np.array([-1]))[0], atol=1e-8)
        keys = {"keys": [[0, of(0.5)], [1, of(2 * np.pi - 1.5)]]}
        np.testing.assert_allclose(self.heard(MARK, {"quaternion": keys}), turned(MARK, np.arange(100) / 50 - 0.5), atol=1e-8)
        self.assert_refused(self.scene(MARK, {"quaternion": [0, 0, 0, 0]}), "cannot be zero")


if __name__ == "__main__":
    unittest.main()
