#include "acoustics/reflected_energy.h"

#include <algorithm>
#include <numbers>

#include "math/portable.h"

// There are far too many image sources to list, so their energy is integrated over directions. In a
// box, the direction and length of a path decide how often it meets each pair of walls, and so how
// much energy it keeps.

namespace earshot::acoustics {
namespace {

/// One direction of the integration over the sphere.
struct Ray {
  Vec3 bounces;  ///< reflections per unit of path length, on each axis
  double share;  ///< the fraction of the sphere that the ray stands for
};

/// Rays that cover one octant, which by symmetry stands for all eight. Rays that graze a wall lose
/// energy most slowly and dominate the late decay, so smoothstep, applied twice, crowds the rays
/// towards the octant's edges.
std::vector<Ray> rays_in(const Vec3& size) {
  constexpr int kSide = 20;
  // Steps from 0 to 1, for both height and azimuth. A step's width is proportional to the slope of
  // the smoothsteps there.
  std::array<double, kSide> nodes{};
  std::array<double, kSide> widths{};
  double total = 0;
  for (int i = 0; i < kSide; ++i) {
    nodes[i] = (i + 0.5) / kSide;
    widths[i] = 1;
    for (int pass = 0; pass < 2; ++pass) {
      widths[i] *= nodes[i] * (1 - nodes[i]);
      nodes[i] *= nodes[i] * (3 - 2 * nodes[i]);
    }
    total += widths[i];
  }
  std::vector<Ray> rays;
  for (int ring = 0; ring < kSide; ++ring) {
    const double up = nodes[ring];
    const double horizontal = std::sqrt(1 - up * up);
    for (int step = 0; step < kSide; ++step) {
      const auto [sin, cos] = portable::sincos_turns(nodes[step] / 4);
      rays.push_back({{horizontal * cos / size.x, up / size.y, horizontal * sin / size.z},
                      widths[ring] * widths[step] / (total * total)});
    }
  }
  return rays;
}

/// The fraction of its energy that a ray keeps after bouncing between two opposite walls, averaged
/// over which wall it meets first.
class WallPair {
 public:
  WallPair(double kept_by_one, double kept_by_other)
      : both_(kept_by_one * kept_by_other), kept_{1, (kept_by_one + kept_by_other) / 2} {
    while (std::ssize(kept_) < kTabled && kept_.back() > kNothing)
      // Two more bounces meet each wall once.
      kept_.push_back(kept_.end()[-2] * both_);
  }

  [[nodiscard]] double kept_after(std::int64_t bounces) const {
    if (bounces < std::ssize(kept_)) return kept_[bounces];
    if (kept_.back() <= kNothing) return 0;
    return portable::pow(both_, static_cast<double>(bounces >> 1)) * kept_[bounces & 1];
  }

 private:
  static constexpr int kTabled = 4096;
  static constexpr double kNothing = 1e-20;

