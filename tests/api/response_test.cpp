// The C API's impulse responses, against a closed form and against the command.

#include <cmath>
#include <cstring>

#include "api/handles.h"
#include "support/sandbox.h"

namespace earshot::test {
namespace {

Owned<EarshotResponse> response_of(const EarshotScene* scene, std::size_t source, double seconds,
                                   const EarshotOptions* options = nullptr) {
  return create(earshot_response_create, earshot_response_destroy, scene, source, seconds, options);
}

TEST_CASE("a response has the gain and the travel time of the source's place at that time") {
  const auto scene = load_text(R"({
    "output": {"layout": "mono", "rate": 8000},
    "world": {"distance_delay": true, "speed_of_sound": 400},
    "sources": [{"sound": {"signal": "sine"}, "gain": 0},
      {"sound": {"signal": "sine"}, "position": {"keys": [[0, [2, 0, 0]], [1, [6, 0, 0]]]}}]})");
  const auto response = response_of(scene.get(), 1, 0.5);
  REQUIRE(earshot_response_frames(response.get()) == 81);
  CHECK(earshot_response_samples(response.get())[79] == 0);
  CHECK(earshot_response_samples(response.get())[80] == 0.25F);
  CHECK(earshot_findings_get(earshot_response_findings(response.get()), 0) == nullptr);

  const auto silent = response_of(scene.get(), 0, 0);
  CHECK(std::string(earshot_findings_text(earshot_response_findings(silent.get())))
            .find("is silent") != std::string::npos);

  EarshotResponse* none = nullptr;
  CHECK(message_of(earshot_response_create(scene.get(), 2, 0, nullptr, &none)) ==
        "there is no source at index 2: the scene has 2");
  CHECK(message_of(earshot_response_create(scene.get(), 0, NAN, nullptr, &none))
            .starts_with("the time is nan"));
  CHECK(none == nullptr);
}

TEST_CASE_FIXTURE(Sandbox, "a response has the command's samples and figures") {
  const std::string lines =
      must("earshot response $SOURCE/scenes/room.json --rate 8000 --at 1 --only early --json");
  const auto options = options_with({{"rate", "8000"}, {"only", "early"}});
  const auto scene = create(earshot_scene_load_file, earshot_scene_destroy,
                            (source_dir() / "scenes/room.json").c_str(), options.get());
  const auto response = response_of(scene.get(), 0, 1, options.get());
  const char* json = nullptr;
  require_success(earshot_response_figures(response.get(), &json));
  CHECK(lines.starts_with(std::string(json) + '\n'));

  const std::string wav =
      must("earshot response $SOURCE/scenes/room.json --rate 8000 --at 1 --only early --source " +
           std::string(earshot_scene_source(scene.get(), 0)->name) + " -o - 2>/dev/null");
  const std::size_t bytes =
      earshot_response_frames(response.get()) * earshot_scene_channels(scene.get()) * sizeof(float);
  REQUIRE(wav.size() > bytes);
  CHECK(std::memcmp(&wav[wav.size() - bytes], earshot_response_samples(response.get()), bytes) ==
        0);
}

}  // namespace
}  // namespace earshot::test
