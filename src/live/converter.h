#pragma once

#include <span>
#include <string>
#include <vector>

#include "sound/position.h"
#include "sound/resampler.h"
#include "spatial/panner.h"

namespace earshot::live {

/// Converts a stream of interleaved frames between a device's format and a program's. It mixes the
/// channels by a list of routes, and changes the rate with the mixer's sinc resampler. A stream
/// that needs neither passes through bit for bit. `convert` does not allocate.
class Converter {
 public:
  /// The most frames that one call of `convert` takes.
  static constexpr int kMaxFrames = 1024;

  /// The format of the input or of the output.
  struct Side {
    int rate;
    int channels;
  };

  Converter(Side from, Side to, spatial::Routes routes);
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;

  /// Takes input frames, and returns the output frames that are then complete. The result is valid
  /// until the next call.
  std::span<const float> convert(std::span<const float> interleaved);

  /// Changes the input channels and the routes from the next frame on, with no gap in what is being
  /// resampled.
  void reroute(int input_channels, spatial::Routes routes);

  [[nodiscard]] int input_channels() const { return from_.channels; }

  /// Describes the conversion for the user, as in "44100 Hz to 48000 Hz". Empty if the channels are
  /// at most reordered.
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
  double step_;  ///< input frames for each output frame
  dsp::Kernels kernels_ = dsp::current_kernels();
  dsp::SincBank filters_;
  sound::Resampler resampler_{kernels_, filters_};
  int reach_ = 0;                           ///< input frames needed on each side of a position
  std::shared_ptr<sound::Samples> window_;  ///< the latest routed input, if the rate changes
  sound::Cursor cursor_;                    ///< lets the resampler read `window_`
  Frame filled_ = 0;                        ///< frames that `window_` holds
  sound::Position position_;                ///< of the next output frame in `window_`
  std::vector<float> out_;
};

}  // namespace earshot::live
