#pragma once

#include <span>
#include <string>
#include <vector>

#include "sound/position.h"
#include "sound/resampler.h"
#include "spatial/panner.h"

namespace earshot::live {

/// Changes a stream's channels, and its rate by the mixer's sinc. What needs no change is
/// untouched. `convert` does not allocate.
class Converter {
 public:
  /// The most frames that one call of `convert` takes.
  static constexpr int kMaxFrames = 1024;

  struct Side {
    int rate;
    int channels;
  };

  Converter(Side from, Side to, spatial::Routes routes);
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;

  /// The frames that are complete once these have come. Valid until the next call.
  std::span<const float> convert(std::span<const float> interleaved);

  /// Takes other channels from the next frame on, with no gap in what is being resampled.
  void reroute(int input_channels, spatial::Routes routes);

  [[nodiscard]] int input_channels() const { return from_.channels; }

  /// Such as "44100 Hz to 48000 Hz"; empty if channels at most change places.
  [[nodiscard]] std::string description() const;

 private:
  /// Writes frame `f` of output channel `c` to `out[c * channel_stride + f * frame_stride]`.
  void route(std::span<const float> interleaved, float* out, Frame channel_stride,
             Frame frame_stride) const;
  std::span<const float> resample();

  Side from_;
  Side to_;
  spatial::Routes routes_;
  bool changes_nothing_ = false;
  double step_;
  dsp::Kernels kernels_ = dsp::best_kernels();
  dsp::SincBank filters_;
  sound::Resampler resampler_{kernels_, filters_};
  int reach_ = 0;                           ///< input frames needed on each side of a position
  std::shared_ptr<sound::Samples> window_;  ///< the latest routed input, if the rate changes
  sound::Cursor cursor_;                    ///< of `window_`
  Frame filled_ = 0;                        ///< frames of `window_`
  sound::Position position_;                ///< in `window_`
  std::vector<float> out_;
};

}  // namespace earshot::live
