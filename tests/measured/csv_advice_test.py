"""CSV files that need a key, or a change. The advice in each message is followed, and must give the right track."""

import json
import re
import subprocess
import unittest

from rendering import BUILD, Case, decode_wav, np

KEY = re.compile(r'"(columns|where|rate|scale|gaps|time_unit|time_origin|wrap)": ({[^{}]*}|"[^"]*"|[\d.]+|true)')
XYZ = {"time": 1, "x": 2, "y": 3, "z": 4}
NAMED = {name: name for name in XYZ}
PATH = {"keys": [[0, [1, 2, 3]], [0.01, [4, 5, 6]], [0.02, [7, 8, 10]]]}
CURVE = {"keys": [[0, 1], [5, 0.5], [20, 0.125]]}
RENDERED = {}  # the sound of each expected track


def rows(form, header=None, values=((0, 1, 2, 3), (0.01, 4, 5, 6), (0.02, 7, 8, 10))):
    """In `form`, {i} is the row's number, {ms} its time in milliseconds, and {0} to {3} its time and values."""
    lines = [form.format(*row, i=i, ms=10 * i) for i, row in enumerate(values)]
    return "\n".join([header] * (header is not None) + lines) + "\n"


def curve_rows(form, header=None):
    return rows(form, header, CURVE["keys"])


def scene(place, track):
    source = {"sound": {"signal": "constant"}, "position": {"keys": [[0, [1, 0, -1]], [0.03, [20, 5, -8]]]}}
    listener = {}
    if place in ["yaw", "pitch", "quaternion"]:
        listener = {"orientation": {place: track}}
    else:
        source[place] = track
    return {"output": {"layout": "ambix1", "rate": 8000, "duration": 0.03}, "listener": listener, "sources": [source]}


