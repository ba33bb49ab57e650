#include "output/normalization.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "dsp/quantize.h"
#include "errors/errors.h"
#include "math/portable.h"

namespace earshot::output {

void measure_whole_mix(const preflight::PreparedScene& prepared, RendererOptions options,
                       std::string_view option, ProgressMeter& meter,
                       const BlockReceiver& measure) {
  options.selection = {};
  const bool wants_all = options.components == propagation::Components{};
  options.components = {};
  // A render of only some components has no limiter, so its gain suits the whole mix only if the
  // limiter never acts on that mix. Rendering the mix without the limiter shows whether it would.
  std::optional<preflight::PreparedScene> unlimited;
  if (!wants_all && prepared.scene.output.device.limiter)
    unlimited.emplace(prepared).scene.output.device.limiter = false;
  float peak = 0;
  render_blocks(unlimited ? *unlimited : prepared, options, [&](std::span<const float> block) {
    if (unlimited) peak = std::max(peak, dsp::peak_of(block));
    measure(block);
    meter.add(static_cast<double>(block.size()));
  });
  if (peak > 1) {
    throw InputError(fmt::format(
        "the limiter holds the whole mix down from {:+.1f} dBFS, but does not act on a part, so no "
        "gain of {} suits both; add --set output.limiter=false",
        portable::gain_to_decibels(peak), option));
  }
}

double normalizing_gain(const preflight::PreparedScene& prepared, const RendererOptions& options,
                        double peak_db, ProgressMeter& meter) {
  float peak = 0;
  measure_whole_mix(prepared, options, "--normalize", meter, [&](std::span<const float> block) {
    peak = std::max(peak, dsp::peak_of(block));
  });
  return peak > 0 ? portable::decibels_to_gain(peak_db) / peak : 1;
}

void scale(std::span<const float> samples, double gain, std::span<float> scaled) {
  std::ranges::transform(samples, scaled.begin(), [gain](float sample) {
    // al::kAny is the largest float.
    return static_cast<float>(std::clamp(sample * gain, -al::kAny, al::kAny));
  });
}

std::span<const float> BlockScaler::scaled(std::span<const float> block) {
  if (gain_ == 1) return block;
  scaled_.resize(block.size());
  scale(block, gain_, scaled_);
  return scaled_;
}

}  // namespace earshot::output
