#include "audiofile/loop_tags.h"

#include <cmath>

#include "text/words.h"

namespace earshot::audiofile {
namespace {

/// The seconds in a time such as "1:02.5" or "0:01:02.5".
std::optional<double> clock_seconds(std::string_view time) {
  const std::size_t colon = time.rfind(':');
  const auto last =
      text::parse_number(colon == std::string_view::npos ? time : time.substr(colon + 1));
  if (!last || *last < 0) return std::nullopt;
  if (colon == std::string_view::npos) return last;
  // All that comes before the last colon is read in the same way, but counts minutes.
  const auto minutes = colon == 0 ? 0 : clock_seconds(time.substr(0, colon));
  return minutes ? std::optional(60 * *minutes + *last) : std::nullopt;
}

}  // namespace

void apply_loop_tags(const LoopTags& tags, int rate, Labels& labels) {
  constexpr double kMostFrames = 1e15;
  constexpr std::size_t kLongestTime = 64;  // characters; it bounds the recursion of clock_seconds
  // A tag's value in frames; empty if the tag is absent or unusable. A tag that is unusable, or
  // that has a fraction of a frame, is also noted in `labels`.
  const auto frames = [&](const std::string& tag) -> std::optional<Frame> {
    if (tag.empty()) return std::nullopt;
    const std::string_view value = std::string_view(tag).substr(tag.find('=') + 1);
    const bool is_time = value.find(':') != std::string_view::npos && value.size() <= kLongestTime;
    const auto number = is_time ? clock_seconds(value) : text::parse_number(value);
    const bool is_usable = number && *number >= 0 && *number * (is_time ? rate : 1) <= kMostFrames;
    if (!is_usable || (!is_time && *number != std::floor(*number))) labels.unclear_loop_tag = tag;
    if (!is_usable) return std::nullopt;
    if (is_time) return std::llround(*number * rate);
    if (!tags.counting_rate) return static_cast<Frame>(*number);
    return std::llround(std::floor(*number) * rate / *tags.counting_rate);
  };
  const auto begin = frames(tags.start);
  const Frame length = frames(tags.length).value_or(0);
  const Frame end = length > 0 ? begin.value_or(0) + length : frames(tags.end).value_or(0);
  if (begin || end > 0) labels.loop = Loop{begin.value_or(0), end > 0 ? end : kNever};
}

}  // namespace earshot::audiofile
