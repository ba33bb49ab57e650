"""LÖVE without a window: small games, and what is heard of them."""

import array
import cmath
import math
import random
import unittest
import wave

from sandbox import RATE, Sandbox

CONF = """
function love.conf(settings)
  for _, name in ipairs{"window", "graphics", "joystick"} do settings.modules[name] = false end
end
"""

# Sounds end in as much silence as is to be recorded, so no result depends on the wall clock.
MAIN = """
local function play_through(source)
  assert(source:play(), "the source does not play")
  while source:isPlaying() do love.timer.sleep(0.01) end
end

function love.errorhandler(message) print(message) os.exit(1) end

function love.load()
  %s
  love.event.quit()
end
"""

LEAD_IN = 2400  # frames before a click, in which a new effect settles


def decibels(power_ratio):
    return 10 * math.log10(power_ratio)


def power_at(hertz, samples):
    return abs(sum(x * cmath.exp(2j * math.pi * hertz * i / RATE) for i, x in enumerate(samples))) ** 2


def from_first_sound(samples):
    return samples[next(i for i, sample in enumerate(samples) if sample):]


class Love(Sandbox):
    def write_sound(self, name, samples, channels=1):
        with wave.open(str(self.folder / name), "wb") as file:
            file.setparams((channels, 2, RATE, 0, "NONE", ""))
            file.writeframes(array.array("h", samples))

    def record(self, lua):
        """Runs a game, and returns its interleaved stereo output."""
        (self.folder / "conf.lua").write_text(CONF)
        (self.folder / "main.lua").write_text(MAIN % lua)
        self.must("love", self.folder, EARSHOT_DEVICE="wav:heard.wav")
        return array.array("f", (self.folder / "heard.wav").read_bytes().partition(b"data")[2][4:])

    def response(self, effect, seconds):
        """The power of each frame, from a click on, against that of the dry click."""
        self.write_sound("click.wav", [0] * LEAD_IN + [16384] + [0] * (round(seconds * RATE) + LEAD_IN))
        heard = self.record(f"""
            assert(love.audio.setEffect("space", {effect}))
            local click = love.audio.newSource("click.wav", "static")
            assert(click:setEffect("space"))
            play_through(click)""")
        powers = from_first_sound([left**2 + right**2 for left, right in zip(heard[::2], heard[1::2])])
        return [power / powers[0] for power in powers[:round(seconds * RATE)]]

    def test_music_plays_after_calls_that_love_does_not_check(self):
        # LÖVE would read an error that these leave behind when it next makes buffers.
        calls = ["setCone(0.5, 1, 0.25, 0.5)", 'setFilter{type = "highpass", lowgain = 0.5}', "setAirAbsorption(2)"]
        # Each piece fits in LÖVE's queue, so a busy machine cannot make it run dry.
        pieces = {f"{kind}{i}.wav": random.Random(f"{kind}{i}").choices(range(1, 16384), k=RATE // 5)
                  for i in range(len(calls)) for kind in ["stream", "queue"]}
        for name, samples in pieces.items():
            self.write_sound(name, samples + [0] * 960, channels=2)
        self.write_sound("silence.wav", [0] * RATE)
        heard = self.record("""
            local other = love.audio.newSource("silence.wav", "static")
            other:setLooping(true)
            other:play()""" + "".join(f"""
            other:{call}
            play_through(love.audio.newSource("stream{i}.wav", "stream"))
            other:{call}
            local queue = love.audio.newQueueableSource({RATE}, 16, 2, 5)
            assert(queue:getFreeBufferCount() == 5, "the queue lacks buffers")
            assert(queue:queue(love.sound.newSoundData("queue{i}.wav")))
            play_through(queue)""" for i, call in enumerate(calls))).tobytes()
        for name, samples in pieces.items():
            whole = array.array("f", [sample / 32768 for sample in samples]).tobytes()
            self.assertTrue(whole in heard, f"{name} is not heard bit for bit")

    def test_a_low_pass_filter_lowers_high_tones(self):
        # A second-order shelf of slope 1 that is at -20 dB at 5 kHz, and ends at -40 dB.
        expected = {1000: -0.57, 2500: -8.19, 5000: -20.0, 10000: -33.16, 16000: -39.4}
        self.write_sound("tones.wav", [round(sum(5000 * math.cos(math.tau * hertz * i / RATE) for hertz in expected))
                                       for i in range(RATE // 4)])

        def steady_part(lua):
            heard = self.record(f'local tones = love.audio.newSource("tones.wav", "static") {lua} play_through(tones)')
            return from_first_sound(heard[::2])[RATE // 10:RATE // 5]  # whole periods of every tone

        plain = steady_part("")
        muffled = steady_part('assert(tones:setFilter{type = "lowpass", highgain = 0.1})')
        for hertz, level in expected.items():
            with self.subTest(hertz):
                self.assertAlmostEqual(decibels(power_at(hertz, muffled) / power_at(hertz, plain)), level, delta=0.1)

    def test_an_echo_repeats_a_click(self):
        powers = self.response('{type = "echo", delay = 0.1, tapdelay = 0.05, damping = 0, feedback = 0.5}', 0.35)
        first, second = 4800, 7200  # the second tap is fed back
        taps = {0: 1, first: 1, second: 1, second + first: 0.25, 2 * second: 0.25}
        self.assertEqual([frame for frame, power in enumerate(powers) if power > 1e-9], list(taps))
        for frame, power in taps.items():
            self.assertAlmostEqual(decibels(powers[frame] / power), 0, delta=0.1, msg=frame)

    def test_a_reverb_has_its_level(self):
        powers = self.response('{type = "reverb", highgain = 1}', 0.7)
        self.assertAlmostEqual(decibels(sum(powers[1:])), -14, delta=2)

    def test_a_reverb_has_its_decay_time(self):
        powers = self.response('{type = "reverb", decaytime = 0.8, decayhighratio = 1, highlimit = false}', 0.7)
        early, late = (sum(powers[start:start + RATE // 5]) for start in [RATE // 10, RATE // 2])
        self.assertAlmostEqual(decibels(late / early), -60 * 0.4 / 0.8, delta=1.5)


unittest.main()
