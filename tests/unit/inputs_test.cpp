// The resolver, which gives a scene its inputs from memory or from disk, and the cache of what was
// decoded from them.
#include <doctest/doctest.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cmath>
#include <fstream>
#include <thread>

#include "audiofile/wav_header.h"
#include "inputs/intact_frames.h"
#include "inputs/resolver.h"
#include "inputs/sound_library.h"
#include "scene/read/read_scene.h"
#include "support/sandbox.h"

namespace earshot::test {
namespace {

using inputs::SoundLibrary;

/// A float WAV file with the plain 44-byte header, on a little-endian machine.
std::string float_wav(const std::vector<float>& samples, int channels = 1, int rate = 8000) {
  const auto word = [](std::size_t number) {
    return std::string(reinterpret_cast<const char*>(&number), 4);
  };
  const std::size_t size = 4 * samples.size();
  return "RIFF" + word(36 + size) + "WAVEfmt " + word(16) + word(3 | channels << 16) + word(rate) +
         word(4 * channels * rate) + word(4 * channels | 32 << 16) + "data" + word(size) +
         std::string(reinterpret_cast<const char*>(samples.data()), size);
}

std::vector<float> sawtooth_of(std::size_t count) {
  std::vector<float> samples(count);
  for (std::size_t i = 0; i < count; ++i) samples[i] = static_cast<float>(i % 251) / 256;
  return samples;
}

inputs::Input wav_in_memory(const std::vector<float>& samples) {
  return {"a.wav", files::Bytes(float_wav(samples))};
}

struct InputsFixture : Sandbox {
  /// A file from an hour ago, as the library does not keep one that was only just written.
  [[nodiscard]] inputs::SoundFile old_file(const std::string& name,
                                           const std::string& bytes) const {
    write(name, bytes);
    std::filesystem::last_write_time(
        path(name), std::filesystem::last_write_time(path(name)) - std::chrono::hours(1));
    return {inputs::Input(path(name))};
  }

  [[nodiscard]] inputs::SoundFile named_pipe(const std::string& name) const {
    REQUIRE(mkfifo(path(name).c_str(), 0600) == 0);
    return {inputs::Input(path(name))};
  }

  /// The scene's diagnostics without the sandbox's path, and its samples if it has no error.
  std::pair<std::string, std::vector<float>> play(const std::string& text,
                                                  const scene::ReadOptions& options = {}) {
    scene::Diagnostics diagnostics("s.json");
    const auto prepared = preflight::prepare(
        scene::parse_scene(text, path("s.json"), {}, library, diagnostics, options), diagnostics);
    std::vector<float> samples;
    const auto keep = [&](std::span<const float> block) {
      samples.insert(samples.end(), block.begin(), block.end());
    };
    if (prepared) output::render_blocks(*prepared, {}, keep);
    std::string messages = diagnostics.text();
    for (std::size_t at = 0; (at = messages.find(path().string())) != std::string::npos;)
      messages.erase(at, path().string().size());
    return {messages, samples};
  }

  SoundLibrary library;
};

constexpr const char* kPlaysOneFile =
    R"({"output": {"layout": "mono", "rate": 8000}, "sources": [{"sound": {"file": "a.wav"}}]})";

TEST_CASE_FIXTURE(InputsFixture, "samples in memory behave as a float WAV file of them") {
  for (const int channels : {1, 2, 3, 4, 6}) {
    CAPTURE(channels);
    const std::vector<float> samples = sawtooth_of(std::size_t{100} * channels);
    write("a.wav", float_wav(samples, channels));
    scene::ReadOptions options;
    options.resolver.add_samples("a.wav", samples, channels, 8000);
    options.resolver.forbid_disk();
    for (const std::string members : {
             R"("sources": [{"sound": {"file": "a.wav"}}])",
             R"("sources": [{"sound": {"file": "a.wav", "channel": 1}}])",
             R"("sources": [{"sound": {"file": "a.wav", "channels": "fuma"}}])",
             R"("sources": [{"sound": {"file": "a.wav", "loop": [0, 0.005]}, "looping": true}])",
             R"("effects": {"e": {"type": "convolution", "file": "a.wav"}},
                "sources": [{"sound": {"signal": "impulse"}, "sends": [{"effect": "e"}]}])",
             R"("calls": [{"at": 0, "source": "s", "do": "create"},
                {"at": 0, "source": "s", "do": "load", "sounds": [{"file": "a.wav", "part": [9, 70]}]},
                {"at": 0, "source": "s", "do": "play"}])",
         }) {
      const std::string text = R"({"output": {"rate": 8000, "duration": 0.03}, )" + members + "}";
      CAPTURE(text);
      const auto from_disk = play(text);
      CHECK(play(text, options) == from_disk);
      if (channels == 2 && !contains(text, "fuma")) CHECK(from_disk.second.size() == 2 * 240);
    }
  }
}

