// Parts of a scene: which sources and events they keep, and that all else reaches them.

#include <array>

#include "scene/part.h"
#include "support/scenes.h"

namespace earshot::test {
namespace {

constexpr const char* kThreeSources = R"({"output": {"duration": 1, "limiter": true},
    "sources": [{"name": "a", "sound": {"signal": "sine"}},
                {"name": "b", "sound": {"signal": "sine"}},
                {"name": "c", "sound": {"signal": "sine"}}],
    "events": [{"at": 0.5, "source": ["a", "b", "c"], "set": {"gain": 0.5}},
               {"at": 0.4, "source": "b", "set": {"gain": 0.4}},
               {"at": 0.3, "listener": true, "set": {"gain": 0.3}},
               {"at": 0.2, "source": "c", "set": {"gain": 0.2}}],
    "expect": [{"at": 0.1, "source": "b", "gain": 1}]})";

/// Each event's frame, with its sources.
using Events = std::vector<std::pair<Frame, std::vector<int>>>;

Events events_of(const scene::Scene& scene) {
  Events events;
  for (const scene::Event& event : scene.events) events.emplace_back(event.frame, event.sources);
  return events;
}

TEST_CASE("a part has its sources' events once each, renumbered and in the file's order") {
  const scene::Scene whole = load(kThreeSources).scene;
  const scene::PartMaker maker(whole);
  const scene::Scene outer = maker.part(std::array{0, 2});
  REQUIRE(outer.sources.size() == 2);
  CHECK(outer.sources[0].name == "a");
  CHECK(outer.sources[1].name == "c");
  CHECK((events_of(outer) == Events{{24000, {0, 1}}, {14400, {}}, {9600, {1}}}));
  CHECK((events_of(maker.part(std::array{1})) == Events{{24000, {0}}, {19200, {0}}, {14400, {}}}));
  CHECK((events_of(maker.part(std::span<const int>())) == Events{{14400, {}}}));
  CHECK((events_of(maker.part(std::array{0, 1, 2})) == events_of(whole)));
}

TEST_CASE("a part has no limiter and no expectations, and the whole keeps both") {
  const scene::Scene whole = load(kThreeSources).scene;
  const scene::Scene part = scene::PartMaker(whole).part(std::array{1});
  CHECK(!part.output.device.limiter);
  CHECK(part.expectations.empty());
  CHECK(whole.output.device.limiter);
  CHECK(whole.expectations.size() == 1);
}

TEST_CASE("members that PartMaker does not name reach a part") {
  scene::Scene whole = load(kThreeSources).scene;
  whole.tolerance.peak_db = -77;
  whole.space.location.line = 9;
  whole.sources[2].event_class = 7;
  const scene::Scene part = scene::PartMaker(whole).part(std::array{2});
  CHECK(part.tolerance.peak_db == -77);
  CHECK(part.space.location.line == 9);
  CHECK(part.sources.at(0).event_class == 7);
}

TEST_CASE("a part of a take shares the calls, and its sources keep their numbers in them") {
  const scene::Scene whole = load(R"({"calls": [{"at": 0, "source": "a", "do": "create"},
      {"at": 0, "source": "b", "do": "create"}, {"at": 0.1}]})")
                                 .scene;
  REQUIRE(whole.sources.size() == 2);
  const scene::Scene part = scene::PartMaker(whole).part(std::array{1});
  CHECK(part.calls == whole.calls);
  CHECK(part.sources.at(0).call_target == whole.sources[1].call_target);
  CHECK(part.sources.at(0).call_target != whole.sources[0].call_target);
}

}  // namespace
}  // namespace earshot::test
