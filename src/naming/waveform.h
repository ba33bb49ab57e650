#pragma once

#include <vector>

#include "inputs/sound_file.h"

/// Reads a sound's samples in the forms in which two versions of it can be compared.
namespace earshot::naming {

/// In place of a channel's index: the mean of all channels.
inline constexpr int kAllChannels = -1;

/// The frames [begin, end) of a sound.
struct Span {
  Frame begin = 0;
  Frame end = 0;

  [[nodiscard]] Frame frames() const { return end - begin; }
};

/// One channel's samples, which are 0 before and after the sound. They are clipped to full scale,
/// as a decoder clips them when it gives integers.
std::vector<float> samples_of(const sound::Samples& sound, int channel, Span span);

/// The places at which to read a sound: `count` of them, from the frame `first`, `step` frames
/// apart.
struct Grid {
  double first = 0;
  double step = 1;
  Frame count = 0;
};

/// The ways to read a sound between its frames.
enum class Reading {
  held,     ///< the frame before, as in the simplest resampler
  linear,   ///< a straight line between the frames on each side
  low_band  ///< only the frequencies that any good resampler keeps
};

/// One channel's values on a grid. For `low_band`, frequencies above `cutoff`, in Hz, are removed.
std::vector<float> resampled(const sound::Samples& sound, int channel, const Grid& grid,
                             Reading reading, double cutoff);

/// The power per sample of the error that rounding to integers may have added to these samples:
/// that of 8 bits if they all fit in 8 bits, and otherwise that of 16.
double rounding_noise(const sound::Samples& sound, Span span);

}  // namespace earshot::naming
