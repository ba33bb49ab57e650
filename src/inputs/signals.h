#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <span>

#include "math/frame.h"
#include "sound/samples.h"

namespace earshot::inputs {

/// A built-in mono test signal. Its samples are the same on every machine.
struct Signal {
  enum class Shape { sine, noise, impulse, constant, sweep, silence };

  Shape shape = Shape::sine;
  int rate = 48000;
  Frame frames = 0;
  double amplitude = 1;
  double frequency = 440;    ///< Hz: of a sine, or where a sweep begins
  double end_frequency = 0;  ///< Hz: where a sweep ends
  bool logarithmic = true;   ///< whether a sweep takes the same time for each octave
  std::uint64_t seed = 0;    ///< for noise

  friend auto operator<=>(const Signal&,
                          const Signal&) = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

/// Fills `out` with the frames from `first` on.
void generate(const Signal& signal, Frame first, std::span<float> out);

/// The signal's samples. Those of a long signal are generated a page at a time, as they are played.
std::shared_ptr<const sound::Samples> sound_of(const Signal& signal);

}  // namespace earshot::inputs
