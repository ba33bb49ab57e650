// A track's value jumps where it changes at once: between two keys at one time, at a step, or at
// the end of a loop. The jumps divide the track into pieces. Keys with no jump become a single
// KeyCurve. Others become JumpingKeys, which makes each piece when it is asked for.

#include "tracks/key_track.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "simd/vectorized.h"
#include "tracks/spline.h"

namespace earshot::tracks {
namespace {

/// A track's keys, shared by all its pieces.
struct Keys {
  std::vector<Key> keys;
  std::vector<Vec3> slopes;  ///< the derivative at each key; empty unless it is a spline
};

/// The index of the last key at or before `time`, or of the first if there is none.
std::size_t key_before(std::span<const Key> keys, double time) {
  // Most long tracks are evenly sampled, and then this guess saves the search.
  const double share = (time - keys.front().time) / (keys.back().time - keys.front().time);
  if (share >= 0 && share < 1) {
    const auto guess = static_cast<std::size_t>(share * static_cast<double>(keys.size() - 1));
    if (guess + 1 < keys.size() && keys[guess].time <= time && time < keys[guess + 1].time)
      return guess;
  }
  const auto after = std::ranges::upper_bound(keys, time, {}, &Key::time);
  return after == keys.begin() ? 0 : after - keys.begin() - 1;
}

/// Interpolates a run of keys that has no jumps, so their times strictly increase.
class KeyCurve final : public al::Automation {
 public:
  /// Uses the keys [first, end), delayed by `shift` seconds. If `closed`, they repeat.
  KeyCurve(std::shared_ptr<const Keys> all, std::size_t first, std::size_t end, double shift,
           bool closed)
      : all_(std::move(all)),
        keys_(std::span(all_->keys).subspan(first, end - first)),
        slopes_(all_->slopes.empty() ? nullptr : &all_->slopes[first]),
        shift_(shift),
        closed_(closed) {}

  [[nodiscard]] Motion at(double seconds) const override {
    const double begin = keys_.front().time;
    double time = seconds - shift_;
    if (time < begin) return {keys_.front().value, {}};
    if (closed_) time = begin + std::fmod(time - begin, keys_.back().time - begin);
    const std::size_t index = key_before(keys_, time);
    if (index + 1 == keys_.size()) return {keys_.back().value, {}};
    const Key& from = keys_[index];
    const Key& to = keys_[index + 1];
    if (slopes_ != nullptr) return hermite(from, slopes_[index], to, slopes_[index + 1], time);
    const Vec3 rate = (to.value - from.value) / (to.time - from.time);
    return {from.value + rate * (time - from.time), rate};
  }

  /// The times usually lie on one straight line between two keys, which is then found only once.
  void at_each(const Series<double>& seconds, int count, MotionSeries& motions) const override {
    if (slopes_ == nullptr && !closed_) {
      const std::size_t index = key_before(keys_, seconds[0] - shift_);
      if (index + 1 < keys_.size() && simd::vectorized([&] {
            return follow_line(keys_[index], keys_[index + 1], shift_, seconds, count, motions);
          }))
        return;
    }
    Automation::at_each(seconds, count, motions);
  }

 private:
  /// Returns whether all the times lie between the two keys. If not, the motions are wrong.
  EARSHOT_VECTOR_INLINE static bool follow_line(Key from, Key to, double shift,
                                                const Series<double>& __restrict seconds, int count,
                                                MotionSeries& __restrict motions) {
    const Vec3 rate = (to.value - from.value) / (to.time - from.time);
    std::int64_t outside = 0;
    for (int i = 0; i < count; ++i) {
      const double time = seconds[i] - shift;
      outside += (time >= from.time ? 0 : 1) + (time < to.time ? 0 : 1);
      motions.set(i, {from.value + rate * (time - from.time), rate});
    }
    return outside == 0;
  }

