#pragma once

#include <algorithm>

#include "scene/part.h"
#include "support/scenes.h"

namespace earshot::test {

inline Signal mix_of(const preflight::PreparedScene& program) {
  Signal all;
  output::render_blocks(program, {}, [&](std::span<const float> block) {
    all.insert(all.end(), block.begin(), block.end());
  });
  return all;
}

/// The largest difference between a mix and the sum of its stems.
inline double stems_error(const preflight::PreparedScene& program) {
  const Signal mix = audible(mix_of(program));
  std::vector<double> sum(mix.size());
  const scene::PartMaker stems(program.scene);
  for (int source = 0; source < std::ssize(program.scene.sources); ++source)
    std::ranges::transform(mix_of({stems.part({&source, 1}), program.frames}), sum, sum.begin(),
                           std::plus<>());
  return max_error(mix, 0, std::ssize(mix),
                   [&](double i) { return sum[static_cast<std::size_t>(i)]; });
}

}  // namespace earshot::test
