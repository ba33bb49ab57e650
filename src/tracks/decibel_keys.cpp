#include "tracks/decibel_keys.h"

#include <algorithm>
#include <memory>
#include <numbers>
#include <utility>

#include "acoustics/distance_curve.h"
#include "math/portable.h"

namespace earshot::tracks {
namespace {

/// A gain that follows a level in decibels, within one piece of a track.
class GainOfLevel final : public al::Automation {
 public:
  explicit GainOfLevel(al::Setting level) : level_(std::move(level)) {}

  [[nodiscard]] Motion at(double seconds) const override {
    const Motion level = level_.at(seconds);
    const double gain = acoustics::bounded_gain_of(level.value.x);
    // The gain is 10^(level / 20), and the second member is its derivative per second.
    return {{gain}, {gain * level.rate.x * (std::numbers::ln10 / 20)}};
  }

 private:
  al::Setting level_;
};

al::Setting gain_of_level(al::Setting level) {
  if (!level.automation) return acoustics::bounded_gain_of(level.value.x);
  return al::Setting(std::make_shared<GainOfLevel>(std::move(level)));
}

class GainOfLevels final : public Piecewise {
 public:
  explicit GainOfLevels(Track levels) : levels_(std::move(levels)) {}

  [[nodiscard]] Piece piece_at(double seconds) const override {
    Piece piece = levels_.piece_at(seconds);
    return {gain_of_level(std::move(piece.setting)), piece.end};
  }

 private:
  Track levels_;
};

}  // namespace

std::optional<std::size_t> find_fade_with_silence(std::span<const Key> gains) {
  const auto fade = std::ranges::adjacent_find(gains, [](const Key& from, const Key& to) {
    return (from.value.x == 0) != (to.value.x == 0) && to.time - from.time >= kSameTime;
  });
  if (fade == gains.end()) return std::nullopt;
  return fade - gains.begin();
}

void convert_to_decibels(std::span<Key> gains) {
  constexpr double kSilence = -10'000;  // dB; the least double above 0 is at -6,466 dB
  for (Key& key : gains) key.value.x = std::max(portable::gain_to_decibels(key.value.x), kSilence);
}

Track gain_from_decibels(Track levels) {
  if (levels.is_one_piece()) return Track(gain_of_level(levels.piece_at(0).setting));
  return Track(std::make_shared<GainOfLevels>(std::move(levels)));
}

}  // namespace earshot::tracks
