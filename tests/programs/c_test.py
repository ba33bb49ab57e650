"""A C program, built with the system's headers and library, that takes OpenAL Soft for granted."""

import unittest

from sandbox import HERE, Sandbox


class CarelessGame(Sandbox):
    def setUp(self):
        super().setUp()
        self.must("cc", "-Wall", "-Werror", HERE / "careless_game.c", "-o", "game", "-lopenal")

    def test_unchecked_calls_raise_no_error(self):
        self.assertEqual(self.must("./game", EARSHOT_DEVICE="null"), ["Earshot on null"])

    def test_hard_coded_names_open_the_default_device(self):
        cards = self.folder / "alsa.conf"
        cards.write_text("pcm.default { type null }\n")
        for name in ["OpenAL Soft", "Generic Software", "DirectSound3D"]:
            with self.subTest(name):
                self.assertEqual(self.must("./game", name, ALSA_CONFIG_PATH=cards), ["Earshot on default"])
        self.assertEqual(self.must("./game", "Another card", ALSA_CONFIG_PATH=cards), ["no such device"])


unittest.main()
