#include "bench/long_lists.h"

#include <fmt/format.h>

#include <string_view>

namespace earshot::bench {
namespace {

/// `count` items, each followed by a comma. In `item`, {0} stands for the item's time in seconds,
/// {1} for the share of the scene that has passed by then, and {2} for its index.
std::string items(int count, std::string_view item) {
  std::string json;
  for (int i = 0; i < count; ++i)
    json += fmt::format(fmt::runtime(item), 10.0 * i / count, 1.0 * i / count, i) + ',';
  return json;
}

std::string scene_with(const std::string& members) {
  return R"({"output": {"duration": 10}, "defaults": {"sound": {"signal": "noise", "duration": 0.01}}, )" +
         members + '}';
}

}  // namespace

std::string scene_of_keys(int count) {
  return scene_with(fmt::format(R"("sources": [{{"looping": true, "gain": {{"keys": [{}]}}}}])",
                                items(count, "[{0}, {1}]")));
}

std::string scene_of_events(int count) {
  return scene_with(
      fmt::format(R"("sources": [{{"name": "a", "looping": true}}], "events": [{}])",
                  items(count, R"({{"at": {0}, "source": "a", "set": {{"gain": {1}}}}})")));
}

std::string scene_of_seeks(int count) {
  return scene_with(fmt::format(
      R"("sounds": {{"n": {{"signal": "noise", "duration": 0.01}}}},
      "sources": [{{"name": "a", "queue": [{}]}}], "events": [{}])",
      items(count, R"("n")"),
      items(count, R"({{"at": {0}, "source": "a", "set": {{"offset": {0}}}}})")));
}

std::string scene_of_one_shots(int count) {
  return scene_with(fmt::format(R"("sources": [{}])",
                                items(count, R"({{"start": {0}, "position": [{0}, 0, 1]}})")));
}

std::string scene_of_unnamed_sounds(int count) {
  return scene_with(fmt::format(
      R"("sources": [{}])",
      items(
          count,
          R"({{"start": {0}, "gain": 0.01, "sound": {{"signal": "noise", "duration": 0.01, "seed": {2}}}}})")));
}

std::string scene_of_named_sounds(int count) {
  return scene_with(
      fmt::format(R"("sounds": {{{}}}, "sources": [{}])",
                  items(count, R"("n{2}": {{"signal": "noise", "duration": 0.01, "seed": {2}}})"),
                  items(count, R"({{"start": {0}, "gain": 0.01, "sound": "n{2}"}})")));
}

}  // namespace earshot::bench
