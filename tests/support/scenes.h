#pragma once

#include <fmt/format.h>

#include <string>

#include "output/scene_renderer.h"
#include "preflight/prepared_scene.h"
#include "support/audio.h"

/// Renders scenes in the test's own process.
namespace earshot::test {

/// `pattern` with each `$` replaced by the next value. JSON has too many braces for fmt's own.
template <class... Values>
std::string splice(std::string pattern, const Values&... values) {
  std::size_t at = 0;
  const auto put = [&](const std::string& value) {
    at = pattern.find('$', at);
    pattern.replace(at, 1, value);
    at += value.size();
  };
  (put(fmt::format("{}", values)), ...);
  return pattern;
}

/// "[x, y, z]", with every digit.
std::string json(const Vec3& vector);

struct Rendering : Audio {
  std::vector<player::TraceRow> trace;

  /// The value of a trace column for the first source that sounds at `frame`.
  [[nodiscard]] double traced(Frame frame, std::string_view column) const;
};

/// Fails the test if the scene has an error.
preflight::PreparedScene load(const std::string& scene);

/// Also fails the test if the mixer has hidden a NaN as silence, or if threads are asked for and
/// none starts. Either would let a comparison pass that has compared nothing.
Rendering render(const std::string& scene, const output::RendererOptions& options = {});

/// Renders `{"output": {"layout": "mono"}, ...members}`, for `frames` frames or to its own end.
Signal render_mono(const std::string& members, std::optional<Frame> frames = {});

/// All errors and warnings, as `earshot check` prints them for a file named s.json.
std::string diagnose(const std::string& scene);

bool contains(std::string_view text, std::string_view part);

}  // namespace earshot::test

/// Checks that a text has a part, and shows both if it does not.
#define CHECK_CONTAINS(text, part)                                               \
  do {                                                                           \
    const std::string whole_text(text);                                          \
    const std::string wanted_part(part);                                         \
    CHECK_MESSAGE(earshot::test::contains(whole_text, wanted_part), wanted_part, \
                  " is not in: ", whole_text);                                   \
  } while (false)
