#pragma once

#include <algorithm>

#include "player/stems.h"
#include "support/scenes.h"

namespace earshot::test {

inline Signal mix_of(const player::Program& program) {
  Signal all;
  player::perform(program.scene, program.frames, {}, {[&](std::span<const float> block) {
                    all.insert(all.end(), block.begin(), block.end());
                  }});
  return all;
}

/// The largest difference between a mix and the sum of its stems.
inline double stems_error(const player::Program& program) {
  const Signal mix = audible(mix_of(program));
  std::vector<double> sum(mix.size());
  const player::StemMaker stems(program);
  for (int source = 0; source < std::ssize(program.scene.sources); ++source)
    std::ranges::transform(mix_of(stems.solo(source)), sum, sum.begin(), std::plus<>());
  return max_error(mix, 0, std::ssize(mix),
                   [&](double i) { return sum[static_cast<std::size_t>(i)]; });
}

}  // namespace earshot::test
