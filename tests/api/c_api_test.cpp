// The C API, against closed forms and against the command.

#include "api/handles.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <thread>

#include "inputs/input.h"
#include "support/claims.h"
#include "support/sandbox.h"

namespace earshot::test {
namespace {

/// Constant signals of 1 at distances 2 and 4, which the inverse law brings to 0.5 and 0.25.
const std::string kTwoSources = R"({
  "output": {"layout": "mono", "rate": 8000},
  "sounds": {"one": {"signal": "constant"}},
  "sources": [
    {"name": "near", "sound": "one", "position": [0, 0, -2], "labels": {"class": 3, "say": "\"a\""}},
    {"name": "far", "sound": "one", "position": [4, 0, 0]}]})";

Owned<EarshotScene> load_file(const std::filesystem::path& file,
                              const EarshotOptions* options = nullptr) {
  return create(earshot_scene_load_file, earshot_scene_destroy, file.c_str(), options);
}

/// The samples of a float WAV file that ends with them.
std::vector<float> last_samples(const std::string& wav, std::size_t count) {
  std::vector<float> samples(count);
  REQUIRE(wav.size() > count * sizeof(float));
  std::memcpy(samples.data(), &wav[wav.size() - count * sizeof(float)], count * sizeof(float));
  return samples;
}

TEST_CASE_FIXTURE(Sandbox, "the manual's C program hears 6 dB less at each doubled distance") {
  CHECK(must("$BUILD/tests/render_example") == "-3 dBFS\n-9 dBFS\n-15 dBFS\n");
  CHECK(must("earshot --version") == std::string("earshot ") + earshot_version() + '\n');
}

TEST_CASE_FIXTURE(Sandbox, "memory and files get the command's bits, with the command's options") {
  must(
      "earshot render $SOURCE/scenes/room.json -o command.wav --layout quad --rate 16000 "
      "--duration 0.5 --resampler cubic --format f32 --only early --set listener.gain=0.5");
  const auto options = options_with({{"layout", "quad"},
                                     {"rate", "16000"},
                                     {"duration", "0.5"},
                                     {"resampler", "cubic"},
                                     {"format", "f32"},
                                     {"only", "early"},
                                     {"set", "listener.gain=0.5"},
                                     {"threads", "3"},
                                     {"simd", "scalar"}});
  const auto scene = load_file(source_dir() / "scenes/room.json", options.get());
  CHECK(earshot_scene_rate(scene.get()) == 16000);
  CHECK(earshot_scene_channels(scene.get()) == 4);
  CHECK(earshot_scene_frames(scene.get()) == 8000);
  const auto renderer = mix_renderer(scene.get(), options.get());
  require_success(earshot_renderer_write(renderer.get(), path("api.wav").c_str()));
  CHECK((read("api.wav") == read("command.wav")));
  CHECK((render_to_end(renderer.get(), 4, 777).audio == last_samples(read("command.wav"), 32000)));
}

TEST_CASE_FIXTURE(Sandbox, "a sound, a track and a take play the same from memory as from disk") {
  for (const std::string file : {"scenes/bee.json", "tests/release/0.2/takes/36.json"}) {
    const std::filesystem::path scene = source_dir() / file;
    const auto options = options_with({{"duration", "1"}});
    const auto on_disk = load_file(scene, options.get());
    for (const auto& entry : std::filesystem::recursive_directory_iterator(scene.parent_path())) {
      if (!entry.is_regular_file()) continue;
      const std::string bytes = read(entry.path());
      const std::string name = entry.path().lexically_relative(scene.parent_path());
      require_success(
          earshot_options_add_file(options.get(), name.c_str(), bytes.data(), bytes.size()));
    }
    const std::vector<float> expected = mix_of(on_disk.get());
    CHECK(std::ranges::max(expected) > 0);
    CHECK((mix_of(load_text(read(scene), options.get()).get()) == expected));
  }
}

