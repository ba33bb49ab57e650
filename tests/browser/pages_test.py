"""Opens the HTML, SVG and XML that earshot writes in real parsers and in headless Chromium.

Usage: pages_test.py EARSHOT. Screenshots go to the folder in $SCREENSHOTS, if that is set.
"""

import json
import os
import pathlib
import shutil
import subprocess
import sys
import tempfile
import unittest
from xml.etree import ElementTree

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

EARSHOT = os.path.abspath(sys.argv.pop(1))
SCENES = pathlib.Path(__file__).resolve().parents[2] / "scenes"
HOSTILE = "</script><!--<img src=x onerror=\"throw 1\">&'\x01"


class Pages(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in ["headless", "disable-gpu", "disable-quic", "no-first-run", "mute-audio",
                     "disable-background-networking", "disable-component-update", "disable-sync",
                     "autoplay-policy=no-user-gesture-required", "window-size=1280,900"]:
            options.add_argument("--" + flag)
        if os.geteuid() == 0:
            options.add_argument("--no-sandbox")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def setUp(self):
        self.folder = pathlib.Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])

    def earshot(self, *arguments, status=0):
        done = subprocess.run([EARSHOT, *arguments], cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout

    def open(self, name):
        self.browser.get((self.folder / name).as_uri())

    def screenshot(self, name):
        if "SCREENSHOTS" in os.environ:
            self.browser.save_screenshot(os.path.join(os.environ["SCREENSHOTS"], name + ".png"))

    def wait_for(self, expression):
        WebDriverWait(self.browser, 30, 0.05).until(lambda b: b.execute_script("return " + expression))

    def find(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def go_dark(self):
        def emulate(scheme):
            self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": [{"name": "prefers-color-scheme", "value": scheme}]})

        emulate("dark")
        self.addCleanup(emulate, "light")
        self.wait_for("getComputedStyle(document.body).backgroundColor === 'rgb(18, 21, 26)'")

    def map_pixels(self):
        return self.browser.execute_script("return document.getElementById('map').toDataURL()")

    def test_the_map_follows_playing_and_seeking(self):
        self.earshot("report", SCENES / "street.json")
        self.open("street.html")
        self.wait_for("audio.duration === 12")
        at_start = self.map_pixels()
        self.browser.execute_script("audio.play()")
        self.wait_for("Number(byId('clock').textContent) > 0.3")
        self.browser.execute_script("audio.pause()")
        self.assertNotEqual(self.map_pixels(), at_start)
        # The plot runs from 46 pixels to 12 short of the edge, so its middle is 17 to the right.
        ActionChains(self.browser).move_to_element(self.find("#gain")[0]).move_by_offset(17, 0).click().perform()
        self.wait_for("Math.abs(Number(byId('clock').textContent) - 6) < 0.05 && !audio.seeking")
        self.screenshot("street")
        ambulance = self.browser.execute_script("return scene.sources[2]")
        self.assertAlmostEqual(ambulance["x"][-1], 100, places=2)
        self.assertAlmostEqual(min(d for d in ambulance["distance"] if d), 13.5, delta=0.1)

    def test_a_crowd_stays_readable_and_names_stay_text(self):
        sources = [{"name": f"bird {i}", "direction": {"azimuth": 37 * i}, "position": {"orbit": {
            "center": [i % 20 * 4 - 38, 0, i // 20 * 7 - 31], "radius": 1 + i % 3, "period": 4 + i % 5}}}
            for i in range(200)]
        sources[0]["name"] = HOSTILE
        (self.folder / "crowd.json").write_text(json.dumps({"sources": sources, "defaults": {
            "sound": {"signal": "noise", "amplitude": 0.1, "duration": 4},
            "cone_inner_angle": 60, "cone_outer_angle": 160, "cone_outer_gain": 0.3}}))
        self.earshot("report", "crowd.json")
        self.open("crowd.html")
        self.assertEqual(self.find("#sources button")[0].get_property("textContent"), HOSTILE)
        self.assertEqual(self.find("img"), [])
        self.assertEqual(len(self.find("[aria-pressed=true]")), 3)
        self.screenshot("crowd")
        self.find("#filter")[0].send_keys("bird 199")
        shown = self.find("#sources button:not([hidden])")
        self.assertEqual(len(shown), 1)
        before = self.map_pixels()
        shown[0].click()
        self.assertNotEqual(self.map_pixels(), before)

    def test_the_map_starts_on_the_listener_and_zooms_and_pans(self):
        near = [{"position": [100 + i, 0, 52]} for i in range(-2, 3)]
        (self.folder / "far.json").write_text(json.dumps({"listener": {"position": [100, 0, 50]},
            "defaults": {"sound": {"signal": "noise"}}, "sources": [*near, {"position": [9000, 0, 0]}]}))
        self.earshot("report", "far.json")
        self.open("far.html")
        view = lambda: self.browser.execute_script("return view")
        home = view()
        self.assertEqual((home["x"], home["z"]), (100, 50))
        self.assertLess(home["reach"], 10)
        canvas = self.find("#map")[0]
        ActionChains(self.browser).drag_and_drop_by_offset(canvas, 100, 0).perform()
        self.assertLess(view()["x"], 99)
        ActionChains(self.browser).scroll_from_origin(ScrollOrigin.from_element(canvas), 0, -400).perform()
        self.wait_for(f"view.reach < {home['reach'] * 0.6}")
        self.find("#all")[0].click()
        self.assertGreater(view()["reach"], 4000)
        self.find("#home")[0].click()
        self.assertEqual(view(), home)

    def test_a_room_has_its_walls_and_its_decay_also_in_the_dark(self):
        self.earshot("report", SCENES / "room.json")
        self.open("room.html")
        self.assertEqual(self.browser.execute_script("return scene.room.x"), [0, 7])
        measured = json.loads(self.earshot("response", SCENES / "room.json", "--json").splitlines()[0])
        self.assertEqual(self.find("#place")[0].text, f"from {measured['source']} at 0.000 s")
        printed = [f"{band['t30']:.2f}" for band in measured["bands"][1:]]
        self.assertEqual([label.text.split()[-2] for label in self.find("#octaves span")], printed)
        self.screenshot("room")
        light = self.map_pixels()
        self.go_dark()
        self.wait_for(f"byId('map').toDataURL() !== '{light}'")
        self.screenshot("room-dark")

    def test_a_failure_is_drawn_playable_and_well_formed(self):
        scene = {"sources": [{"name": HOSTILE, "sound": {"file": str(SCENES / "sounds/bell.flac")},
                              "position": [1, 0, -2]}]}
        for name in ["<b>&bell.json", "same.json"]:
            (self.folder / name).write_text(json.dumps(scene))
        self.earshot("verify", ".", "--update")
        scene["events"] = [{"at": 0.25, "source": HOSTILE, "set": {"rolloff_factor": 1.02}}]
        (self.folder / "<b>&bell.json").write_text(json.dumps(scene))
        lines = self.earshot("verify", ".", "--report", "r.html", "--junit", "r.xml", "--json", status=1)

        results = [json.loads(line) for line in lines.splitlines()]
        self.assertEqual([(r["status"], r["cause"]) for r in results], [("failed", "scene"), ("passed", None)])
        suite = ElementTree.parse(self.folder / "r.xml").find("testsuite")
        self.assertEqual((suite.get("tests"), suite.get("failures")), ("2", "1"))
        self.assertEqual(suite[0].get("name"), "./<b>&bell.json")
        self.assertIn(HOSTILE[:-1], suite[0].find("failure").text)

        self.open("r.html")
        self.assertIn(HOSTILE[:-1], self.find(".findings")[0].text)
        self.assertEqual(len(self.find("svg")), 4)
        self.assertEqual(self.find(".gains b")[0].text[:-4], HOSTILE[:-1])
        expected, actual = (self.find(f".gains path.{name}")[0].get_attribute("d") for name in ["expected", "actual"])
        self.assertEqual(expected[:20], actual[:20])
        self.assertNotEqual(expected, actual)
        for index in range(3):
            player = f"document.querySelectorAll('audio')[{index}]"
            self.wait_for(f"{player}.duration === 2")
            self.browser.execute_script(f"{player}.currentTime = 1; {player}.play()")
            self.wait_for(f"{player}.currentTime > 1.1")
        self.screenshot("verify")
        self.go_dark()
        self.screenshot("verify-dark")

    def test_a_change_is_drawn_before_and_after(self):
        def bless(rolloff):
            for store in ["audio", "levels"]:
                source = {"name": HOSTILE, "sound": {"file": str(SCENES / "sounds/bell.flac")}, "rolloff_factor": rolloff,
                          "position": {"keys": [[0, [1, 0, -1]], [2, [1, 0, -9]]]}}
                (self.folder / f"golden/{store}.json").write_text(json.dumps({"sources": [source], "verify": {"store": store}}))
            self.earshot("verify", "--update")

        (self.folder / "golden").mkdir()
        bless(1)
        shutil.copytree(self.folder / "golden", self.folder / "old")
        bless(2)
        self.earshot("verify", "--against", "old", "--report", "r.html")
        self.open("r.html")
        self.assertEqual([status.text for status in self.find(".status")], ["changed", "changed"])
        self.assertEqual([name.text.removesuffix("\\x01") for name in self.find(".take b")],
                         [HOSTILE[:-1], "before", "after", "difference", HOSTILE[:-1], "channel 1"])
        for before, after in zip(self.find(".gains path.expected"), self.find(".gains path.actual"), strict=True):
            self.assertNotEqual(before.get_attribute("d"), after.get_attribute("d"))
        self.wait_for("document.querySelectorAll('audio')[1].duration > 2")  # the bell's 2 s, stretched by Doppler
        self.go_dark()
        self.screenshot("against-dark")

    def test_curves_have_labelled_axes(self):
        for flags, label in [([], "Gain"), (["--db"], "Gain (dB)")]:
            self.earshot("curve", "--reference", "3", "--rolloff", "0.8", "-o", "c.svg", *flags)
            svg = ElementTree.parse(self.folder / "c.svg")
            self.assertLessEqual({"Distance", label, "linear_clamped"}, {t.text for t in svg.findall(".//{*}text")})
            self.assertEqual(len(svg.findall(".//{*}polyline")), 6)
        self.open("c.svg")
        self.screenshot("curve")


unittest.main()
