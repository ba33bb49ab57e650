"""Plays a WAV file through pyglet's OpenAL driver. Usage: pyglet_player.py FILE"""

import sys
import time

import pyglet

pyglet.options["audio"] = ("openal",)
pyglet.options["shadow_window"] = False
sound = pyglet.media.load(sys.argv[1], streaming=False)
player = sound.play()
time.sleep(sound.duration + 1)
player.delete()