TEST_CASE_FIXTURE(Sandbox, "samples come before the disk, and without a folder there is no disk") {
  must("sox -n -r 48000 a.wav synth 1 sine 100");
  const std::string json = R"({"sources": [{"sound": {"file": ")" + path("a.wav").string() +
                           R"("}}], "output": {"layout": "mono"}})";
  EarshotScene* scene = nullptr;
  CHECK_CONTAINS(
      message_of(earshot_scene_load_text(json.data(), json.size(), nullptr, nullptr, &scene)),
      "a.wav");
  CHECK(earshot_scene_frames(load_text(json, nullptr, ".").get()) == 48000);

  const auto options = options_with();
  const auto cache = create(earshot_cache_create, earshot_cache_destroy);
  earshot_options_set_cache(options.get(), cache.get());
  for (const float level : {0.5F, 0.25F}) {  // a cache must not take the second for the first
    const std::vector<float> samples(2000, level);
    require_success(earshot_options_add_sound(options.get(), path("a.wav").c_str(), samples.data(),
                                              2000, 1, 48000));
    const std::vector<float> mix = mix_of(load_text(json, options.get(), ".").get());
    REQUIRE(mix.size() == 2000);
    CHECK(mix[1000] == level);
  }
}

TEST_CASE("a source tells its bus, and the stem that it is in") {
  const std::string json = R"({"buses": {"music": {}}, "defaults": {"sound": {"signal": "sine"}},
                               "sources": [{"bus": "music"}, {}, {"bus": "music"}]})";
  const auto scene = load_text(json, options_with({{"by", "bus"}}).get());
  CHECK(std::string(earshot_scene_source(scene.get(), 0)->bus) == "music");
  CHECK(std::string(earshot_scene_source(scene.get(), 1)->bus).empty());
  CHECK(std::string(earshot_scene_source(scene.get(), 2)->stem) == "music");
  CHECK(std::string(earshot_scene_stem(scene.get(), 0)) == "music");
  CHECK(std::string(earshot_scene_stem(scene.get(), 1)) == "source2");
  CHECK(earshot_scene_stem(scene.get(), 2) == nullptr);
}

TEST_CASE("stems and the trace have each source's gain, under the scene's own indices") {
  auto options = options_with({{"trace", "true"}, {"trace-rate", "10"}});
  auto scene = load_text(kTwoSources);
  CHECK(std::string(earshot_scene_source(scene.get(), 0)->labels) ==
        R"({"class": 3, "say": "\"a\""})");
  CHECK(std::string(earshot_scene_source(scene.get(), 1)->name) == "far");
  CHECK(earshot_scene_source(scene.get(), 2) == nullptr);
  const auto far = create(earshot_renderer_create_stem, earshot_renderer_destroy, scene.get(),
                          std::size_t{1}, options.get());
  const auto untraced = mix_renderer(scene.get());
  scene.reset();  // the renderers keep what they need
  options.reset();

  const Output output = render_to_end(far.get(), 1, 333);
  CHECK(output.audio.at(4000) == 0.25F);
  REQUIRE(output.trace.size() == 10);
  CHECK(output.trace[3] == std::vector<double>{0.3, 1, 4, -90, 0, 0.25, 1, 0.25, 1, 0});
  const EarshotTrace& trace = *earshot_renderer_trace(far.get());
  CHECK(std::vector<std::string>(trace.column_names, trace.column_names + trace.columns) ==
        std::vector<std::string>{"time", "source", "distance", "azimuth", "elevation",
                                 "distance_gain", "cone_gain", "gain", "doppler", "delay"});
  const Output mix = render_to_end(untraced.get(), 1);
  CHECK(mix.audio.at(4000) == 0.75F);
  CHECK(mix.trace.empty());
}

TEST_CASE("findings are data, in the order of the text") {
  const std::string json = "{\"sources\": [\n {\"gain\": -1},\n {\"postion\": [0, 0, 0]}]}";
  EarshotScene* scene = nullptr;
  const auto error =
      own(earshot_scene_load_text(json.data(), json.size(), nullptr, nullptr, &scene));
  REQUIRE(error);
  const EarshotFindings* findings = earshot_error_findings(error.get());
  CHECK(std::string(earshot_findings_text(findings)) == earshot_error_message(error.get()));
  const EarshotFinding* first = earshot_findings_get(findings, 0);
  REQUIRE(first != nullptr);
  CHECK(first->is_error == 1);
  CHECK(first->line == 2);
  CHECK(std::string(first->path).starts_with("sources[0]"));
  CHECK_CONTAINS(earshot_error_message(error.get()), "did you mean `position`?");
  CHECK(earshot_findings_get(findings, 100) == nullptr);

  const auto empty = load_text(kTwoSources, options_with({{"duration", "0"}}).get());
  const EarshotFinding* warning = earshot_findings_get(earshot_scene_findings(empty.get()), 0);
  REQUIRE(warning != nullptr);
  CHECK(warning->is_error == 0);
  CHECK_CONTAINS(warning->message, "the output is empty");
}

