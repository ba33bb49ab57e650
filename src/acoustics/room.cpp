#include "acoustics/room.h"

#include <cstdlib>
#include <limits>

namespace earshot::acoustics {
namespace {

/// Mirrors `image` until it lies `cells` rooms away along `axis`, applying each wall's absorption.
/// Returns false if that needs a wall which the room does not have.
bool mirror_along(const Room& room, int axis, int cells, ImageSource& image) {
  double& flip = image.mirror.flip.*kAxes[axis];
  double& shift = image.mirror.shift.*kAxes[axis];
  const double specular = room.has_traced_tail() ? 1 - room.scattering : 1;
  // The two walls alternate, ending with the wall behind which the image lies.
  for (int remaining = std::abs(cells); remaining > 0; --remaining) {
    const bool at_max = (remaining % 2 == 1) == (cells > 0);
    const double wall = (at_max ? room.max : room.min).*kAxes[axis];
    if (!std::isfinite(wall)) return false;
    flip = -flip;
    shift = 2 * wall - shift;
    for (int octave = 0; octave < kOctaves; ++octave)
      image.gains[octave] *=
          std::sqrt((1 - room.absorption[2 * axis + (at_max ? 1 : 0)][octave]) * specular);
  }
  return true;
}

}  // namespace

Room Room::ground(double height, const Octaves& its_absorption) {
  constexpr double kFar = std::numeric_limits<double>::infinity();
  Room room{
      .min = {-kFar, height, -kFar}, .max = {kFar, kFar, kFar}, .order = 1, .has_tail = false};
  room.absorption.fill(its_absorption);
  return room;
}

std::vector<ImageSource> image_sources(const Room& room) {
  std::vector<ImageSource> images;
  // The mirrored rooms form a grid, and an image lies x, y and z rooms away from the source. Its
  // path has |x| + |y| + |z| reflections.
  for (int x = -room.order; x <= room.order; ++x) {
    const int most_y = room.order - std::abs(x);
    for (int y = -most_y; y <= most_y; ++y) {
      const int most_z = most_y - std::abs(y);
      for (int z = -most_z; z <= most_z; ++z) {
        ImageSource image{{}, in_all_octaves(1)};
        const bool exists = mirror_along(room, 0, x, image) && mirror_along(room, 1, y, image) &&
                            mirror_along(room, 2, z, image);
        const bool is_direct = x == 0 && y == 0 && z == 0;
        if (exists && !is_direct && image.gains != Octaves{}) images.push_back(image);
      }
    }
  }
  return images;
}

}  // namespace earshot::acoustics
