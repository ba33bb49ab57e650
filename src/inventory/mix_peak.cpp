#include "inventory/mix_peak.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <vector>

#include "output/scene_renderer.h"
#include "simd/vectorized.h"

namespace earshot::inventory {

MixPeak find_mix_peak(const preflight::PreparedScene& prepared, const mixer::Execution& execution) {
  constexpr Frame kBlock = 8192;
  preflight::PreparedScene unlimited = prepared;
  unlimited.scene.output.device.limiter = false;
  output::SceneRenderer renderer(unlimited, {execution});
  const int channels = prepared.channels();
  std::vector<float> block(kBlock * channels);
  MixPeak found;
  for (Frame end = prepared.frames; renderer.clock() < end;) {
    const Frame from = renderer.clock();
    const auto samples = std::span(block).first(std::min(kBlock, end - from) * channels);
    renderer.render(samples);
    found.peak = std::max<double>(found.peak, peak_of(samples));
    if (found.peak <= 1 || found.first_over) continue;
    const auto over = std::ranges::find_if(samples, [](float each) { return std::abs(each) > 1; });
    found.first_over = from + (over - samples.begin()) / channels;
    end = std::min(end, *found.first_over + prepared.rate());
  }
  return found;
}

float peak_of(std::span<const float> samples) {
  // Without their signs, floats are in the same order as their bits. Compilers turn the maximum of
  // integers into vector code, but not that of floats.
  return std::bit_cast<float>(simd::vectorized([samples] {
    std::int32_t most = 0;
    for (const float sample : samples)
      most = greater(most, std::bit_cast<std::int32_t>(sample) & 0x7FFFFFFF);
    return most;
  }));
}

}  // namespace earshot::inventory
