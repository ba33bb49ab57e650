#include "tracks/wraps.h"

#include <fmt/format.h>

#include <cmath>

namespace earshot::tracks {
namespace {

constexpr double kTurnDegrees = 360;
/// Angles that are exactly half a turn apart in decimal may be slightly further apart in binary.
constexpr double kSlackDegrees = 1e-9;

/// Two keys at the same time are a jump, which does not turn either way.
bool goes_past_half_turn(const Key& from, const Key& to) {
  return to.time - from.time >= kSameTime &&
         std::abs(to.value.x - from.value.x) > kTurnDegrees / 2 + kSlackDegrees;
}

}  // namespace

void unwrap(std::span<Key> keys, double longest_step) {
  double turns = 0;
  Key before = keys.front();
  for (Key& key : keys) {
    if (goes_past_half_turn(before, key) && key.time - before.time <= longest_step + kSameTime)
      turns -= std::round((key.value.x - before.value.x) / kTurnDegrees);
    before = key;
    if (turns != 0) key.value.x += turns * kTurnDegrees;
  }
}

std::optional<std::string> long_way_round(std::span<const Key> keys) {
  for (std::size_t i = 1; i < keys.size(); ++i) {
    const double step = std::abs(keys[i].value.x - keys[i - 1].value.x);
    if (!goes_past_half_turn(keys[i - 1], keys[i]) || step >= kTurnDegrees - kSlackDegrees)
      continue;
    return fmt::format(
        R"(from {} s to {} s the angle turns the long way, by {:.6g} degrees; add "wrap": true )"
        R"(for the shorter way, or "wrap": false if this is meant)",
        keys[i - 1].time, keys[i].time, step);
  }
  return std::nullopt;
}

}  // namespace earshot::tracks
