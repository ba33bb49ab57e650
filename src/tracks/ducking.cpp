#include "tracks/ducking.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "math/portable.h"

namespace earshot::tracks {
namespace {

/// A gain of 0 cannot be reached evenly in dB. A duck to 0 moves towards this level, and is silent
/// at full depth.
constexpr double kSilentDuckDecibels = -80;

/// How far a depth moves in `seconds`, if it takes `whole` seconds to move by 1.
double depth_moved(double seconds, double whole) { return seconds < whole ? seconds / whole : 1; }

using SharedDucks = std::shared_ptr<const std::vector<DuckEnvelope>>;

/// One piece of a track of gain, multiplied by some ducks.
class DuckedPiece final : public al::Automation {
 public:
  DuckedPiece(al::Setting gain, SharedDucks ducks)
      : gain_(std::move(gain)), ducks_(std::move(ducks)) {}

  [[nodiscard]] Motion at(double seconds) const override {
    double gain = gain_.at(seconds).value.x;
    for (const DuckEnvelope& duck : *ducks_) gain *= duck.gain_at(seconds);
    return {{gain}, {}};
  }

 private:
  al::Setting gain_;
  SharedDucks ducks_;
};

/// A duck with no attack or no release jumps inside a piece. The mixer smooths that over one tick,
/// as it does a jump between pieces.
class DuckedTrack final : public Piecewise {
 public:
  DuckedTrack(Track gain, SharedDucks ducks) : gain_(std::move(gain)), ducks_(std::move(ducks)) {}

  [[nodiscard]] Piece piece_at(double seconds) const override {
    const Piece piece = gain_.piece_at(seconds);
    return {al::Setting(std::make_shared<DuckedPiece>(piece.setting, ducks_)), piece.end};
  }

 private:
  Track gain_;
  SharedDucks ducks_;
};

}  // namespace

DuckEnvelope::DuckEnvelope(const DuckShape& shape, std::span<const TimeSpan> spans)
    : shape_(shape),
      decibels_(shape.gain > 0 ? portable::gain_to_decibels(shape.gain) : kSilentDuckDecibels) {
  dips_.reserve(spans.size());
  for (const TimeSpan& span : spans)
    dips_.push_back({span, dips_.empty() ? 0 : depth_at(dips_.back(), span.from)});
}

double DuckEnvelope::depth_at(const Dip& dip, double seconds) const {
  const auto [from, to] = dip.span;
  const double reached =
      std::min(1.0, dip.first_depth + depth_moved(std::min(seconds, to) - from, shape_.attack));
  if (seconds <= to) return reached;
  return std::max(0.0, reached - depth_moved(seconds - to, shape_.release));
}

double DuckEnvelope::gain_at(double seconds) const {
  const auto next =
      std::ranges::upper_bound(dips_, seconds, {}, [](const Dip& dip) { return dip.span.from; });
  const double depth = next == dips_.begin() ? 0 : depth_at(*std::prev(next), seconds);
  if (depth == 0) return 1;
  return depth == 1 ? shape_.gain : portable::decibels_to_gain(depth * decibels_);
}

Track ducked(Track gain, std::vector<DuckEnvelope> ducks) {
  if (ducks.empty()) return gain;
  return Track(std::make_shared<const DuckedTrack>(
      std::move(gain), std::make_shared<const std::vector<DuckEnvelope>>(std::move(ducks))));
}

}  // namespace earshot::tracks
