"""Distance curves, --set, and what `verify` says of a change."""

import ctypes
import json
import unittest
from xml.etree import ElementTree

from rendering import BUILD, ROOT, Case, encode_wav, figure, np

KEYS = [[2, 1], [6, 0.5], [10, 0]]
CAR = {"name": "car", "sound": {"signal": "constant"}, "position": {"keys": [[0, [0, 0, 0]], [1, [12, 0, 0]]]}}


def scene(**car):
    return {"output": {"layout": "mono", "duration": 1}, "world": {"doppler_factor": 0}, "sources": [{**CAR, **car}]}


class Curves(Case):
    def test_a_curve_takes_the_place_of_the_model(self):
        self.write("curve.csv", "Gain (dB);Distance (m)\n0;2\n-6,0206;6\n-300;10\n")
        # Through three keys at even steps, the natural spline adds a cubic bulge to each line.
        bulge = lambda d: 0.25 * (np.minimum(d - 2, 10 - d).clip(0) / 4) * (1 - (np.minimum(d - 2, 10 - d).clip(0) / 4) ** 2)
        for curve, formula in [
                ({"keys": KEYS}, lambda d: np.interp(d, *np.transpose(KEYS))),
                ({"csv": "curve.csv"}, lambda d: np.interp(d, *np.transpose(KEYS))),
                ({"keys": KEYS, "interpolation": "step"}, lambda d: np.select([d < 6, d < 10], [1, 0.5], 0)),
                ({"keys": [[2, 0], [6, 0.5], [10, 0]], "interpolation": "spline"}, lambda d: np.interp(d, [2, 6, 10], [0, 0.5, 0]) + bulge(d)),
                ({"keys": [[0, "-6.0206 dB"], [5, 0.5], [5, 0]]}, lambda d: np.where(d < 5, 0.5, 0))]:
            rows = self.trace(scene(distance_curve=curve, distance_model="exponent"))
            distance, gain = np.array([[float(row["distance"]), float(row["distance_gain"])] for row in rows]).T
            np.testing.assert_allclose(gain, formula(distance), atol=1e-6, err_msg=str(curve))
        heard = self.render(scene(distance_curve={"keys": KEYS}))[:, 0]
        self.assertAlmostEqual(heard[16000], 0.75, delta=1e-6)
        self.assertEqual(np.abs(heard[40100:]).max(), 0)

    def test_expect_events_the_command_and_errors(self):
        self.write("s.json", {**scene(distance_curve={"keys": KEYS}), "events": [{"at": 0.7, "source": "car", "set": {"distance_curve": None}}],
                              "expect": [{"at": 0.5, "source": "car", "distance_gain": 0.5}, {"at": 0.75, "source": "car", "distance_gain": 1 / 9}]})
        self.earshot("verify", "s.json", "--update")
        table = self.earshot("curve", "s.json", "--source", "car", "--to", 12, "--points", 4, "--format", "csv").stdout.decode()
        self.assertEqual(table, "distance,car\n0,1\n4,0.75\n8,0.25\n12,0\n")
        self.earshot("curve", "s.json", "--set", "sources.car.name=<&>", "--set", "events=[]", "--set", "expect=[]", "-o", "c.svg")
        self.assertIn("<&>", [text.text for text in ElementTree.parse(self.folder / "c.svg").findall(".//{*}text")])
        self.assert_refused(scene(distance_curve={"keys": [[2, 1], [1, 0]]}), "distance goes backwards")
        self.assert_refused(scene(distance_curve={"keys": [[2, -3]]}), "cannot be negative")
        self.assertIn("lacks AL_EARSHOT_distance_curve", self.earshot("render", self.write("s.json", scene(distance_curve={"keys": KEYS})), "--openal", "libopenal.so.1").stderr)

    def test_the_c_api_has_curves(self):
        still = scene(position=[4, 0, 0], distance_curve={"keys": KEYS})
        self.assertEqual(self.render(still, "--openal", BUILD / "lib/libopenal.so.1")[100, 0], 0.75)
        al = ctypes.CDLL(BUILD / "lib/libopenal.so.1")
        al.alcLoopbackOpenDeviceSOFT.restype = al.alcCreateContext.restype = ctypes.c_void_p
        device = ctypes.c_void_p(al.alcLoopbackOpenDeviceSOFT(None))
        al.alcMakeContextCurrent(ctypes.c_void_p(al.alcCreateContext(device, (ctypes.c_int * 7)(0x1007, 48000, 0x1990, 0x1500, 0x1991, 0x1406))))
        al.alGenSources(1, (ctypes.c_uint * 1)())
        linear, name, enum, value = 0xEA5000, 0xA001, 0xA002, 0xA003
        for source, kind, points, error in [(1, linear, [0, 1, 5, 0], 0), (1, linear, [], 0), (2, linear, [0, 1], name), (1, linear + 3, [0, 1], enum),
                                            (1, linear, [5, 1, 4, 0], value), (1, linear, [-1, 1], value), (1, linear, [0, -1], value), (1, linear, [np.nan, 1], value)]:
            al.alSourceDistanceCurveEARSHOT(source, kind, len(points) // 2, (ctypes.c_float * 4)(*points))
            self.assertEqual(al.alGetError(), error, points)
        al.alcCloseDevice(device)


class Changes(Case):
    def test_set_replaces_one_value(self):
        two = {"output": {"layout": "mono"}, "defaults": {"sound": {"signal": "constant"}},
               "sources": [{"name": "a.b", "position": [0, 0, 4]}, {"Gain": 0.125}]}
        for changes, level in [([], 0.375), (["sources.a.b.gain=0.5"], 0.25), (["sources.source2.gain=-inf dB"], 0.25), (["sources[0].position=[0, 2, 0]"], 0.625),
                               (["sources.0.position.2=8", "world.distance_model=inverse", "sources.1.position=[1,0,0]"], 0.25), (["defaults.sound.amplitude=2"], 0.75)]:
            self.assertEqual(self.render(two, *[word for change in changes for word in ["--set", change]])[9, 0], level, changes)
        for change, message in [("sources.c.gain=1", "unknown source `c`"), ("sources[2].gain=1", "list of 2"), ("output.layout.x=1", "plain value"),
                                ("world.modle=1", "unknown key `modle`"), ("sources.a.b.gain=[1", "not valid JSON"), ("world", "expected PATH=VALUE")]:
            self.assertIn(message, self.messages(two, "--set", change, status=2))

    def findings(self, changed, *arguments):
        self.write("s.json", changed)
        result = json.loads(self.earshot("verify", "s.json", "--json", "--junit", "r.xml", *arguments, status=1).stdout)
        self.assertEqual(ElementTree.parse(self.folder / "r.xml").find(".//failure").get("message"), result["findings"][0])
        return result["findings"]

    def test_a_failure_begins_with_what_was_changed(self):
        self.write("s.json", {**scene(), "defaults": {"gain": 0.5}})
        self.earshot("verify", "s.json", "--update")
        before = {**scene(), "defaults": {"gain": 0.5}}
        for changed, first in [
                ({"sources": [{**CAR, "rolloff_factor": 1.2, "pitch": 1}]}, "sources.car.rolloff_factor was 1, is 1.2"),
                ({"sources": [{**CAR, "gain": "-3 dB"}]}, 'sources.car.gain was 0.5, is "-3 dB"'),
                ({"defaults": {}}, "defaults.gain was 0.5, is 1"),
                ({"world": {"doppler_factor": 0, "distance_model": "none"}}, 'world.distance_model was "inverse_clamped", is "none"'),
                ({"sources": [{**CAR, "position": [1, 2, 3]}]}, "sources.car.position changed"),
                ({"sources": [{"name": "new one", "sound": {"signal": "sine"}}, CAR]}, "sources.new one is new"),
                ({"listener": {"position": [0, 1, 0]}}, "listener.position was [0,0,0], is [0,1,0]")]:
            findings = self.findings({**before, **changed})
            self.assertEqual(findings[:2], [first, "the scene changed since the golden was made"])
        self.assertEqual(self.findings(before, "--set", "defaults.gain=0.4")[0], "defaults.gain was 0.5, is 0.4")

        inputs = self.folder / "s.inputs"
        inputs.write_text("".join(inputs.read_text().splitlines(True)[:2]))  # as Earshot 0.1 wrote it
        self.earshot("verify", self.write("s.json", before))
        self.assertEqual(self.findings({**before, "defaults": {}})[0], "the scene changed since the golden was made")


class Levels(Case):
    def test_levels_pass_any_waveform_and_find_the_worst_20_ms(self):
        phase = 2 * np.pi * 1000 * np.arange(48000) / 48000
        levels = np.ones((48000, 2))
        levels[:9600] = 1e-4  # -83 dBFS does not count
        self.write("a.wav", encode_wav(np.sin(phase)[:, None] * levels))
        levels[:9600] = 2e-4
        levels[24000:24960, 1] = 10 ** (0.5 / 20)
        self.write("b.wav", encode_wav(np.cos(phase)[:, None] * levels))
        self.earshot("compare", "a.wav", "b.wav", "--levels", 0.51)
        self.assertIn("by up to 0.500 dB, at 0.500 s in channel 1", self.earshot("compare", "a.wav", "b.wav", "--levels", 0.49, status=1).stdout.decode())

    def test_the_manuals_fly_by_agrees_with_openal_soft(self):
        page = (ROOT / "docs/golden.md").read_text().split("## Another OpenAL library")[1]
        self.write("flyby.json", page.split("```json")[1].split("```")[0])
        self.earshot("verify", "flyby.json", "--update")
        self.earshot("verify", "flyby.json", "--openal", "libopenal.so.1", "--tolerance-db", -80, status=1)
        result = json.loads(self.earshot("verify", "flyby.json", "--openal", "libopenal.so.1", "--levels", 0.03, "--json").stdout)
        self.assertLess(figure("a fly-by on OpenAL Soft, dB", result["worst_level"]["difference_db"]), 0.03)
        self.assertIn("the levels differ by up to", result["findings"][0])
        self.earshot("verify", "flyby.json", "--openal", "libopenal.so.1", "--levels", 0.03, "--set", "sources.car.gain=0.99", status=1)


if __name__ == "__main__":
    unittest.main()
