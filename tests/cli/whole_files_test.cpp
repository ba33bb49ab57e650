#include "inputs/sound_file.h"
#include "support/sandbox.h"

namespace earshot::test {
namespace {

/// Plays sound files at their own rate, so that their samples come out as they are.
struct FilePlayer : Sandbox {
  [[nodiscard]] Outcome play(const std::string& file, int rate = kRate) const {
    write("s.json",
          splice(R"({"output": {"rate": $}, "sources": [{"sound": {"file": "$"}}]})", rate, file));
    return run("earshot render s.json -q");
  }

  /// The samples of a file that must play without a word.
  [[nodiscard]] Signal played(const std::string& file) const {
    CAPTURE(file);
    const Outcome outcome = play(file);
    REQUIRE(outcome.err == "");
    return decode("s.wav").interleaved;
  }

  /// Stereo noise that begins in silence, so that a variable bit rate varies.
  void encode(const std::string& options, double seconds = 1) const {
    must(
        splice("sox -R -n -r 48000 -c 2 -b 16 in.wav synth $ pinknoise pinknoise vol 0.3 pad 0.1\n"
               "ffmpeg -v error -y -i in.wav $",
               seconds, options));
  }
};

double largest_difference(const Signal& a, const Signal& b) {
  REQUIRE(a.size() == b.size());
  return max_error(a, 0, std::ssize(a), [&](double i) { return b[static_cast<std::size_t>(i)]; });
}

TEST_CASE_FIXTURE(FilePlayer, "an MP3 with no Xing header plays whole") {
  must(
      "sox -R -n -r 48000 -c 2 -b 16 in.wav synth 0.2 whitenoise vol 0.5 pad 0 2\n"
      "ffmpeg -v error -i in.wav -q:a 2 -f mp3 - | cat > a.mp3");
  CHECK(largest_difference(played("a.mp3"), decode("a.mp3").interleaved) < 1e-4);
}

TEST_CASE_FIXTURE(FilePlayer, "joined MP3s and chained Oggs play as their parts do in turn") {
  for (const auto& [kind, options] : {std::pair{"mp3", "-q:a 4 -write_id3v1 1 -metadata title=a"},
                                      {"ogg", "-c:a libvorbis"},
                                      {"opus", ""}}) {
    const std::string extension = kind;  // Clang 14's lambdas cannot capture a structured binding
    CAPTURE(extension);
    encode(splice("$ a.$", options, kind), 0.5);
    encode(splice("$ b.$", options, kind), 0.3);
    must(splice("k=$; ", kind) + "cat a.$k b.$k a.$k > all.$k");
    const Signal a = played(splice("a.$", kind));
    const Signal b = played(splice("b.$", kind));
    CHECK(a.size() == 2 * 28800);
    Signal whole = a;
    for (const Signal& part : {b, a}) whole.insert(whole.end(), part.begin(), part.end());
    CHECK(largest_difference(played(splice("all.$", kind)), whole) == 0);

    for (const auto& [change, format] :
         {std::pair{"-ac 1", "1 channel at 48000 Hz"}, {"-ar 24000", "2 channels at 24000 Hz"}}) {
      must(splice("k=$; change='$'; ", kind, change) +
           "ffmpeg -v error -y -i in.wav $change c.$k; cat a.$k c.$k > all.$k");
      const Outcome outcome = play(splice("all.$", kind));
      CHECK(outcome.status == 2);
      CHECK_CONTAINS(outcome.err, splice("2 channels at 48000 Hz, and from 0.6 s on $", format));
    }
  }
}

TEST_CASE_FIXTURE(FilePlayer,
                  "junk after an MP3 is no part of it, and a part may lack its header") {
  encode("a.mp3");
  encode("-write_xing 0 bare.mp3");
  must(
      "sox -R -n -t u8 junk synth 20 whitenoise; cat a.mp3 junk > tagged.mp3\n"
      "cat a.mp3 bare.mp3 junk a.mp3 > all.mp3");
  const Signal a = played("a.mp3");
  CHECK(largest_difference(played("tagged.mp3"), a) == 0);
  CHECK(played("all.mp3").size() == 2 * a.size() + decode("bare.mp3").interleaved.size());
}

TEST_CASE_FIXTURE(FilePlayer, "joined files that are long enough to be streamed play whole") {
  for (const char* kind : {"mp3", "ogg"}) {
    encode(splice("a.$", kind), 1.9);
    const Signal part = played(splice("a.$", kind));
    must(splice("k=$; ", kind) + "for i in {1..45}; do cat a.$k; done > all.$k");
    write("s.json", splice(R"({"sources": [{"sound": {"file": "all.$"}, "offset": 87}]})", kind));
    must("earshot render s.json");
    const Signal out = decode("s.wav").interleaved;
    REQUIRE(out.size() == 2 * 3 * kRate);
    CHECK(largest_difference({out.end() - std::ssize(part), out.end()}, part) == 0);
  }
}

TEST_CASE_FIXTURE(FilePlayer, "a file that was written to a pipe is whole") {
  encode("-f s16le in.raw", 0.1);
  const Signal original = decode("in.wav").interleaved;
  for (const char* kind : {"wav", "aiff", "aifc", "au", "w64", "caf", "flac", "mat5"}) {
    for (const int bits : {16, 32}) {
      must(splice("cat in.raw | sox -V1 -t s16 -r 48000 -c 2 - -b $ -t $ - | cat > sox.$", bits,
                  kind, kind));
      CHECK(largest_difference(played(splice("sox.$", kind)), original) == 0);
    }
  }
  must("cat in.raw | sox -V1 -t s16 -r 48000 -c 2 - -b 24 -t wav - | cat > odd.wav");
  CHECK(largest_difference(played("odd.wav"), original) == 0);
  for (const char* kind : {"wav", "wav -rf64 always", "aiff", "au", "w64", "caf", "flac", "voc"}) {
    CAPTURE(kind);
    must(splice("ffmpeg -v error -i in.wav -c:a $ -f $ - | cat > piped",
                std::string(kind) == "flac" ? "flac"
                : contains("aiff au", kind) ? "pcm_s16be"
                                            : "pcm_s16le",
                kind));
    CHECK(largest_difference(played("piped"), original) == 0);
  }
}

TEST_CASE_FIXTURE(Sandbox, "a piped file goes on past the size that stands in its header") {
  for (const auto& [kind, gibibytes] : {std::pair{"wav", 3}, {"wav", 5}, {"aiff", 3}}) {
    must(
        splice("head -c 400 /dev/zero | sox -V1 -t s16 -r 48000 -c 2 - -t $ - | cat > long\n"
               "truncate -s +$G long",
               kind, gibibytes));
    audiofile::Reader reader = inputs::open_sound(inputs::Input(path("long")));
    reader.seek(Frame{gibibytes} << 28);
    Signal rest(1000);
    CHECK(reader.read(std::span(rest)) == 100);
    CHECK(!reader.truncation());
  }
}

TEST_CASE_FIXTURE(FilePlayer, "a sound can be read from a pipe") {
  encode("a.ogg");
  const Signal part = played("a.ogg");
  write("s.json", R"({"sources": [{"sound": {"file": "/dev/stdin"}}]})");
  must("cat a.ogg a.ogg | earshot render s.json");
  CHECK(decode("s.wav").interleaved.size() == 2 * part.size());
  CHECK_CONTAINS(run("yes | earshot check s.json").err, "not a sound file");
}

TEST_CASE_FIXTURE(FilePlayer, "a file of any kind that was cut is called truncated") {
  encode(
      "-rf64 always -f wav a.rf64 -write_xing 0 bare.mp3 a.mp3 a.opus a.ogg -f flac - | cat > "
      "piped.flac",
      3);
  must("for kind in w64 aiff au caf flac voc sph avr 8svx mat5; do sox in.wav a.$kind; done");
  for (const char* file :
       {"a.rf64", "a.w64", "a.aiff", "a.au", "a.caf", "a.flac", "piped.flac", "a.voc", "a.sph",
        "a.avr", "a.8svx", "a.mat5", "a.mp3", "bare.mp3", "a.ogg", "a.opus"}) {
    CAPTURE(file);
    CHECK(play(file).err == "");
    must(splice("head -c -3001 $ > cut", file));
    const Outcome outcome = play("cut");
    CHECK(outcome.status == 0);
    CHECK_CONTAINS(outcome.err, "cut is truncated");
  }
  for (const char* file : {"a.ogg", "a.mp3"}) {
    must(splice("(head -c -3001 $; cat $) > cut", file, file));
    CHECK_CONTAINS(play("cut").err, "a part of it is truncated");
  }
}

}  // namespace
}  // namespace earshot::test