class Advice(Case):
    def attempt(self, place, track):
        """The messages of a render, and its sound, which is None if the scene is refused."""
        arguments = [BUILD / "earshot", "render", self.write("s.json", scene(place, track)), "-q", "-o", "-"]
        done = subprocess.run(arguments, cwd=self.folder, capture_output=True, check=False)
        self.assertIn(done.returncode, [0, 2], done.stderr)
        return done.stderr.decode(), decode_wav(done.stdout) if done.returncode == 0 else None

    def told(self, place, text, **keys):
        return self.attempt(place, {"csv": self.write("a.csv", text), **keys})

    def assert_sounds_like(self, place, outcome, expected):
        message, sound = outcome
        self.assertEqual(message, "")
        name = json.dumps([place, expected])
        if name not in RENDERED:
            RENDERED[name] = self.render(scene(place, expected))
        np.testing.assert_allclose(sound, RENDERED[name], atol=1e-6)

    def assert_same(self, place, track, expected):
        self.assert_sounds_like(place, self.attempt(place, track), expected)

    def follow(self, place, text, cause, expected, **keys):
        """Adds the keys that the messages show, until there is no message. The first must name `cause`."""
        with self.subTest(text=text, keys=keys):
            message, sound = self.told(place, text, **keys)
            self.assertIn(cause, message)
            for _ in range(4):
                if place == "distance_curve":
                    self.assertNotIn("time", message)
                # Of two choices, the first is taken.
                advice = re.split('; for degrees|, or if|, or "wrap', message)[0]
                keys.update({name: json.loads(value) for name, value in KEY.findall(advice)})
                message, sound = self.told(place, text, **keys)
                if not message:
                    break
            self.assert_sounds_like(place, (message, sound), expected)

    def assert_told(self, place, text, cause, accepted, **keys):
        with self.subTest(text=text, keys=keys):
            message, sound = self.told(place, text, **keys)
            self.assertIn(cause, message)
            self.assertEqual(sound is not None, accepted, message)

    def test_advice_on_columns(self):
        for text, cause in [
                (rows("{0},{1},{2},{3},9"), "too many"),
                (rows("{i},{0},{1},{2},{3}", "frame,time,a,b,c"), "time in frames"),
                (rows("{1},{2},{3},{0}", "x,y,z,when"), "does not fit"),
                (rows("{1},{2},{3}", "x,y,z"), "column 4, for z, is empty or missing in every row"),
                (rows("{0},{1},{2},{3}", "Zeit,Ost,Oben,Nord"), "not understood"),
                (rows("{0},{0},{1},{2},{3}", "time,timestamp,x,y,z"), "twice"),
                (rows("{0},9,9,9,{1},{2},{3}", "time,yaw,pitch,roll,px,py,pz"), "names an angle")]:
            self.follow("position", text, cause, PATH)
        plane = {"keys": [[time, [x, y, 0]] for time, (x, y, _) in PATH["keys"]]}
        self.follow("position", rows("{0},{1},{2}", "time,x,y"), "in every row", plane)
        self.follow("position", rows("{0},{1},{2},", "time,x,y,z"), "in every row", plane, gaps="bridge")
        self.follow("position", rows("{0},{1},{2},{3}", "Zeit,x,y,z"), "no column is named as the time", PATH,
                    columns={"x": "x", "y": "y", "z": "z"})
        self.follow("position", rows("{1},{0},{2},{3}", "x,time,y,z"), "`x`, is taken as time", PATH, columns=XYZ)
        self.assert_told("position", "x,time,y,z\n5,0,0,0\n4,1,0,0\n", '"columns": {"time": 2, "x": 1', False,
                         columns=XYZ)
        self.assert_told("position", rows("{0},{1},{2}", "time,x,y"), "the choices are `time`, `x`", False,
                         columns=NAMED)

    def test_advice_on_time(self):
        for form, heading, cause in [("{ms}", "time_ms", "in ms"), ("{ms}000", "t [us]", "in us"),
                                     ("{i}", "frame", "in frames"), ("1700000000.0{i}", "time", "time stamp"),
                                     ("17000000000{i}0", "time", "time stamp"),
                                     ("1234{i}0", "time_ms", "in ms")]:
            for keys in [{}, {"columns": XYZ}]:
                self.follow("position", rows(form + ",{1},{2},{3}", heading + ",x,y,z"), cause, PATH, **keys)
        stamps = rows("17000000000{i}0,{1},{2},{3}")
        self.follow("position", stamps, "past the year 2115", PATH, time_origin="first")
        self.follow("position", stamps, "but must be", PATH, time_unit="ms")
        self.follow("position", stamps, "all keys lie before the start", PATH, time_unit="ms", time_origin=1700000060)
        uneven = {"keys": [[0, [1, 2, 3]], [0.03, [4, 5, 6]]]}
        self.follow("position", "ticks,z,y,x\n0,3,2,1\n3,6,5,4\n", "in ticks", uneven)
        self.follow("position", "ticks,z,y,x\n0,3,2,1\n3,6,5,4\n", "`ticks`, is passed over", uneven, rate=100)
        self.assert_told("position", rows("{0},{1},{2},{3}"), 'remove "rate"', True, rate=100)

    def test_a_log_whose_keys_all_lie_after_the_end(self):
        turn = {"keys": [[0, 0], [0.02, 90]]}
        self.follow("yaw", "time_ms,yaw_deg\n123456,0\n123476,90\n", "all keys lie after the end", turn,
                    columns={"value": "yaw_deg"}, time_unit="ms")
        self.follow("quaternion", "t,qw,qx,qy,qz\n5,1,0,0,0\n5.02,0,0,1,0\n", "all keys lie after the end",
                    {"keys": [[0, [1, 0, 0, 0]], [0.02, [0, 0, 1, 0]]]})

    def test_advice_on_units(self):
        for keys in [{}, {"columns": XYZ}, {"columns": NAMED}]:
            millimetres = rows("{0},{1}000,{2}000,{3}000", "time,x (mm),y (mm),z (mm)")
            self.follow("position", millimetres, "in mm", PATH, **keys)
            self.follow("position", rows("{0},{1}00,{2}00,{3}00", "time,x,y,z\ns,cm,cm,cm"), "in cm", PATH, **keys)
        fade = {"keys": [[0, 1], [0.02, 0.1]]}
        self.follow("gain", "time,gain (%)\n0,100\n0.02,10\n", "per cent", fade)
        self.assert_told("gain", "time,gain\n0,0\n0.02,-20\n", "put (dB) in the column's heading", False)
        for header in ["time,gain (dB)", "time,gain\ns,dB", "time,gain (dBFS)", "time,Level (dB)"]:
            for keys in [{}, {"columns": {"time": 1, "value": 2}}]:
                self.assert_same("gain", {"csv": self.write("a.csv", header + "\n0,0\n0.02,-20\n"), **keys}, fade)

    def test_angles_in_radians(self):
        turn = {"keys": [[0, 0], [0.02, np.degrees(1.5)]]}
        for place in ["yaw", "pitch"]:
            for keys in [{}, {"columns": {"time": 1, "value": 2}}]:
                self.follow(place, f"time,{place}\n0,0\n0.02,1.5\n", "may be radians", turn, **keys)
                self.follow(place, f"time,rad_{place}\n0,0\n0.02,1.5\n", "is in radians", turn, **keys)
        small = {"keys": [[0, 0], [0.02, 1.5]]}
        self.assert_same("yaw", {"csv": self.write("a.csv", "0,0\n0.02,1.5\n"), "scale": 1}, small)
        self.assert_same("yaw", {"csv": self.write("a.csv", "time,yaw (deg)\n0,0\n0.02,1.5\n")}, small)
        self.assertEqual(self.messages({"sources": [{"sound": {"signal": "sine"},
                                                     "pitch": {"csv": self.write("a.csv", "0,1\n1,1.5\n")}}]}), "")
        for heading in ["az", "az (rad)"]:
            message, _ = self.told("position", f"{heading},t\n0,0\n1.5,0.02\n", columns={"time": 2, "azimuth": 1})
            advice = re.search(r'"azimuth": {"csv.*}', message)[0]
            own_track = json.loads("{" + advice.replace("...", '"a.csv"') + "}")
            self.assert_same("position", own_track, {"azimuth": turn})

    def test_advice_on_angles_and_rotations(self):
        polar = {"azimuth": {"keys": [[0, 10], [0.02, 80]]}, "elevation": 20, "distance": 2}
        self.follow("position", "t,r,el,az\n0,2,20,10\n0.02,2,20,80\n", "names an angle", polar)
        self.follow("position", "t,az,el\n0,10,20\n0.02,80,20\n", "in every row", {**polar, "distance": 1})
        self.assert_told("position", "t,roll,pitch,yaw\n0,1,2,3\n",
                         '"roll": {"csv": ..., "columns": {"time": 1, "value": 2}}', False)
        self.assert_told("position", "t,lat,lon,alt\n0,1,2,3\n", "convert the places to lengths", False)
        self.follow("yaw", "0,350\n0.3,10\n", "the long way", {"keys": [[0, -10], [0.3, 10]]})
        turn = {"keys": [[0, [1, 0, 0, 0]], [0.01, [0.8, 0, 0.6, 0]]]}
        for text, cause in [("t,q_x,q_y,q_z,q_w\n0,0,0,0,1\n0.01,0,0.6,0,0.8\n", "no header names a quaternion"),
                            ("qx,qy,qz,qw\n0,0,0,1\n0,0.6,0,0.8\n", "no header names a quaternion"),
                            ("t,x,y,z,a,x,y,z,w\n0,5,5,5,5,0,0,0,1\n0.01,5,5,5,5,0,0.6,0,0.8\n", "several columns"),
                            ("0,1,0,0,0\n0.01,0.8,0,0.6,0\n", "with no header")]:
            self.follow("quaternion", text, cause, turn)
        self.assert_told("position", "t,qw,qx,qy,qz\n0,1,0,0,0\n0.01,0.8,0,0.6,0\n", '{"quaternion": {"csv"', False)
        self.assert_same("quaternion", {"csv": "a.csv"}, turn)
        self.follow("quaternion", "t,qx,qy,qz,qw\n0,0,0,0,1\n0.01,0,0.6,0,0.8\n", "`qx`, is taken as qw", turn,
                    columns={"time": 1, "qw": 2, "qx": 3, "qy": 4, "qz": 5})

    def test_advice_on_several_objects(self):
        two = "{0},7,{1},{2},{3}\n{0},8,0,0,1"
        self.follow("position", rows(two, "t,id,x,y,z"), "several objects", PATH)
        self.follow("position", rows(two, "t,k,x,y,z"), "several objects", PATH)
        numbered = {"time": 1, "x": 3, "y": 4, "z": 5}
        self.follow("position", rows(two), "several objects", PATH, columns=numbered)
        self.follow("position", rows(two, "t,id,x,y,z\ns,,m,m,m"), "column 2, `id`", PATH, columns=numbered)
        self.follow("position", rows("0,{1},{2},{3}", "t,x,y,z") + "1,3,3,3\n1,0,0,1\n", "too coarse",
                    {"keys": [*PATH["keys"], [0.03, [3, 3, 3]], [0.04, [0, 0, 1]]]})

    def test_a_fault_in_the_first_row_is_told_of_with_or_without_columns(self):
        for keys in [{}, {"columns": XYZ}, {"columns": NAMED}]:
            for cell in ["NaN", "inf", "about 0", "\uff10", "0:00"]:
                text = rows("{0},{1},{2},{3}", f"time,x,y,z\n{cell},9,9,9")
                self.assert_told("position", text, f"row 2: time is `{cell}`, which is not a number; ", False, **keys)
            self.follow("position", rows("{0},{1},{2},{3}", "time,x,y,z\nn/a,9,9,9"), "row 2: time", PATH, **keys)
        self.assert_told("position", rows("{0},{1},{2},{3}", "O,9,9,9"), "row 1 is passed over", True, columns=XYZ)
        self.assert_told("gain", "NaN,1\n1,1\n", "row 1: time is `NaN`", False)
        self.follow("position", rows("5{i},{1},{2},{3}", "frame,x,y,z\n,9,9,9"), "row 2: the cell for time", PATH,
                    rate=100, time_origin="first")

    def test_a_gap_keeps_its_place_where_rows_are_counted(self):
        late = {"keys": [[time + 0.01, value] for time, value in PATH["keys"]]}
        for keys in [{}, {"columns": {"x": 1, "y": 2, "z": 3}}]:
            self.follow("position", rows("{1},{2},{3}", "x,y,z\nNaN,NaN,NaN"), "row 2: x", late, rate=100, **keys)
        self.assert_told("position", "1,2,3\n,,\n4,5,6\n", "row 2 is empty, and is not counted", True, rate=100)

    def test_naming_columns_switches_no_check_off(self):
        for text, cause in [("t,azi,ele,dist\n0,1,2,3\n", "`azi`, names an angle"),
                            ("t,RotX,RotY,RotZ\n0,1,2,3\n", "`RotX`, names a rotation"),
                            ("t,x,y,z,w\n0,0,0.6,0,0.8\n", "are a quaternion"),
                            ("t,x,y,z\n0,1,2,3\n1,1,5,2,3\n", "row 3: 5 cells are too many"),
                            ("0,1,2,3\n1,1,5,2,3\n", "row 2: 5 cells are too many")]:
            self.assert_told("position", text, cause, False)
            self.assert_told("position", text, cause, True, columns=XYZ)

    def test_numbers_as_spreadsheets_show_them(self):
        for cell in ['"1,234.5"', "(2.25)", "2.25-"]:
            self.assert_told("position", f"0,{cell},0,0\n", "write it like -1234.5", False)
        self.assert_told("position", '0,"1,234",0,0\n', "the comma in `1,234` is taken as decimal", True)
        self.assert_told("position", "```\n0,1,0,0\n```\n", "remove the ``` lines", False)
        self.assert_told("position", "\n", "the file is empty", False, columns=NAMED)

    def test_advice_that_cannot_be_sure_says_so(self):
        self.assert_told("distance_curve", curve_rows("{0},0.3,{1}", "distance,wet,dry"),
                         "a guess, which leaves out column 3, `dry`", False)
        mixed = rows("{0},{1},{2},{3}", "time,x (m),y (cm),z (m)")
        for keys in [{}, {"scale": 0.01}]:
            self.assert_told("position", mixed, "different units of length", True, **keys)
        self.assertNotIn("scale", self.told("position", mixed)[0])

    def test_advice_on_distance_curves(self):
        for text, cause in [(curve_rows("{0},{1},0.3", "distance,volume,lowpass"), "too many for distance,gain"),
                            (curve_rows("{0},0.3,{1}", "distance,lowpass,volume"), "too many for distance,gain"),
                            (curve_rows("{1},{0}", "gain,dist"), "does not fit distance,gain"),
                            (curve_rows("{0},{1}", "Abstand,Pegel"), "taken as distance,gain"),
                            (curve_rows("{0},{1},9", "distance,gain,gain"), "twice"),
                            (curve_rows("{0}00,{1}", "distance (cm),gain"), "lengths are in cm"),
                            (curve_rows("{0},{1}", "distance,gain\nNaN,1"), "row 2: distance is `NaN`"),
                            (curve_rows("{0},{1}", "distance,gain\n0,"), "row 2: the cell for gain"),
                            (curve_rows("ant,{0},{1}\nbus,{0},1", "name,distance,gain"), "has both `ant` and `bus`"),
                            (curve_rows("1,{0},{1}\n2,{0},0", "k,distance,gain"), "several curves")]:
            self.follow("distance_curve", text, cause, CURVE)
        self.assert_told("distance_curve", "5,1\n2,0\n", "row 2: distance goes backwards", False)

    def test_an_attenuation_in_decibels_of_either_sign(self):
        expected = {"keys": [[0, 1], [5, 10 ** (-6 / 20)], [20, 0.1]]}
        for cells in [["0", "6", "20"], ["0", "-6", "-20"], ["0 dB", "6 dB", "20 dB"]]:
            self.write("a.csv", "Distance (m),Attenuation (dB)\n0,{}\n5,{}\n20,{}\n".format(*cells))
            self.assert_same("distance_curve", {"csv": "a.csv"}, expected)
        self.assert_told("distance_curve", "distance,loss (dB)\n0,3\n5,-6\n", "has both signs", True)
        self.assert_same("distance_curve", {"csv": self.write("a.csv", "distance,gain (dB)\n0,6\n5,-inf\n")},
                         {"keys": [[0, "6 dB"], [5, 0]]})


if __name__ == "__main__":
    unittest.main()
