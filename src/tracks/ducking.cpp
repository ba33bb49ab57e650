#include "tracks/ducking.h"

#include <algorithm>
#include <utility>

#include "math/portable.h"
#include "tracks/scaled.h"

namespace earshot::tracks {
namespace {

/// A gain of 0 cannot be reached evenly in dB. A duck to 0 moves towards this level, and is silent
/// at full depth.
constexpr double kSilentDuckDecibels = -80;

/// How far a depth moves in `seconds`, if it takes `whole` seconds to move by 1.
double depth_moved(double seconds, double whole) { return seconds < whole ? seconds / whole : 1; }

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
  for (DuckEnvelope& duck : ducks) {
    gain = scaled(std::move(gain), [envelope = std::move(duck)](double seconds) {
      return envelope.gain_at(seconds);
    });
  }
  return gain;
}

}  // namespace earshot::tracks
