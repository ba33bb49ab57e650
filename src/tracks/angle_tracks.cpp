#include "tracks/angle_tracks.h"

#include <algorithm>
#include <array>
#include <functional>
#include <numbers>

#include "acoustics/orientation.h"
#include "math/portable.h"
#include "simd/vectorized.h"

namespace earshot::tracks {
namespace {

constexpr double kRadiansPerTurn = 2 * std::numbers::pi;

/// Steady motion round a horizontal circle. A Motion is a value together with its derivative per
/// second.
class Orbit final : public al::Automation {
 public:
  Orbit(const Vec3& center, double radius, double period, double phase)
      : center_(center),
        radius_(radius),
        turns_a_second_(1 / period),
        first_turn_(phase / 360),
        speed_(radius * kRadiansPerTurn / period) {}

  [[nodiscard]] Motion at(double seconds) const override {
    const auto [sin, cos] = portable::sincos_turns(first_turn_ + seconds * turns_a_second_);
    return {center_ + Vec3{-sin, 0, -cos} * radius_, Vec3{-cos, 0, sin} * speed_};
  }

  void at_each(const Series<double>& seconds, int count, MotionSeries& motions) const override {
    simd::vectorized([&] { trace(*this, seconds, count, motions); });
  }

 private:
  EARSHOT_VECTOR_INLINE static void trace(const Orbit& __restrict orbit,
                                          const Series<double>& __restrict seconds, int count,
                                          MotionSeries& __restrict motions) {
    for (int i = 0; i < count; ++i) motions.set(i, orbit.at(seconds[i]));
  }

  Vec3 center_;
  double radius_;
  double turns_a_second_;
  double first_turn_;
  double speed_;
};

/// Computes a vector and its derivative from three numbers, which arrive as the x, y and z of a
/// Motion.
using Formula = std::function<Motion(const Motion& numbers)>;

/// A Formula of three scalar settings, within one piece: an interval in which none of them jumps.
class Combined final : public al::Automation {
 public:
  Combined(std::array<al::Setting, 3> parts, Formula formula)
      : parts_(std::move(parts)), formula_(std::move(formula)) {}

  [[nodiscard]] Motion at(double seconds) const override {
    const Motion a = parts_[0].at(seconds);
    const Motion b = parts_[1].at(seconds);
    const Motion c = parts_[2].at(seconds);
    return formula_({{a.value.x, b.value.x, c.value.x}, {a.rate.x, b.rate.x, c.rate.x}});
  }

 private:
  std::array<al::Setting, 3> parts_;
  Formula formula_;
};

/// A Formula of three scalar tracks. Its pieces end wherever a piece of any of the three does.
class CombinedPieces final : public Piecewise {
 public:
  CombinedPieces(std::array<Track, 3> parts, Formula formula)
      : parts_(std::move(parts)), formula_(std::move(formula)) {}

  [[nodiscard]] Piece piece_at(double seconds) const override {
    Piece piece;
    std::array<al::Setting, 3> settings;
    bool moves = false;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const Piece part = parts_[i].piece_at(seconds);
      settings[i] = part.setting;
      moves = moves || part.setting.automation;
      piece.end = std::min(piece.end, part.end);
    }
    const auto combined = std::make_shared<Combined>(std::move(settings), formula_);
    piece.setting = moves ? al::Setting(combined) : al::Setting(combined->at(seconds).value);
    return piece;
  }

 private:
  std::array<Track, 3> parts_;
  Formula formula_;
};

Track combine(const Track& a, const Track& b, const Track& c, const Formula& formula) {
  const Track track(std::make_shared<CombinedPieces>(std::array{a, b, c}, formula));
  return a.constant() && b.constant() && c.constant() ? Track(track.value_at(0)) : track;
}

/// The Formula for a position and its velocity, from azimuth, elevation and distance.
Motion from_polar(const Motion& numbers) {
  const auto turn = portable::sincos_degrees(numbers.value.x);
  const auto rise = portable::sincos_degrees(numbers.value.y);
  const double distance = numbers.value.z;
  const Vec3 outward{-turn.sin * rise.cos, rise.sin, -turn.cos * rise.cos};
  const Vec3 leftward{-turn.cos * rise.cos, 0, turn.sin * rise.cos};
  const Vec3 upward{turn.sin * rise.sin, rise.cos, turn.cos * rise.sin};
  const Vec3 sweep =
      (leftward * numbers.rate.x + upward * numbers.rate.y) * (kRadiansPerTurn / 360);
  return {outward * distance, outward * numbers.rate.z + sweep * distance};
}

// Only the derivative of a position is ever used, so the two orientation formulas leave it at 0.

Motion at_from_angles(const Motion& angles) {
  return {portable::direction_of(angles.value.x, angles.value.y), {}};
}

Motion up_from_angles(const Motion& angles) {
  return {acoustics::basis_from_angles(angles.value.x, angles.value.y, angles.value.z).up, {}};
}

}  // namespace

Track orbit_track(const Vec3& center, double radius, double period, double phase) {
  return Track(al::Setting(std::make_shared<Orbit>(center, radius, period, phase)));
}

Track polar_track(const Track& azimuth, const Track& elevation, const Track& distance) {
  return combine(azimuth, elevation, distance, from_polar);
}

OrientationTracks orientation_tracks(const Track& yaw, const Track& pitch, const Track& roll) {
  return {combine(yaw, pitch, roll, at_from_angles), combine(yaw, pitch, roll, up_from_angles)};
}

OrientationTracks orientation_tracks(const Track& index, std::vector<Quaternion> rotations) {
  for (Quaternion& rotation : rotations) rotation = rotation.times(1 / rotation.size());
  const auto all = std::make_shared<const std::vector<Quaternion>>(std::move(rotations));
  const auto turned = [&](const Vec3& vector) {
    return combine(index, Track(), Track(), [all, vector](const Motion& numbers) {
      const std::size_t last = all->size() - 1;
      const auto first = std::min(static_cast<std::size_t>(std::max(0.0, numbers.value.x)), last);
      const double share = numbers.value.x - static_cast<double>(first);
      return Motion{slerp((*all)[first], (*all)[std::min(first + 1, last)], share).turn(vector),
                    {}};
    });
  };
  return {turned({0, 0, -1}), turned({0, 1, 0})};
}

}  // namespace earshot::tracks