  double both_;               ///< the fraction kept after one bounce off each wall
  std::vector<double> kept_;  ///< by number of bounces
};

using Walls = std::array<WallPair, 3>;

/// The room's three pairs of walls in one octave. Each bounce multiplies the energy by `factor`, on
/// top of the wall's absorption.
Walls walls_of(const Room& room, int octave, double factor) {
  const auto pair = [&](int axis) {
    return WallPair(factor * (1 - room.absorption[2 * axis][octave]),
                    factor * (1 - room.absorption[2 * axis + 1][octave]));
  };
  return {pair(0), pair(1), pair(2)};
}

/// Fractions of the emitted energy, on paths of up to Room::order reflections (`early`) and on
/// paths of more (`late`).
struct Kept {
  double early = 0;
  double late = 0;
};

/// The energy left after a path of `length`, averaged over directions and starting points. From a
/// random start, a ray that travels 2.3 room lengths along an axis bounces twice on that axis or,
/// with probability 0.3, three times.
Kept mean_kept(const std::vector<Ray>& rays, double length, const Walls& walls, int order) {
  Kept mean;
  for (const Ray& ray : rays) {
    std::array<std::array<double, 2>, 3> kept{};
    std::int64_t fewest = 0;
    for (int axis = 0; axis < 3; ++axis) {
      // The room lengths that the ray crosses on this axis, limited so that an integer holds them.
      const double boxes = std::min(ray.bounces.*kAxes[axis] * length, 1e15);
      const auto whole = static_cast<std::int64_t>(boxes);
      const double probability = boxes - static_cast<double>(whole);
      kept[axis] = {(1 - probability) * walls[axis].kept_after(whole),
                    probability * walls[axis].kept_after(whole + 1)};
      fewest += whole;
    }
    // On each axis, index 0 is the smaller number of bounces and index 1 is one more. Group the
    // eight combinations by how many bounces they have beyond `fewest`.
    const auto& [x, y, z] = kept;
    const double one_more = x[0] * y[1] + x[1] * y[0];
    const std::array by_extra_bounces{x[0] * y[0] * z[0], one_more * z[0] + x[0] * y[0] * z[1],
                                      x[1] * y[1] * z[0] + one_more * z[1], x[1] * y[1] * z[1]};
    // A path with no bounce at all is the direct sound, and is left out.
    for (int extra = fewest == 0 ? 1 : 0; extra < 4; ++extra)
      (fewest + extra > order ? mean.late : mean.early) += ray.share * by_extra_bounces[extra];
  }
  return mean;
}

/// For each axis, the area of one wall perpendicular to it.
Vec3 wall_areas(const Vec3& size) { return {size.y * size.z, size.x * size.z, size.x * size.y}; }

/// The absorption coefficient of the walls, weighted by their areas.
double mean_absorption(const Room& room, int octave) {
  const Vec3 areas = wall_areas(room.size());
  double absorbing = 0;
  for (int wall = 0; wall < Room::kWalls; ++wall)
    absorbing += areas.*kAxes[wall / 2] * room.absorption[wall][octave];
  return std::min(1.0, absorbing / (2 * (areas.x + areas.y + areas.z)));
}

/// The energy left in one octave, with scattering. Specular rays are followed exactly. Scattered
/// rays decay as a diffuse field does by Eyring's formula. Scattering never makes the late energy
/// greater than it would be with specular walls.
class RayModel {
 public:
  RayModel(const Room& room, const std::vector<Ray>& rays, int octave)
      : room_(&room),
        rays_(&rays),
        kept_per_bounce_(1 - mean_absorption(room, octave)),
        specular_(walls_of(room, octave, 1)),
        unscattered_(walls_of(room, octave, 1 - room.scattering)) {}

  /// `scattered` is the fraction of the rays that, at this length, have bounced more than
  /// Room::order times and have been scattered at least once.
  [[nodiscard]] Kept at(double length, double scattered) const {
    Kept kept = mean_kept(*rays_, length, specular_, room_->order);
    if (room_->scattering == 0) return kept;
    const double never_scattered = mean_kept(*rays_, length, unscattered_, room_->order).late;
    const double eyring = portable::pow(kept_per_bounce_, length / room_->mean_free_path());
    kept.late = std::min(kept.late, never_scattered + scattered * eyring);
    return kept;
  }

 private:
  const Room* room_;
  const std::vector<Ray>* rays_;
  double kept_per_bounce_;  ///< the fraction of energy that the walls reflect on average
  Walls specular_;
  Walls unscattered_;  ///< as `specular_`, but the energy that is scattered counts as lost
};

}  // namespace

ReflectedEnergy::ReflectedEnergy(const Room& room, double longest) {
  constexpr double kNegligible = 1e-14;
  const Vec3 size = room.size();
  const std::vector<Ray> rays = rays_in(size);
  // If no wall's absorption depends on frequency, one model serves all the octaves.
  const bool is_uniform = std::ranges::all_of(room.absorption, is_flat);
  std::vector<RayModel> models;
  models.reserve(kOctaves);
  for (int octave = 0; octave < (is_uniform ? 1 : kOctaves); ++octave)
    models.emplace_back(room, rays, octave);
  // Walls that absorb nothing, without and with the loss to scattering. The difference between what
  // the two keep is the fraction of rays that have been scattered.
  const Walls lossless = walls_of({}, 0, 1);
  const Walls unscattered = walls_of({}, 0, 1 - room.scattering);
  // There is one image source per room volume. The number in a spherical shell grows as r^2, which
  // cancels the 1/r^2 of each one's energy.
  const double images = 4 * std::numbers::pi / (size.x * size.y * size.z);
  for (double length = 0;; length += std::max(room.mean_free_path() / 6, length / 10)) {
    const double scattered = room.scattering == 0
                                 ? 0
                                 : mean_kept(rays, length, lossless, room.order).late -
                                       mean_kept(rays, length, unscattered, room.order).late;
    lengths.push_back(length);
    early.emplace_back();
    late.emplace_back();
    Kept kept;
    double most = 0;
    for (int octave = 0; octave < kOctaves; ++octave) {
      // With only one model, the later octaves reuse its result.
      if (octave < std::ssize(models)) kept = models[octave].at(length, scattered);
      early.back()[octave] = images * kept.early;
      late.back()[octave] = images * kept.late;
      most = std::max(most, kept.early + kept.late);
    }
    if (length >= longest || (length > room.typical_distance() && most < kNegligible)) return;
  }
}

}  // namespace earshot::acoustics
