"""`earshot launch`: its log of refused calls, programs with an OpenAL of their own, and the choice of quality."""

import json
import os
import re
import shutil
import subprocess
import unittest

from sandbox import HERE, LIBRARY, PATIENCE, Sandbox

EARSHOT = LIBRARY.parent.parent / "earshot"
INCLUDE = HERE.parent.parent / "include"
START = """#define AL_ALEXT_PROTOTYPES
#include <AL/alext.h>
#include <dlfcn.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>
"""
OPEN = """ALCdevice* device = alcOpenDevice(NULL);
alcMakeContextCurrent(alcCreateContext(device, NULL));
ALuint source; alGenSources(1, &source);
"""


class Launching(Sandbox):
    def build(self, body, *options):
        (self.folder / "game.c").write_text(f"{START} int main(int count, char** words) {{ {body} }}")
        self.must("cc", "-I", INCLUDE, "game.c", "-o", "game", "-lm", *(options or [LIBRARY]))

    def launch(self, *words, status=0, **variables):
        done = subprocess.run([EARSHOT, "launch", "--device", "null", *words], cwd=self.folder, text=True,
                              env={**os.environ, **variables}, capture_output=True, check=False, timeout=PATIENCE)
        self.assertEqual(done.returncode, status, done.stderr)
        return done


class Log(Launching):
    def lines(self):
        return [line.split("]: ", 1)[1] for line in (self.folder / "log.txt").read_text().splitlines()]

    def test_a_line_has_the_arguments_the_error_and_the_reason(self):
        self.build("alListenerf(AL_GAIN, 1);" + OPEN + """
            ALuint buffer, effect; alGenBuffers(1, &buffer); alGenEffects(1, &effect);
            alSourcef(source, AL_GAIN, 0.5f);
            alSourcef(source, AL_PITCH, 0);
            alSourcefv(source, AL_POSITION, (float[]){1, NAN, 0});
            alSourcei(source, AL_SOURCE_RESAMPLER_SOFT, 3);
            alBufferData(buffer, AL_FORMAT_71CHN32, words, 3, 8000);
            alSourcePlayv(2, (ALuint[]){source, 77});
            alEffecti(effect, AL_EFFECT_TYPE, AL_EFFECT_ECHO);
            alEffectf(effect, AL_ECHO_DELAY, 1);
            alEnable(0x7777);
            alcCreateContext(NULL, (int[]){ALC_FREQUENCY, 44100, 0});""")
        self.assertIn("some calls were refused; see log.txt", self.launch("--log", "log.txt", "--", "./game").stderr)
        self.assertEqual(self.lines(), [
            "alListenerf(AL_GAIN, 1): ignored: there is no current context",
            "alSourcef(1, AL_PITCH, 0): AL_INVALID_VALUE: the value must be more than 0",
            "alSourcefv(1, AL_POSITION, {1, nan, 0}): AL_INVALID_VALUE: the value must be finite",
            "alSourcei(1, AL_SOURCE_RESAMPLER_SOFT, 3): AL_INVALID_VALUE: there is no such resampler",
            ("alBufferData(1, AL_FORMAT_71CHN32, ..., 3, 8000): AL_INVALID_VALUE: "
             "the size is not a whole number of frames or blocks"),
            "alSourcePlayv(2, {1, 77}): AL_INVALID_NAME: there is no such source",
            "alEffectf(1, AL_ECHO_DELAY, 1): AL_INVALID_VALUE: the value must be from 0 to 0.207",
            "alEnable(0x7777): AL_INVALID_ENUM: there is no such capability",
            ("alcCreateContext(NULL, {ALC_FREQUENCY, 44100, 0}): ALC_INVALID_DEVICE: "
             "there is no such device; it may have been closed")])

    def test_every_function_that_needs_a_context_logs_under_its_own_name(self):
        symbols = self.must("nm", "--dynamic", "--defined-only", "--format=just-symbols", LIBRARY)
        names = [name for name in symbols if re.match("al[A-Z]", name) and name not in
                 ("alGetProcAddress", "alGetEnumValue")]
        self.assertGreater(len(names), 130)
        # A query with nowhere to put its answer is ignored, so the second argument points somewhere.
        # So does a string, which the log shows.
        calls = "".join(f"{name}({'(long)room' if name == 'alIsExtensionPresent' else '1L'}, "
                        f"{'room' if name.startswith('alGet') else '0L'}, 0L, 0L, 0L, 0L, 0L);" for name in names)
        declarations = "".join(f"void {name}(long, ...);" for name in names)
        (self.folder / "all.c").write_text(f"{declarations} long room[9]; int main(void) {{ {calls} }}")
        self.must("cc", "all.c", "-o", "all", LIBRARY)
        self.must("./all", EARSHOT_LOG="log.txt")
        self.assertEqual([line.split("(")[0] for line in self.lines()], names)

    def test_repeats_are_folded_and_a_crash_loses_only_the_last_count(self):
        self.build(OPEN + "for (int i = 0; i < 250; ++i) alSourcePlay(9); if (count > 1) raise(SIGKILL);")
        line = "alSourcePlay(9): AL_INVALID_NAME: there is no such source"
        so_far = [line, f"{line} (10 like this so far)", f"{line} (100 like this so far)"]
        self.launch("--log", "log.txt", "--", "./game")
        self.assertEqual(self.lines(), [*so_far, f"{line} (250 like this in all)"])
        self.launch("--log", "log.txt", "--", "./game", "crash", status=137)
        self.assertEqual(self.lines(), so_far)

    def test_each_process_adds_its_own_calls(self):
        self.build("""chdir("/"); alSourcePlay(1); alSourcePlay(1);
                      if (fork() == 0) { alSourcePlay(1); exit(0); } wait(NULL);""")
        self.launch("--log", "log.txt", "--", "sh", "-c", "./game; ./game")
        line = "alSourcePlay(1): ignored: there is no current context"
        self.assertEqual(self.lines(), [line, line, f"{line} (2 like this in all)"] * 2)
        self.assertEqual(len(set(re.findall(r"game\[\d+]", (self.folder / "log.txt").read_text()))), 4)

    def test_the_log_replaces_no_other_file_unasked(self):
        self.build(OPEN)
        (self.folder / "notes.txt").write_text("mine")
        self.launch("--log", "notes.txt", "--", "./game", status=2)
        self.launch("--force", "--save", "take.json", "--log", "take.json", "--", "./game", status=2)
        self.assertEqual((self.folder / "notes.txt").read_text(), "mine")
        self.assertIn("no call was refused", self.launch("--force", "--log", "notes.txt", "--", "./game").stderr)