  std::shared_ptr<const Keys> all_;
  std::span<const Key> keys_;
  const Vec3* slopes_;
  double shift_;
  bool closed_;
};

/// A track whose value jumps, between keys or at the end of each loop, and so has several pieces.
class JumpingKeys final : public Piecewise {
 public:
  /// `starts` has the index of the first key of each piece. With `steps`, each piece is constant.
  /// `period` is the loop's length in seconds, or 0 for no loop.
  JumpingKeys(std::shared_ptr<const Keys> all, std::vector<std::size_t> starts, bool steps,
              double period)
      : all_(std::move(all)), starts_(std::move(starts)), steps_(steps), period_(period) {}

  [[nodiscard]] Piece piece_at(double seconds) const override {
    const std::vector<Key>& keys = all_->keys;
    const double elapsed = std::max(0.0, seconds - keys.front().time);
    const double shift = period_ > 0 ? std::floor(elapsed / period_) * period_ : 0;
    const auto next = std::ranges::upper_bound(starts_, key_before(keys, seconds - shift));
    const std::size_t first = *std::prev(next);
    const std::size_t end = next == starts_.end() ? keys.size() : *next;

    Piece piece{keys[first].value};
    if (!steps_ && end - first > 1) {
      piece.setting =
          al::Setting(std::make_shared<KeyCurve>(all_, first, end, shift, /*closed=*/false));
    }
    if (end < keys.size()) {
      piece.end = keys[end].time + shift;
    } else if (period_ > 0) {
      piece.end = keys.back().time + shift;
    }
    return piece;
  }

 private:
  std::shared_ptr<const Keys> all_;
  std::vector<std::size_t> starts_;
  bool steps_;
  double period_;
};

/// The index of the first key of each piece. With `steps`, the value jumps wherever it changes, and
/// otherwise only between simultaneous keys.
std::vector<std::size_t> piece_starts(const std::vector<Key>& keys, bool steps) {
  std::vector<std::size_t> starts{0};
  for (std::size_t i = 1; i < keys.size(); ++i) {
    if (steps ? keys[i].value != keys[i - 1].value : keys[i].time - keys[i - 1].time < kSameTime) {
      starts.push_back(i);
    }
  }
  return starts;
}

}  // namespace

Track key_track(std::vector<Key> keys, KeyInterpolation interpolation, bool loop) {
  // A row that a logger wrote twice is not a jump.
  const auto repeats = std::unique(keys.begin(), keys.end(), [](const Key& a, const Key& b) {
    return b.time - a.time < kSameTime && a.value == b.value;
  });
  keys.erase(repeats, keys.end());
  if (keys.size() == 1) return Track(keys.front().value);

  const bool steps = interpolation == KeyInterpolation::step;
  const double span = keys.back().time - keys.front().time;
  const double period = loop && span >= kSameTime ? span : 0;
  std::vector<std::size_t> starts = piece_starts(keys, steps);
  const bool smooth = !steps && starts.size() == 1;
  // A loop that ends where it began has no jump at its seam.
  const bool closed = smooth && period > 0 && is_same_place(keys.front().value, keys.back().value);

  auto all = std::make_shared<Keys>(Keys{std::move(keys)});
  const std::size_t count = all->keys.size();
  // Only a spline needs slopes. Each piece is a spline of its own.
  for (std::size_t i = 0; interpolation == KeyInterpolation::spline && i < starts.size(); ++i) {
    const std::size_t end = i + 1 < starts.size() ? starts[i + 1] : count;
    const auto slopes =
        spline_slopes(std::span(all->keys).subspan(starts[i], end - starts[i]), closed);
    all->slopes.insert(all->slopes.end(), slopes.begin(), slopes.end());
  }
  if (smooth && (closed || period == 0)) {
    return Track(al::Setting(std::make_shared<KeyCurve>(all, 0, count, 0, closed)));
  }
  return Track(std::make_shared<JumpingKeys>(all, std::move(starts), steps, period));
}

}  // namespace earshot::tracks