TEST_CASE_FIXTURE(InputsFixture, "tracks, calls and SOFA files come from memory as from disk") {
  scene::ReadOptions options;
  options.resolver.forbid_disk();
  std::vector<scene::Input> named_files;
  options.named_files = &named_files;
  const auto give = [&](const std::string& name, const std::string& bytes) {
    write(name, bytes);
    options.resolver.add_file(name, bytes);
  };
  give("a.wav", float_wav(sawtooth_of(400)));
  give("raw.vox", std::string(400, 'x'));  // has no header: the extension means ADPCM at 8000 Hz
  give("p.csv", "time,x,y,z\r\n0,1,0,0\r\n1,0,0,-1\r\n");
  give("h.sofa", inputs::default_sofa().read_bytes(inputs::kMaxSofaBytes));
  // The long comment puts the end of a block inside a line.
  give("c.jsonl", "//" + std::string(65520, ' ') + R"(
    {"at": 0, "source": "s", "do": "create"}
    {"at": 0, "source": "s", "do": "load", "sounds": [{"file": "a.wav"}]}
    {"at": 0, "source": "s", "do": "play"}
    {"at": 0.02})");
  for (
      const std::string text : {
          R"({"output": {"layout": "binaural", "binaural": "exact", "hrtf": "h.sofa", "rate": 44100},
               "sources": [{"sound": {"file": "raw.vox"}, "position": {"csv": "p.csv"}}]})",
          R"({"calls": {"file": "c.jsonl"}})",
      }) {
    const auto from_disk = play(text);
    CHECK(from_disk.first == "");
    CHECK(!from_disk.second.empty());
    CHECK(play(text, options) == from_disk);
    CHECK(named_files.empty());
  }
}

TEST_CASE_FIXTURE(InputsFixture,
                  "a file with no header is read, whatever lies in the current folder") {
  write("raw.vox", std::string(400, 'x'));
  write("._", std::string(400, 'x'));  // where libsndfile seeks the header of bytes with no name
  write("s.json", R"({"sources": [{"sound": {"file": "raw.vox"}}]})");
  CHECK(run("earshot check s.json").status == 0);
}

TEST_CASE_FIXTURE(InputsFixture, "memory comes before the disk, which can be forbidden") {
  write("a.wav", float_wav(sawtooth_of(300)));
  const auto from_disk = play(kPlaysOneFile);
  scene::ReadOptions options;
  options.resolver.add_samples("aa.wav", {0.5}, 1, 8000);
  const auto [messages, samples] = play(kPlaysOneFile, options);
  CHECK(samples == from_disk.second);
  CHECK_CONTAINS(messages, "`aa.wav`");  // a warning that it is not used
  scene::ReadOptions forbidding = options;
  forbidding.resolver.forbid_disk();
  CHECK_CONTAINS(play(kPlaysOneFile, forbidding).first,
                 "sources[0].sound.file: cannot read a.wav: no input of this name was given, and "
                 "reading from disk is turned off; did you mean `aa.wav`?");
  options.resolver.add_samples("a.wav", {0.5}, 1, 8000);
  CHECK(play(kPlaysOneFile, options).second.at(0) == doctest::Approx(0.5));
}