TEST_CASE("a renderer counts the samples that were not finite, over all blocks") {
  const auto scene = load_text(R"({"listener": {"gain": 1e30},
      "sources": [{"sound": {"signal": "constant", "amplitude": 1e30}}]})");
  const auto renderer = mix_renderer(scene.get());
  CHECK(earshot_findings_get(earshot_renderer_findings(renderer.get()), 0) == nullptr);
  render_to_end(renderer.get(), 2);
  const EarshotFindings* findings = earshot_renderer_findings(renderer.get());
  CHECK_CONTAINS(earshot_findings_text(findings), "96000 samples were not finite");
  CHECK(earshot_findings_get(findings, 1) == nullptr);
}

TEST_CASE_FIXTURE(Sandbox, "bad arguments and failed writes are errors, and harm nothing") {
  const auto options = options_with();
  CHECK_CONTAINS(message_of(earshot_options_set(options.get(), "layuot", "mono")), "`layout`");
  CHECK_CONTAINS(message_of(earshot_options_set(options.get(), "layout", "sterio")), "`stereo`");
  CHECK_CONTAINS(message_of(earshot_options_set(options.get(), "rate", "44100.5")), "whole number");
  CHECK_CONTAINS(message_of(earshot_options_set(options.get(), "simd", "mmx")), "scalar");
  CHECK_CONTAINS(message_of(earshot_options_set(options.get(), "rate", nullptr)), "`value`");
  CHECK_CONTAINS(message_of(earshot_options_add_file(options.get(), "a", nullptr, 1)), "`bytes`");
  const float sample = 0;
  for (const auto& [frames, channels] :
       {std::pair<std::int64_t, int>{-1, 1}, {1, 0}, {INT64_MAX, 2}})
    message_of(earshot_options_add_sound(options.get(), "a", &sample, frames, channels, 48000));

  const auto scene = load_text(kTwoSources);
  const auto renderer = mix_renderer(scene.get());
  EarshotRenderer* stem = renderer.get();
  message_of(earshot_renderer_create_stem(scene.get(), 2, nullptr, &stem));
  CHECK(stem == nullptr);
  EarshotText* text = nullptr;
  CHECK_CONTAINS(message_of(earshot_verify(nullptr, 1, nullptr, &text)), "`paths`");
  std::int64_t frames = 1;
  message_of(earshot_renderer_render(renderer.get(), nullptr, 10, &frames));
  CHECK(frames == 0);
  message_of(earshot_renderer_write(renderer.get(), path("no/such/folder.wav").c_str()),
             EARSHOT_OUTPUT_FAILURE);
  CHECK((render_to_end(renderer.get(), 1).audio == mix_of(scene.get())));
}

TEST_CASE_FIXTURE(Sandbox, "a selection and a level hold for every renderer of the scene") {
  // The whole mix has a peak of 0.75, of which the far source gives a third.
  const auto scene =
      load_text(kTwoSources, options_with({{"mute", "near"}, {"normalize", "0"}}).get());
  CHECK(std::string(earshot_scene_stem(scene.get(), 0)) == "far");
  CHECK(earshot_scene_stem(scene.get(), 1) == nullptr);
  const auto mix = mix_renderer(scene.get());
  const auto stem = create(earshot_renderer_create_stem, earshot_renderer_destroy, scene.get(),
                           std::size_t{0}, nullptr);
  for (EarshotRenderer* renderer : {mix.get(), stem.get()}) {
    const std::vector<float> audio = render_to_end(renderer, 1).audio;
    CHECK(audio.at(4000) == doctest::Approx(1.0 / 3));
    require_success(earshot_renderer_write(renderer, path("a.wav").c_str()));
    CHECK((last_samples(read("a.wav"), audio.size()) == audio));
  }
}

