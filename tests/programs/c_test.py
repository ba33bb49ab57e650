"""A C program, built with the system's headers and library, that takes OpenAL Soft for granted."""

import unittest

from sandbox import HERE, LIBRARY, Sandbox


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


class LinkedProgram(Sandbox):
    # What OpenAL Soft 1.19.1 or 1.24.2 exports, and the headers of Debian 12 do not declare or no extension announces.
    FURTHER_EXPORTS = """
        alAuxiliaryEffectSlotPlaySOFT alAuxiliaryEffectSlotPlayvSOFT alAuxiliaryEffectSlotStopSOFT
        alAuxiliaryEffectSlotStopvSOFT alBufferCallbackSOFT alBufferSamplesSOFT alBufferStorageSOFT alBufferSubDataSOFT
        alBufferSubSamplesSOFT alEventCallbackSOFT alEventControlSOFT alFlushMappedBufferSOFT alGetBuffer3PtrSOFT
        alGetBufferPtrSOFT alGetBufferPtrvSOFT alGetBufferSamplesSOFT alGetInteger64SOFT alGetInteger64vSOFT
        alGetPointerSOFT alGetPointervSOFT alIsBufferFormatSupportedSOFT alMapBufferSOFT alSourceQueueBufferLayersSOFT
        alUnmapBufferSOFT alsoft_get_version""".split()

    def test_a_program_that_binds_every_export_of_openal_soft_at_load_starts(self):
        peer, = self.must("cc", "-print-file-name=libopenal.so")
        symbols = self.must("nm", "--dynamic", "--defined-only", "--format=just-symbols", peer)
        names = sorted({name for name in symbols if name.startswith("al")} | set(self.FURTHER_EXPORTS))
        self.assertGreaterEqual(len(names), 176)
        declarations = "".join(f"void {name}(void);\n" for name in names)
        (self.folder / "all.c").write_text(f"""#include <stdio.h>
            {declarations} void (*volatile all[])(void) = {{{", ".join(names)}}};
            int main(void) {{ puts("started"); }}""")
        self.must("cc", "all.c", "-o", "all", LIBRARY, "-Wl,-z,now")
        self.assertEqual(self.must("./all"), ["started"])


unittest.main()
