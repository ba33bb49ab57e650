"""`--backend` and EARSHOT_BACKEND: RtAudio carries every bit, on each sound system."""

import json
import os
import subprocess
import unittest

import numpy as np
from live_rig import EARSHOT, Live, OnJack, OnPulseAudio, noise, read_floats, sounding


class ThroughRtAudio(Live):
    def write_noise_scene(self, frames, name="noise.json"):
        """A scene that renders as these stereo frames."""
        frames.tofile(self.folder / "frames.f32")
        self.must("ffmpeg", "-v", "error", "-y", "-f", "f32le", "-ar", "48000", "-ac", "2", "-i", "frames.f32",
                  "-c:a", "pcm_f32le", "frames.wav")
        (self.folder / name).write_text(json.dumps({"sources": [{"sound": {"file": "frames.wav"}}]}))

    def assert_hears(self, heard, expected):
        self.until(lambda: len(sounding(heard())) >= len(expected), "all is heard")
        np.testing.assert_array_equal(sounding(heard()), expected)

    def assert_play_and_a_game_are_heard(self, backend, heard, device=""):
        self.write_noise_scene(noise(1))
        self.must(EARSHOT, "play", "noise.json", "--backend", backend, *(["--device", device] if device else []))
        self.assert_hears(heard, noise(1))
        self.game(EARSHOT_BACKEND=backend).do(f"open {device}".strip(), "play noise.f32")
        self.assert_hears(heard, np.vstack([noise(1), noise(0)]))


class PulseAudio(ThroughRtAudio, OnPulseAudio):
    def test_playing_and_recording_keep_every_bit(self):
        self.earshot("record", "in.wav", "--backend", "rtaudio:pulse", "--device", "of headphones")
        self.until_grown("in.wav")
        self.assert_play_and_a_game_are_heard("rtaudio", self.listen("headphones"))
        self.assert_hears(lambda: read_floats(self.folder / "in.wav"), np.vstack([noise(1), noise(0)]))

    def test_rtaudio_has_stereo_where_the_direct_back_end_has_all_speakers(self):
        for backend, channels in [("pulse", 6), ("rtaudio", 2), ("rtaudio:pulse", 2)]:
            line = f"cinema (pulse, {channels} channels, 48000 Hz)"
            self.assertIn(line, "\n".join(self.must(EARSHOT, "devices", "--backend", backend, EARSHOT_BACKEND="alsa")))
            self.assertIn(line, "\n".join(self.must(EARSHOT, "devices", EARSHOT_BACKEND=backend)))
        self.assertEqual(self.game(EARSHOT_BACKEND="rtaudio:jack").ask("open"), 0)
        self.assert_ends(self.earshot("play", "s.json", "--backend", "alsa"), 3, "there is no output device")

    def test_an_unknown_back_end_is_refused_with_the_known_ones(self):
        self.assert_ends(self.earshot("devices", "--backend", "rtaudio:pluse"), 2, "rtaudio:pulse")
        self.assert_ends(self.earshot("play", "s.json", EARSHOT_BACKEND="oss"), 2, "rtaudio:pulse")
        game = self.game(stderr=subprocess.PIPE, EARSHOT_BACKEND="oss")
        self.assertEqual(game.ask("open"), 0)
        self.assert_ends(game.process, 0, "EARSHOT_BACKEND is `oss`")

    def test_a_stopped_microphone_is_released(self):
        game = self.game(EARSHOT_BACKEND="rtaudio").do("open-microphone")
        for _ in range(2):
            game.do("start-microphone")
            self.until(lambda: game.get("captured") > 0, "input comes")
            self.assertEqual(self.stream("game", "source-outputs")["application.name"], '"game"')
            game.do("stop-microphone")
            self.until(lambda: not self.stream("game", "source-outputs"), "the stream is closed")

    def test_a_server_that_goes_is_a_lost_device(self):
        commands = [self.earshot(*words, "--backend", "rtaudio")
                    for words in [("play", "s.json"), ("record", "in.wav")]]
        self.until_heard("headphones")
        self.until_grown("in.wav")
        self.server.kill()
        for command in commands:
            self.assert_ends(command, 3, "has gone away")


class Alsa(ThroughRtAudio, OnPulseAudio):
    def set_device(self, definition):
        """RtAudio lists only a device that has a mixer, which the server lends it here."""
        (self.folder / "alsa.conf").write_text(f"ctl.default {{ type pulse }} pcm.default {{ {definition} }}")
        os.environ["ALSA_CONFIG_PATH"] = str(self.folder / "alsa.conf")

    def test_playing_keeps_every_bit(self):
        self.set_device("type pulse handle_underrun false")
        self.assert_play_and_a_game_are_heard("rtaudio:alsa", self.listen("headphones"))

    def test_latency_includes_the_cards_delay(self):
        self.set_device("type pulse handle_underrun false")
        for backend in ["alsa", "rtaudio:alsa"]:
            game = self.game(EARSHOT_BACKEND=backend).do("open", "loop noise.f32")
            # Earshot's own buffers hold 1,024 frames at most, and the card's at least as many when it is full.
            self.until(lambda game=game: 2048 <= game.get("latency") * 48000 / 1e9 < 9600, f"{backend} has a delay")

    def test_a_game_and_its_microphone_go_on_after_a_pause(self):
        self.set_device("type pulse")
        for backend in ["alsa", "rtaudio:alsa"]:
            game = self.game(EARSHOT_BACKEND=backend).do("open", "loop noise.f32", "open-microphone")
            for _ in range(2):
                game.do("resume", "start-microphone")
                self.until_heard("headphones")
                self.until(lambda game=game: game.get("captured") > 0, "input comes")
                game.do("pause", "stop-microphone")
                heard = self.listen("headphones")
                self.until(lambda heard=heard: not heard()[-4800:].any(), "the game is silent")
            game.leave()

    def test_recording_keeps_every_bit(self):
        self.set_device('type file file "/dev/null" infile "noise.f32" slave.pcm { type null }')
        self.must(EARSHOT, "record", "in.wav", "--backend", "rtaudio:alsa", "--duration", "0.05")
        np.testing.assert_array_equal(read_floats(self.folder / "in.wav"), noise(0)[:2400])

    def test_an_overload_saturates_on_a_device_of_integers(self):
        self.set_device('type linear slave { format S16_LE pcm { type file file "heard.s16" slave.pcm { type null }}}')
        self.write_noise_scene(4 * noise(1))
        self.must(EARSHOT, "play", "noise.json", "--backend", "rtaudio:alsa")
        heard = sounding(np.fromfile(self.folder / "heard.s16", "i2").reshape(-1, 2)) / 32768
        np.testing.assert_allclose(heard, np.clip(4 * noise(1), -1, 1), atol=2**-15, rtol=0)


class Jack(ThroughRtAudio, OnJack):
    def test_playing_and_recording_keep_every_bit(self):
        self.start_server()
        self.earshot("record", "in.wav", "--backend", "rtaudio:jack")  # the client Earshot, which is played to
        self.until_grown("in.wav")
        self.assert_play_and_a_game_are_heard("rtaudio", lambda: read_floats(self.folder / "in.wav"), "Earshot")


unittest.main()
