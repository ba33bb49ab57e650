#pragma once

#include <span>
#include <string>
#include <vector>

#include "sound/position.h"
#include "sound/resampler.h"
#include "spatial/panner.h"

namespace earshot::live {

struct Shape {
  int rate;
  sound::ChannelSet channels;
};

/// Changes a stream's rate, by the mixer's sinc, and its channels. What needs no change is
/// untouched.
class Converter {
 public:
  /// `to` has one or two channels, or as many as `from`.
  Converter(const Shape& from, const Shape& to);
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;

  /// The frames that are complete once these have come. Valid until the next call.
  std::span<const float> convert(std::span<const float> interleaved);

  /// Such as "44100 Hz to 48000 Hz"; empty if nothing changes.
  [[nodiscard]] std::string description() const;

 private:
  void resample(sound::Samples samples);

  Shape from_;
  Shape to_;
  spatial::Routes routes_;
  dsp::Kernels kernels_ = dsp::best_kernels();
  dsp::SincBank filters_;
  sound::Resampler resampler_{kernels_, filters_};
  std::shared_ptr<sound::Playlist> playlist_ = std::make_shared<sound::Playlist>();
  sound::Position position_;
  std::vector<float> out_;
};

}  // namespace earshot::live