class OwnLibrary(Launching):
    def copy_openal_soft(self, name):
        shutil.copy(self.must("cc", "-print-file-name=libopenal.so")[0], self.folder / name)

    def test_a_library_that_the_program_is_linked_to_gives_way(self):
        self.copy_openal_soft("libopenal.so.1")
        self.build(OPEN + "puts(alGetString(AL_VENDOR));", "./libopenal.so.1", "-Wl,--disable-new-dtags,-rpath,$ORIGIN")
        done = self.launch("--", "./game")
        self.assertEqual((done.stdout, done.stderr), ("Earshot\n", ""))

    def test_a_library_that_is_opened_by_path_or_built_in_is_named(self):
        # `launch` looks at the game from time to time. The game stays until it has seen `launch` read on six occasions.
        self.build("""if (!dlopen(words[1], RTLD_NOW)) return 1;
            char path[99]; sprintf(path, "/proc/%s/io", words[2]);
            for (long looks = 0, before = 0, bytes = 0; looks < 6; usleep(20000)) {
              FILE* file = fopen(path, "r"); fscanf(file, "rchar: %ld", &bytes); fclose(file);
              looks += bytes != before; before = bytes;
            }""", "-ldl")
        for name, words in [("libopenal-game.so", "by its path"), ("libengine.so", "has OpenAL Soft built in")]:
            self.copy_openal_soft(name)
            message = self.launch("--save", "take.json", "--", "sh", "-c", f"./game ./{name} $PPID; true").stderr
            self.assertRegex(message, f"nothing was saved: .*{name}.*{words}")

    def test_a_program_with_no_sound_is_told_from_one_with_no_device(self):
        self.build(OPEN)
        self.assertIn("gave OpenAL no sound", self.launch("--save", "a.json", "--", "./game").stderr)
        self.assertIn("opened no device on Earshot", self.launch("--save", "b.json", "--", "true").stderr)
        self.assertEqual(self.launch("--", "true").stderr, "")

    def test_java_is_given_the_library_after_the_users_own_options(self):
        options = self.launch("--", "printenv", "JAVA_TOOL_OPTIONS", JAVA_TOOL_OPTIONS="-Xmx1g").stdout
        self.assertRegex(options, r'^-Xmx1g -Dorg.lwjgl.openal.libname=".*libopenal.so.1"$')


