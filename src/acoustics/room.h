#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "math/octaves.h"
#include "math/vec3.h"

namespace earshot::acoustics {

/// Maps a source to one of its image sources, which are its mirror images in the walls. The map is
/// a series of reflections in axis-aligned planes.
struct Mirror {
  Vec3 flip{1, 1, 1};  ///< -1 for an axis that is mirrored
  Vec3 shift;          ///< added after the flip

  [[nodiscard]] bool is_identity() const { return flip == Vec3{1, 1, 1} && shift == Vec3{}; }

  [[nodiscard]] Vec3 image_of_vector(const Vec3& vector) const {
    return {vector.x * flip.x, vector.y * flip.y, vector.z * flip.z};
  }
  [[nodiscard]] Vec3 image_of_point(const Vec3& point) const {
    return is_identity() ? point : image_of_vector(point) + shift;
  }
};

class Decay;

/// How a room's late reverberation, its tail, is made.
enum class TailMethod {
  shared,  ///< one diffuse noise for all sources, under the room's typical decay
  traced,  ///< a noise for each source, under the energy that its rays bring
};

/// A shoebox room, aligned with the axes. A wall at an infinite coordinate does not exist.
struct Room {
  static constexpr int kWalls = 6;

  Vec3 min;
  Vec3 max;
  /// The fraction of energy that each wall absorbs, per octave. The order is x, y, z, and on each
  /// axis the wall at `min` comes before the wall at `max`.
  std::array<Octaves, kWalls> absorption{};
  int order = 3;           ///< the most reflections that an image source may have
  bool has_tail = true;    ///< whether late reverberation is added for the higher orders
  double scattering = 0;   ///< the fraction of energy that each reflection scatters diffusely
  std::uint64_t seed = 0;  ///< for the noise that the late reverberation is made from
  TailMethod tail_method = TailMethod::shared;
  /// With a traced tail, the decay that rays found between two typical places; see `decay_of`.
  std::shared_ptr<const Decay> traced_decay{};

  /// Open ground: a floor at `height`, with no walls or ceiling.
  static Room ground(double height, const Octaves& its_absorption);

  [[nodiscard]] Vec3 size() const { return max - min; }
  [[nodiscard]] bool is_closed() const { return std::isfinite(length(size())); }

  [[nodiscard]] bool has_traced_tail() const {
    return has_tail && tail_method == TailMethod::traced;
  }

  /// The mean distance between reflections: 4 * volume / surface.
  [[nodiscard]] double mean_free_path() const {
    return 2 / (1 / size().x + 1 / size().y + 1 / size().z);
  }

  /// Close to the mean distance between two random points, for a box of any shape.
  [[nodiscard]] double typical_distance() const { return 0.37 * length(size()); }
};

/// A mirror image of a source, which stands for one specular reflection path.
struct ImageSource {
  Mirror mirror;
  Octaves gains;  ///< the factor on amplitude from all its reflections, per octave
};

/// The image sources for paths of 1 to `room.order` reflections (Allen and Berkley, 1979), leaving
/// out those that the walls absorb completely. With a traced tail, they also lose what the walls
/// scatter.
std::vector<ImageSource> image_sources(const Room& room);

}  // namespace earshot::acoustics
