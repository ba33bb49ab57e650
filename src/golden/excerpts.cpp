#include "golden/excerpts.h"

#include <fmt/format.h>

#include <algorithm>

#include "golden/frame_stream.h"
#include "math/portable.h"

namespace earshot::golden {

std::optional<Excerpt> cut_excerpt(const std::filesystem::path& expected,
                                   const std::filesystem::path& actual, const AudioDiff& diff,
                                   const Cancellation& cancellation) {
  constexpr Frame kSecondsBefore = 2;
  constexpr Frame kSeconds = 10;
  if (!diff.is_comparable()) return std::nullopt;
  const int rate = diff.expected.rate;
  Excerpt excerpt{std::max<Frame>(0, (diff.first ? diff.first->frame : 0) - kSecondsBefore * rate)};
  FrameStream a(expected, cancellation, excerpt.first);
  FrameStream b(actual, cancellation, excerpt.first);
  for (Frame i = 0; i < kSeconds * rate && (!a.ended() || !b.ended()); ++i) {
    for (const double sample : a.next()) excerpt.expected.push_back(static_cast<float>(sample));
    for (const double sample : b.next()) excerpt.actual.push_back(static_cast<float>(sample));
  }
  return excerpt;
}

std::optional<SourceDiff> worst_channel_of(const Levels& expected, const Levels& actual,
                                           const AudioDiff& diff) {
  if (!diff.first_level) return std::nullopt;
  const bool has_worst = diff.worst_level && diff.worst_level->difference_db() > 0;
  const int channel = (has_worst ? diff.worst_level : diff.first_level)->channel;
  const auto gains_of = [&](const Levels& levels) {
    std::vector<SourceDiff::Gain> gains;
    for (Frame window = 0; window < levels.windows(); ++window) {
      gains.push_back(
          {levels.start_of(window), portable::decibels_to_gain(levels.at(window, channel))});
    }
    return gains;
  };
  return SourceDiff{fmt::format("channel {}", channel), "", gains_of(expected), gains_of(actual)};
}

}  // namespace earshot::golden