TEST_CASE_FIXTURE(Sandbox, "writing warns of clipping") {
  const auto renderer = mix_renderer(load_text(R"({"output": {"format": "s16", "layout": "mono"},
      "sources": [{"sound": {"signal": "constant", "amplitude": 2}}]})")
                                         .get());
  require_success(earshot_renderer_write(renderer.get(), path("a.wav").c_str()));
  CHECK_CONTAINS(earshot_findings_text(earshot_renderer_findings(renderer.get())),
                 "48000 samples clipped, with a peak of 6.0 dBFS");
}

TEST_CASE_FIXTURE(Sandbox, "a scene's inputs are neither replaced nor lost in another folder") {
  must("mkdir other; sox -n a.wav synth 0.1 sine 100");
  const std::filesystem::path start = std::filesystem::current_path();
  std::filesystem::current_path(path());
  const auto renderer =
      mix_renderer(load_text(R"({"sources": [{"sound": {"file": "a.wav"}}]})", nullptr, ".").get());
  const inputs::Input sound("a.wav");  // as a take holds each sound until it plays
  std::filesystem::current_path(path("other"));
  CHECK_CONTAINS(message_of(earshot_renderer_write(renderer.get(), "../a.wav")), "is an input");
  require_success(earshot_renderer_write(renderer.get(), "a.wav"));
  CHECK((sound.read_bytes(1 << 20) == read("a.wav")));
  std::filesystem::current_path(start);
}

TEST_CASE_FIXTURE(Sandbox, "a cancellation stops loading, rendering and writing") {
  const auto cancellation = create(earshot_cancellation_create, earshot_cancellation_destroy);
  const auto options = options_with({{"duration", "170000"}, {"set", "defaults.looping=true"}});
  earshot_options_set_cancellation(options.get(), cancellation.get());
  const auto scene = load_text(kTwoSources, options.get());
  const auto renderer = mix_renderer(scene.get(), options.get());

  // The file would take 5 GB, so the request comes before its end however the threads are timed.
  std::jthread canceller([&] { earshot_cancellation_request(cancellation.get()); });
  message_of(earshot_renderer_write(renderer.get(), path("out.wav").c_str()), EARSHOT_CANCELLED);
  CHECK(listing().empty());
  float sample = 0;
  std::int64_t frames = 0;
  message_of(earshot_renderer_render(renderer.get(), &sample, 1, &frames), EARSHOT_CANCELLED);
  EarshotScene* again = nullptr;
  message_of(
      earshot_scene_load_text(kTwoSources.data(), kTwoSources.size(), ".", options.get(), &again),
      EARSHOT_CANCELLED);
}

TEST_CASE("threads share a cache and a scene") {
  const auto cache = create(earshot_cache_create, earshot_cache_destroy);
  const auto options = options_with({{"duration", "0.3"}, {"layout", "binaural"}});
  const std::filesystem::path file = source_dir() / "scenes/bee.json";
  const auto shared = load_file(file, options.get());
  const std::vector<float> expected = mix_of(shared.get());
  earshot_options_set_cache(options.get(), cache.get());
  std::vector<std::jthread> threads(3);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] {
      CHECK((mix_of(shared.get()) == expected));
      CHECK((mix_of(load_file(file, options.get()).get()) == expected));
    });
  }
}

TEST_CASE_FIXTURE(Sandbox, "the library exports what its headers declare, and nothing else") {
  must("nm -DC --defined-only --format=just-symbols $BUILD/lib/libearshot.so | sort -u >symbols");
  CHECK(must("grep ^earshot_ symbols") ==
        must("grep -v '^ *//' $SOURCE/include/earshot/c_api.h | grep -oP 'earshot_\\w+(?=\\()' | "
             "sort"));
  CHECK(run("grep -vE '^earshot_|^earshot::Renderer::|for earshot::Error$' symbols").out.empty());
  CHECK(run("grep State symbols").out.empty());
}

}  // namespace
}  // namespace earshot::test