class Quality(Launching):
    def test_a_take_keeps_the_chosen_methods_and_replays_bit_for_bit(self):
        self.build("""ALCdevice* device = alcLoopbackOpenDeviceSOFT(NULL);
            int attributes[] = {ALC_FREQUENCY, 48000, ALC_FORMAT_CHANNELS_SOFT, ALC_STEREO_SOFT, ALC_FORMAT_TYPE_SOFT,
                ALC_FLOAT_SOFT, count > 1 ? ALC_BINAURAL_EARSHOT : 0, ALC_BINAURAL_EXACT_EARSHOT,
                ALC_RESAMPLER_EARSHOT, ALC_RESAMPLER_SINC_BEST_EARSHOT, 0};
            alcMakeContextCurrent(alcCreateContext(device, attributes));
            printf("%d %d", alGetInteger(AL_NUM_RESAMPLERS_SOFT), alGetInteger(AL_DEFAULT_RESAMPLER_SOFT));
            short noise[4000]; for (int i = 0; i < 4000; ++i) noise[i] = rand() % 9999;
            ALuint buffer, source; alGenBuffers(1, &buffer); alGenSources(1, &source);
            alBufferData(buffer, AL_FORMAT_MONO16, noise, sizeof noise, 22050);
            alSourcei(source, AL_BUFFER, buffer); alSourcePlay(source);
            FILE* file = fopen("heard.raw", "wb");
            for (int block = 0; block < 8; ++block) {
              float samples[1000];
              alSource3f(source, AL_POSITION, block - 4, 1, -1);
              if (block == 4) alSourcei(source, AL_SOURCE_RESAMPLER_SOFT, 0);
              if (block == 6) alSourcei(source, AL_SOURCE_RESAMPLER_SOFT, alGetInteger(AL_NUM_RESAMPLERS_SOFT) - 1);
              alcRenderSamplesSOFT(device, samples, 500); fwrite(samples, sizeof samples, 1, file);
            }
            fclose(file); alcCloseDevice(device);""")
        heard = set()
        for words, variables, methods, resamplers in [
                (["by attributes"], {"EARSHOT_BINAURAL": "ambisonic"}, ["exact", "sinc_best"], "4 3"),
                ([], {"EARSHOT_BINAURAL": "ambisonic", "EARSHOT_RESAMPLER": "sinc_best"},
                 ["ambisonic", "sinc_best"], "4 3"),
                ([], {"EARSHOT_BINAURAL": "exact", "EARSHOT_RESAMPLER": "cubic", "EARSHOT_SIMD": "scalar"},
                 ["exact", "cubic"], "3 1"),
                ([], {"EARSHOT_RESAMPLER": "best", "EARSHOT_SIMD": "mmx"}, [None, None], "3 2")]:
            done = self.launch("--force", "--save", "take.json", "--", "./game", *words, **variables)
            self.assertEqual(done.stdout, resamplers)
            output = json.loads((self.folder / "take.json").read_text())["output"]
            self.assertEqual([output.get("binaural"), output.get("resampler")], methods)
            self.must(EARSHOT, "render", "take.json", "-o", "take.wav")
            samples = (self.folder / "heard.raw").read_bytes()
            self.assertIn(samples, (self.folder / "take.wav").read_bytes())
            heard.add(samples)
        self.assertEqual(len(heard), 4)
        self.assertIn("EARSHOT_RESAMPLER is ignored", done.stderr)
        self.assertRegex(done.stderr, "EARSHOT_SIMD is ignored, as `mmx` is unknown: .*`scalar`")


unittest.main()
