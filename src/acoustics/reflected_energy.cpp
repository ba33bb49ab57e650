#include "acoustics/reflected_energy.h"

#include <algorithm>
#include <numbers>

#include "math/portable.h"

namespace earshot::acoustics {
namespace {

/// A direction, as the walls that it meets on each axis over a unit of length.
struct Ray {
  Vec3 bounces;
  double share;  ///< of the sphere
};

/// One octant stands for all. Rays that graze walls outlast the others, so they lie densest there.
std::vector<Ray> rays_in(const Vec3& size) {
  constexpr int kSide = 20;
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
    const double level = std::sqrt(1 - up * up);
    for (int step = 0; step < kSide; ++step) {
      const auto [sin, cos] = portable::sincos_turns(nodes[step] / 4);
      rays.push_back({{level * cos / size.x, up / size.y, level * sin / size.z},
                      widths[ring] * widths[step] / (total * total)});
    }
  }
  return rays;
}

/// What a ray keeps of its energy as it bounces between two walls, from either side alike.
class WallPair {
 public:
  WallPair(double kept_by_one, double kept_by_other)
      : both_(kept_by_one * kept_by_other), kept_{1, (kept_by_one + kept_by_other) / 2} {
    while (std::ssize(kept_) < kTabled && kept_.back() > kNothing)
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

  double both_;
  std::vector<double> kept_;
};

using Walls = std::array<WallPair, 3>;

/// Each bounce also keeps `share` alone.
Walls walls_of(const Room& room, int octave, double share) {
  const auto pair = [&](int axis) {
    return WallPair(share * (1 - room.absorption[2 * axis][octave]),
                    share * (1 - room.absorption[2 * axis + 1][octave]));
  };
  return {pair(0), pair(1), pair(2)};
}

struct Kept {
  double early = 0;
  double late = 0;
};

/// From a random start, a ray that goes 2.3 boxes along an axis bounces twice or, at odds of 0.3,
/// three times.
Kept mean_kept(const std::vector<Ray>& rays, double length, const Walls& walls, int order) {
  Kept mean;
  for (const Ray& ray : rays) {
    std::array<std::array<double, 2>, 3> kept{};
    std::int64_t fewest = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double boxes = std::min(ray.bounces.*kAxes[axis] * length, 1e15);
      const auto whole = static_cast<std::int64_t>(boxes);
      const double odds = boxes - static_cast<double>(whole);
      kept[axis] = {(1 - odds) * walls[axis].kept_after(whole),
                    odds * walls[axis].kept_after(whole + 1)};
      fewest += whole;
    }
    const auto& [x, y, z] = kept;
    const double one_more = x[0] * y[1] + x[1] * y[0];
    const std::array by_extra_bounces{x[0] * y[0] * z[0], one_more * z[0] + x[0] * y[0] * z[1],
                                      x[1] * y[1] * z[0] + one_more * z[1], x[1] * y[1] * z[1]};
    for (int extra = fewest == 0 ? 1 : 0; extra < 4; ++extra)
      (fewest + extra > order ? mean.late : mean.early) += ray.share * by_extra_bounces[extra];
  }
  return mean;
}

/// Of each wall across an axis.
Vec3 wall_areas(const Vec3& size) { return {size.y * size.z, size.x * size.z, size.x * size.y}; }

double mean_free_path(const Vec3& size) { return 2 / (1 / size.x + 1 / size.y + 1 / size.z); }

double mean_absorption(const Room& room, int octave) {
  const Vec3 areas = wall_areas(room.size());
  double absorbing = 0;
  for (int wall = 0; wall < Room::kWalls; ++wall)
    absorbing += areas.*kAxes[wall / 2] * room.absorption[wall][octave];
  return std::min(1.0, absorbing / (2 * (areas.x + areas.y + areas.z)));
}

/// A ray that has been scattered decays as Eyring's diffuse field does, though never to more than
/// it would have kept.
class RayModel {
 public:
  RayModel(const Room& room, const std::vector<Ray>& rays, int octave)
      : room_(&room),
        rays_(&rays),
        mean_kept_(1 - mean_absorption(room, octave)),
        specular_(walls_of(room, octave, 1)),
        unscattered_(walls_of(room, octave, 1 - room.scattering)) {}

  /// `scattered` is the share of the rays that are late, and have been scattered.
  [[nodiscard]] Kept at(double length, double scattered) const {
    Kept kept = mean_kept(*rays_, length, specular_, room_->order);
    if (room_->scattering == 0) return kept;
    const double straight = mean_kept(*rays_, length, unscattered_, room_->order).late;
    const double eyring = portable::pow(mean_kept_, length / mean_free_path(room_->size()));
    kept.late = std::min(kept.late, straight + scattered * eyring);
    return kept;
  }

 private:
  const Room* room_;
  const std::vector<Ray>* rays_;
  double mean_kept_;
  Walls specular_;
  Walls unscattered_;
};

}  // namespace

ReflectedEnergy::ReflectedEnergy(const Room& room, double longest) {
  constexpr double kNegligible = 1e-14;
  const Vec3 size = room.size();
  const std::vector<Ray> rays = rays_in(size);
  const bool is_uniform = std::ranges::all_of(room.absorption, is_flat);
  std::vector<RayModel> models;
  models.reserve(kOctaves);
  for (int octave = 0; octave < (is_uniform ? 1 : kOctaves); ++octave)
    models.emplace_back(room, rays, octave);
  const Walls lossless = walls_of({}, 0, 1);
  const Walls unscattered = walls_of({}, 0, 1 - room.scattering);
  // Images lie one to a box, so a shell's count makes up for its distance.
  const double images = 4 * std::numbers::pi / (size.x * size.y * size.z);
  for (double length = 0;; length += std::max(mean_free_path(size) / 6, length / 10)) {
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
      if (octave < std::ssize(models)) kept = models[octave].at(length, scattered);
      early.back()[octave] = images * kept.early;
      late.back()[octave] = images * kept.late;
      most = std::max(most, kept.early + kept.late);
    }
    if (length >= longest || (length > room.typical_distance() && most < kNegligible)) return;
  }
}

}  // namespace earshot::acoustics
