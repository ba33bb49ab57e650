"""Plays a sound in real audio engines.

Each `play_` function takes a list of settings in the engine's own spelling, a mono sound that loops, a path and a
length in seconds. The path is a function from an array of times to rows of x, y, z. The listener is at the origin.
It returns the engine's stereo frames for each of the settings, at RATE.
"""

import base64
import json
import os
import pathlib
import shutil
import subprocess
import tempfile
import wave

import numpy as np
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

HERE = pathlib.Path(__file__).resolve().parent
PEERS = HERE.parents[2] / "build/peers"
RATE = 48000

WEB_AUDIO = """
const [settings, encoded, path, seconds, rate] = arguments;
const context = new OfflineAudioContext(2, Math.round(seconds * rate), rate);
const sound = new Float32Array(Uint8Array.fromBase64(encoded).buffer);
const buffer = context.createBuffer(1, sound.length, rate);
buffer.copyToChannel(sound, 0);
const panner = new PannerNode(context, settings);
[panner.positionX, panner.positionY, panner.positionZ].forEach(
    (axis, index) => axis.setValueCurveAtTime(path[index], 0, seconds));
const source = new AudioBufferSourceNode(context, {buffer, loop: true});
source.connect(panner).connect(context.destination);
source.start();
return context.startRendering().then(
    heard => [0, 1].map(channel => new Uint8Array(heard.getChannelData(channel).buffer).toBase64()));
"""


def play_web_audio(all_settings, sound, path, seconds):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", *["no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument("--" + flag)
    encoded = base64.b64encode(sound.astype("<f4").tobytes()).decode()
    positions = path(np.linspace(0, seconds, round(seconds * 200) + 1)).T.tolist()
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as browser:
        heard = [browser.execute_script(WEB_AUDIO, settings, encoded, positions, seconds, RATE)
                 for settings in all_settings]
    return [np.transpose([np.frombuffer(base64.b64decode(channel), "<f4") for channel in both]) for both in heard]


def play_miniaudio(all_settings, sound, path, seconds):
    with tempfile.TemporaryDirectory() as folder:
        sound.astype("f4").tofile(f"{folder}/sound")
        path(np.arange(0, seconds, 256 / RATE)).astype("f4").tofile(f"{folder}/path")
        command = [PEERS / "play_miniaudio", f"{folder}/sound", f"{folder}/path", str(RATE)]
        heard = [subprocess.check_output(command + [str(word) for pair in settings.items() for word in pair])
                 for settings in all_settings]
    return [np.frombuffer(frames, "f4").reshape(-1, 2) for frames in heard]


def play_godot(all_settings, sound, path, seconds):
    # Godot comes with a newer C library than this system's, and so runs through that library's loader.
    loader, = PEERS.glob("godot/usr/lib/*-linux-*/ld-linux*")
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        with wave.open(f"{folder}/sound.wav", "wb") as file:
            file.setparams((1, 2, RATE, 0, "NONE", ""))
            file.writeframes(np.round(sound * 32767).astype("<i2").tobytes())
        job = {"settings": all_settings, "path": path(np.arange(0, seconds + 0.05, 1 / 60)).tolist()}
        (folder / "job.json").write_text(json.dumps(job))
        (folder / "project.godot").write_text(
            "config_version=5\n[display]\nwindow/size/viewport_width=64\nwindow/size/viewport_height=64\n")
        done = subprocess.run(
            ["xvfb-run", "--auto-servernum", loader, "--library-path", f"{loader.parent}:{loader.parent}/pulseaudio",
             PEERS / "godot/usr/bin/godot", "--rendering-method", "gl_compatibility", "--path", folder,
             "--script", shutil.copy(HERE / "play_godot.gd", folder), "--write-movie", "movie.avi", "--fixed-fps", "60"],
            env={"PATH": os.environ["PATH"], "HOME": name}, capture_output=True, text=True, timeout=600, check=False)
        assert done.returncode == 0 and "SCRIPT ERROR" not in done.stderr, done.stderr
        return [np.fromfile(folder / f"{index}.f32", "f4").reshape(-1, 2) for index in range(len(all_settings))]
