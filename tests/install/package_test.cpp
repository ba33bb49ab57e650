#include "support/sandbox.h"
#include "support/sound_server.h"

namespace earshot::test {
namespace {

void check_consumer(const std::string& output) {
  CHECK(output.starts_with("48000 0.25\n"));
  CHECK_CONTAINS(output, "`sources` is missing");
}

TEST_CASE_FIXTURE(Sandbox, "the unpacked package works far from the checkout") {
  must("cpack --config $BUILD/CPackConfig.cmake -B . && dpkg-deb -x earshot_*.deb far");
  const std::string depends = must("dpkg-deb -f earshot_*.deb Depends");
  for (const char* library : {"libmysofa", "libsndfile", "libsleef", "librtaudio"})
    CHECK_CONTAINS(depends, library);
  must(
      "far/usr/bin/earshot render far/usr/share/earshot/scenes/layouts/headphones.json\n"
      "earshot render $SOURCE/scenes/layouts/headphones.json -o here.wav; cmp headphones.wav "
      "here.wav\n"
      "test -s far/usr/share/man/man1/earshot.1; earshot schema | cmp - "
      "far/usr/share/earshot/scene.schema.json");
  CHECK(must("find far -name libopenal.so.1 -o -name al.h | grep -c /earshot/") == "2\n");
  CHECK(must(". far/usr/share/bash-completion/completions/earshot; try() { _earshot earshot \"$1\" "
             "\"$2\"; echo ${COMPREPLY[*]}; }\n"
             "COMP_CWORD=1; try ver earshot; COMP_CWORD=3; COMP_WORDS=(earshot render); try --ste "
             "x; try bin --layout") == "verify\n--stems\nbinaural\n");

  check_consumer(
      must("cmake -S $SOURCE/tests/install/consumer -B found -DCMAKE_PREFIX_PATH=$PWD/far/usr >log "
           "&& cmake --build found >log; found/consumer"));
  check_consumer(
      must("export PKG_CONFIG_PATH=$(dirname $(find $PWD/far -name earshot.pc))\n"
           "c++ -std=c++20 $SOURCE/tests/install/consumer/main.cpp $(pkg-config --cflags --libs "
           "earshot)\n"
           "LD_LIBRARY_PATH=$PKG_CONFIG_PATH/.. ./a.out"));
}

TEST_CASE_FIXTURE(SoundServer, "FetchContent works without live audio, and with RtAudio alone") {
  must(
      "mkdir repo; cp -r $SOURCE/{CMakeLists.txt,tooling,src,include} repo; cd repo\n"
      "git init -q -b main; git add .\n"
      "git -c user.name=test -c user.email=test@example.invalid commit -qm all");
  check_consumer(must(
      "cmake -S $SOURCE/tests/install/consumer -B fetched -DEARSHOT_GIT=file://$PWD/repo "
      "-DEARSHOT_LIVE=OFF >log\n"
      "cmake --build fetched --parallel 2 --target consumer earshot_live >log; fetched/consumer"));

  must(
      "cmake fetched -DEARSHOT_LIVE=ON -DEARSHOT_PULSE=OFF -DEARSHOT_ALSA=OFF >log\n"
      "cmake --build fetched --parallel 2 --target earshot >log");
  const std::string alone = "fetched/_deps/earshot-build/earshot ";
  CHECK(run(alone + "devices --backend pulse").status == 2);
  CHECK_CONTAINS(must(with_pulse(alone + "play $SOURCE/scenes/flyby.json --duration 0.1 --json")),
                 "underruns");
}

}  // namespace
}  // namespace earshot::test
