// The libraries of the sound systems are loaded only for live sound. Here an empty file that comes
// first in the search path takes the place of a library that the machine lacks.

#include "playing.h"

namespace earshot::test {
namespace {

std::string without(const std::string& libraries, const std::string& script) {
  return SoundServer::isolated("rm -rf lacking; mkdir lacking; (cd lacking; touch " + libraries +
                               ")\nexport LD_LIBRARY_PATH=$PWD/lacking\n" + script);
}

const std::string kAllLibraries = "libpulse.so.0 libasound.so.2 libjack.so.0";

TEST_CASE_FIXTURE(SoundServer, "a render looks for no sound library") {
  const std::string loaded =
      must("LD_DEBUG=libs earshot render $SOURCE/scenes/flyby.json --duration 0.1 2>&1");
  CHECK_CONTAINS(loaded, "libc.so");
  for (const std::string library : {"libpulse", "libasound", "libjack", "librtaudio"})
    CHECK_MESSAGE(loaded.find(library) == std::string::npos, library);
}

TEST_CASE_FIXTURE(SoundServer, "with no sound library, live commands name those that would do") {
  for (const std::string command : {"play $SOURCE/scenes/flyby.json", "devices", "record r.wav"}) {
    const Outcome outcome = run(without(kAllLibraries, "earshot " + command));
    CHECK(outcome.status == 3);
    CHECK_CONTAINS(outcome.err, "live sound needs a library that cannot be loaded");
    CHECK_CONTAINS(outcome.err, "libpulse.so.0");
    CHECK_CONTAINS(outcome.err, "libasound.so.2");
  }
  CHECK(listing() == "lacking");
}

TEST_CASE_FIXTURE(SoundServer, "a missing sound library matters only to its own back end") {
  write("alsa.conf", "pcm.default { type null }");
  const std::string devices = "ALSA_CONFIG_PATH=$PWD/alsa.conf earshot devices";
  CHECK_CONTAINS(must(without("libpulse.so.0", devices)), "default (alsa");
  for (const std::string backend : {"pulse", "rtaudio"}) {
    const Outcome outcome =
        run(without("libpulse.so.0", splice("$ --backend $", devices, backend)));
    CHECK(outcome.status == 3);
    CHECK_CONTAINS(outcome.err, "libpulse.so.0");
  }
}

TEST_CASE_FIXTURE(SoundServer, "with no sound library, OpenAL says why no device opens") {
  write("open.py", R"(import ctypes, sys
al = ctypes.CDLL(sys.argv[1])
print(al.alcOpenDevice(None) != 0, al.alcLoopbackOpenDeviceSOFT(None) != 0))");
  const Outcome outcome = run(without(kAllLibraries, "python3 open.py $BUILD/lib/libopenal.so.1"));
  CHECK(outcome.out == "False True\n");
  CHECK_CONTAINS(outcome.err, "libasound.so.2");
}

}  // namespace
}  // namespace earshot::test
