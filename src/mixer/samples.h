#pragma once

#include <span>
#include <vector>

#include "math/frame.h"

namespace earshot::mixer {

/// Decoded sound, one channel after the other. Full scale is 1.
struct Samples {
  int rate = 0;
  int channels = 1;
  std::vector<float> planes;

  [[nodiscard]] Frame frames() const { return static_cast<Frame>(planes.size()) / channels; }
  [[nodiscard]] const float* channel(int index) const { return planes.data() + index * frames(); }

  static Samples from_interleaved(std::span<const float> interleaved, int channels, int rate) {
    Samples samples{rate, channels, std::vector<float>(interleaved.size())};
    const Frame frames = samples.frames();
    for (Frame frame = 0; frame < frames; ++frame) {
      for (int channel = 0; channel < channels; ++channel) {
        samples.planes[channel * frames + frame] = interleaved[frame * channels + channel];
      }
    }
    return samples;
  }
};

}  // namespace earshot::mixer
