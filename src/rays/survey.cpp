#include "rays/survey.h"

#include <algorithm>

#include "rays/tracer.h"

namespace earshot::rays {

acoustics::Decay survey(const acoustics::Room& room, const acoustics::Medium& medium) {
  // The two places lie on a diagonal, Room::typical_distance apart.
  const Vec3 way = normalized(room.size()) * room.typical_distance();
  const Vec3 source = room.min + room.size() * 0.28;
  const Vec3 receiver = source + way;
  const Echogram echogram = std::move(
      trace(*walls_of(room),
            {source, {&receiver, 1}, 0, acoustics::kLongestDecaySeconds * medium.speed, 0}, {})
          .front());
  std::vector<double> lengths;
  std::vector<Octaves> densities;
  // The steps are wide enough for each to hold many rays.
  for (double detour = 0; detour < echogram.start_of(echogram.bins());) {
    const double step = std::max(room.mean_free_path() / 2, detour / 40);
    const Bands energy = echogram.between(detour, detour + step).energy;
    lengths.push_back(room.typical_distance() + detour + step / 2);
    Octaves& density = densities.emplace_back();
    for (int octave = 0; octave < kOctaves; ++octave) density[octave] = energy[octave] / step;
    detour += step;
  }
  lengths.insert(lengths.begin(), 0);
  densities.insert(densities.begin(), Octaves(densities.front()));
  return {room, medium, std::move(lengths), densities};
}

}  // namespace earshot::rays
