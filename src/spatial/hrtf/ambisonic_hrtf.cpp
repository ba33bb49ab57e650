#include "spatial/hrtf/ambisonic_hrtf.h"

#include "spatial/hrtf/magnitude_fit.h"

namespace earshot::spatial {

AmbisonicHrtf::AmbisonicHrtf(std::shared_ptr<const HrirSet> measured, int rate)
    : Hrtf(Binaural::ambisonic, std::move(measured)),
      rate_(rate),
      frames_(static_cast<int>(kDecoderSeconds * rate)) {}

std::span<const EarResponses> AmbisonicHrtf::decoder(int order) const {
  std::vector<EarResponses>& decoder = decoders_[order - 1];
  std::call_once(designed_[order - 1], [&] {
    dsp::SincBank sinc;
    const double gain = set().overall_gain();
    for (const auto& [left, right] : fit_decoder(set(), order)) {
      // A number that no other order or channel has. It is both the `rank` and the `index` of the
      // responses.
      const int index = order * field_channels(kMaxFieldOrder) + static_cast<int>(decoder.size());
      decoder.push_back({{response_at_rate({left}, set().rate, rate_, gain, frames_, sinc),
                          response_at_rate({right}, set().rate, rate_, gain, frames_, sinc)},
                         static_cast<std::uint64_t>(index),
                         index});
    }
  });
  return decoder;
}

void AmbisonicHrtf::design_part(int part, int parts) const {
  // Asking for a decoder designs it.
  for (int order = 1 + part; order <= kMaxFieldOrder; order += parts)
    static_cast<void>(decoder(order));
}

double AmbisonicHrtf::most_lag_seconds() const {
  // The decoder puts the responses' mean onset at kDecoderLatencySeconds. The latest onset is taken
  // to follow by half the range of the onsets, which are in frames.
  const auto [earliest, latest] = set().onsets();
  return kDecoderLatencySeconds + (latest - earliest) / 2 / set().rate;
}

}  // namespace earshot::spatial