TEST_CASE_FIXTURE(InputsFixture, "bad inputs in memory are refused by name") {
  scene::ReadOptions options;
  options.resolver.add_samples("a.wav", {0, 0, 0, NAN}, 2, 8000);
  CHECK_CONTAINS(play(kPlaysOneFile, options).first, "cannot read a.wav: frame 1 is NaN");
  options.resolver.add_samples("a.wav", {}, 1, 8000);
  CHECK_CONTAINS(play(kPlaysOneFile, options).first, "a.wav is empty");
  CHECK_THROWS_AS(options.resolver.add_samples("a", {0}, 0, 8000), InputError);
  CHECK_THROWS_AS(options.resolver.add_samples("a", {0}, 2, 8000), InputError);
  CHECK_THROWS_AS(options.resolver.add_samples("a", {0}, 1, 0), InputError);

  const std::string sofa = inputs::default_sofa().read_bytes(inputs::kMaxSofaBytes);
  for (const std::size_t size : {100, 3000, 9000, 500'000}) {
    CHECK_THROWS_WITH_AS(inputs::read_hrir_set({"h.sofa", files::Bytes(sofa.substr(0, size))}),
                         "cannot use h.sofa as an HRTF: it is damaged: it was cut short",
                         InputError);
  }
}

TEST_CASE_FIXTURE(InputsFixture, "a file is decoded once, and again when it has changed") {
  const inputs::SoundFile file = old_file("a.wav", float_wav({0.25}));
  const inputs::Sound first = library.load(file).sound;
  CHECK(library.load({inputs::Input(path("./a.wav"))}).sound == first);
  CHECK(library.load(old_file("a.wav", float_wav({1, 1}))).sound->frames() == 2);
  // Writes of one size in quick succession can all get the same time.
  for (const float sample : sawtooth_of(100)) {
    write("a.wav", float_wav({sample}));
    CHECK(library.load(file).sound->planes == std::vector{sample});
  }
  std::filesystem::remove(path("a.wav"));
  CHECK_THROWS_AS(library.load(file), InputError);
}

TEST_CASE_FIXTURE(InputsFixture, "inputs in memory are not confused, and sounds are not kept") {
  const std::weak_ptr first = library.load({wav_in_memory({0.25})}).sound;
  CHECK(first.expired());
  CHECK(library.load({wav_in_memory({0.5})}).sound->planes == std::vector{0.5F});

  const auto hrtf_of = [&](const std::string& bytes) {
    return library.load_hrtf({"h.sofa", files::Bytes(bytes)}, 44100, spatial::Binaural::exact).hrtf;
  };
  const std::string sofa = inputs::default_sofa().read_bytes(inputs::kMaxSofaBytes);
  const auto hrtf = hrtf_of(sofa);
  CHECK(hrtf_of(sofa) == hrtf);
  CHECK_THROWS_AS(hrtf_of(std::string(sofa.size(), 'x')), InputError);
}

TEST_CASE("a full library drops the least recently used sounds that nobody holds") {
  constexpr std::size_t kLimit = 1'000'000;
  SoundLibrary library(SoundLibrary::Pipes::read_once, kLimit, kLimit);
  const auto load = [&](std::uint64_t seed) {
    return library.load(inputs::Signal{.frames = 10'000, .seed = seed});
  };
  const inputs::Sound held = load(1000);
  const std::weak_ptr often_used = load(1001);
  std::vector<std::weak_ptr<const sound::Samples>> others;
  for (int seed = 0; seed < 100; ++seed) {
    others.emplace_back(load(seed));
    load(1001);
  }
  CHECK(load(1000) == held);
  CHECK(!often_used.expired());
  CHECK(others.front().expired());
  CHECK(!others.back().expired());
  const auto kept = std::ranges::count_if(others, [](const auto& each) { return !each.expired(); });
  CHECK(kept * 10'000 * sizeof(float) <= kLimit);
}

TEST_CASE_FIXTURE(InputsFixture, "signals that fill their own budget push out no sound file") {
  SoundLibrary small(SoundLibrary::Pipes::read_once, 100'000, 100'000);
  const std::weak_ptr file = small.load(old_file("a.wav", float_wav({0.25}))).sound;
  const std::weak_ptr signal = small.load(inputs::Signal{.frames = 100});
  for (std::uint64_t seed = 1; seed < 10; ++seed)
    small.load(inputs::Signal{.frames = 10'000, .seed = seed});
  CHECK(signal.expired());
  CHECK(!file.expired());
}

TEST_CASE_FIXTURE(InputsFixture, "a slow load holds up only the threads that want the same sound") {
  const inputs::SoundFile slow = named_pipe("slow.wav");
  inputs::Sound loaded;
  inputs::Sound awaited;
  std::thread loader([&] { loaded = library.load(slow).sound; });
  std::ofstream writer(path("slow.wav"));  // opens once the loader is inside its load
  std::thread waiter([&] { awaited = library.load(slow).sound; });
  CHECK(library.load(old_file("a.wav", float_wav({0.25}))).sound->frames() == 1);
  Cancellation cancellation;
  cancellation.request();
  CHECK_THROWS_AS(library.load(slow, cancellation), Cancelled);
  writer << float_wav({0.5});
  writer.close();
  loader.join();
  waiter.join();
  CHECK(loaded->planes == std::vector{0.5F});
  CHECK(awaited == loaded);
}

TEST_CASE_FIXTURE(InputsFixture, "a long-lived library reads a pipe each time") {
  SoundLibrary long_lived(SoundLibrary::Pipes::read_each_time);
  const inputs::SoundFile file = named_pipe("a.wav");
  for (const float sample : {0.25F, 0.5F}) {
    std::thread writer([&] { std::ofstream(path("a.wav")) << float_wav({sample}); });
    REQUIRE(long_lived.load(file).sound->planes == std::vector{sample});
    writer.join();
  }
}

TEST_CASE_FIXTURE(InputsFixture, "a forked child keeps idle sounds, and waits for no lost thread") {
  const inputs::SoundFile idle = old_file("a.wav", float_wav({0.25}));
  const std::weak_ptr idle_sound = library.load(idle).sound;
  const inputs::SoundFile slow = named_pipe("slow.wav");
  std::thread loader([&] { library.load(slow); });
  std::ofstream writer(path("slow.wav"));
  const inputs::SoundFile replacement = old_file("b.wav", float_wav({0.75}));
  std::filesystem::rename(replacement.input.name(), slow.input.name());
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    _exit(library.load(slow).sound->planes[0] == 0.75F &&
                  library.load(idle).sound == idle_sound.lock()
              ? 0
              : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  CHECK(status == 0);
  writer << float_wav({0.5});
  writer.close();
  loader.join();
}

TEST_CASE_FIXTURE(InputsFixture, "a forked child does not move its parent's place in a long file") {
  write("a.wav", float_wav(sawtooth_of(20'000)));
  audiofile::Reader reader = inputs::open_sound(inputs::Input(path("a.wav")));
  std::vector<float> block(5000);
  const pid_t child = fork();
  if (child == 0) _exit(reader.read(std::span(block)) == 5000 ? 0 : 1);
  waitpid(child, nullptr, 0);
  reader.read(std::span(block));
  CHECK(block == sawtooth_of(5000));
}

TEST_CASE_FIXTURE(InputsFixture, "reading stops when it is cancelled") {
  Cancellation cancellation;
  const files::Bytes wav(float_wav(sawtooth_of(1'000'000)));
  std::int64_t bytes_read = 0;
  const files::Bytes cancelling(wav.size(), [&](std::int64_t offset, std::span<char> out) {
    if ((bytes_read += std::ssize(out)) > 100'000) cancellation.request();
    return wav.read(offset, out);
  });
  CHECK_THROWS_AS(library.load({inputs::Input("a.wav", cancelling)}, cancellation), Cancelled);
  CHECK(bytes_read < 200'000);

  // A cancelled load leaves nothing behind for the next caller.
  const inputs::SoundFile file = old_file("a.wav", float_wav({0.25}));
  CHECK_THROWS_AS(library.load(file, cancellation), Cancelled);
  CHECK(library.load(file).sound->frames() == 1);
  CHECK_THROWS_AS(play(kPlaysOneFile, {.cancellation = &cancellation}), Cancelled);
}

TEST_CASE_FIXTURE(InputsFixture, "every part of a take's stream is checked before the render") {
  const auto stream_of = [](audiofile::Encoding encoding, const std::string& samples) {
    const audiofile::FileFormat format{
        .encoding = encoding, .rate = 8000, .channels = {1, sound::kFrontCenter}};
    return audiofile::wav_header(format, 100, /*may_grow=*/true) + samples;
  };
  const auto intact_in = [](const std::string& bytes) {
    return inputs::intact_frames({"a.wav", files::Bytes(bytes)}, sound::Samples{8000});
  };
  // The second part is never played, so only the check can find a fault in it.
  const auto errors_with = [this](const std::string& bytes, int end) {
    write("a.wav", bytes);
    return play(R"({"calls": [{"at": 0, "source": "a", "do": "create"},
        {"at": 0, "source": "a", "do": "queue", "sounds": [{"file": "a.wav", "part": [0, 10]},
        {"file": "a.wav", "part": [10, )" +
                std::to_string(end) + R"(]}]}, {"at": 0.1}]})")
        .first;
  };
  const std::string whole = stream_of(audiofile::Encoding::s16, std::string(200, '\1'));
  CHECK(intact_in(whole) == 100);
  CHECK(errors_with(whole, 100).find("error") == std::string::npos);
  CHECK_CONTAINS(errors_with(whole, 101), "ends before its `part` does");

  const std::string cut = whole.substr(0, whole.size() - 2);
  CHECK(intact_in(cut) == 0);
  CHECK_CONTAINS(errors_with(cut, 100), "ends before its `part` does");

  const std::string ends_in_nan =
      stream_of(audiofile::Encoding::f32, std::string(396, '\0') + std::string(4, '\xFF'));
  CHECK(intact_in(ends_in_nan) == 0);
  CHECK_CONTAINS(errors_with(ends_in_nan, 100), "frame 99 is NaN");
}

TEST_CASE("a change cannot nest deeper than a scene's file can") {
  scene::Overrides overrides;
  std::string path = "world";
  for (int depth = 0; depth < 200; ++depth) path += ".a";
  overrides.changes.push_back({path, "1"});
  SoundLibrary library;
  scene::Diagnostics diagnostics("s.json");
  CHECK(!scene::parse_scene("{}", "s.json", overrides, library, diagnostics));
  CHECK_CONTAINS(diagnostics.text(), "the path is deeper than the limit of 128");
}

}  // namespace
}  // namespace earshot::test
