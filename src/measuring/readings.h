#pragma once

#include <vector>

#include "measuring/spectrogram.h"

namespace earshot::measuring {

struct ExpectedSource;

/// A reading is a source's gain as measured in a recording, and its doubt is how far it may be off.
/// The doubt includes this many standard deviations of the scatter among readings.
inline constexpr double kScatterDeviations = 3;

/// A recording on the scene's clock, which counts steps of 20 ms.
struct AlignedRecording {
  Clock clock;
  Spectrogram levels;
  int first_step = 0;  ///< the steps of the scene that were recorded are [first_step, end_step)
  int end_step = 0;
  Powers noise{};
  double rounding_power = 0;  ///< the most that rounding to integer samples adds at one step
};

/// The gain that a recording shows for one source over some steps. They last a tenth of a second
/// or more, unless the recording ends first.
struct Reading {
  int first_step = 0;
  /// Each step's share of the sound's energy. The gain is the root mean square with these weights.
  std::vector<float> weights;
  double middle = 0;  ///< the mean of the steps, by those weights
  double spread = 0;  ///< their standard deviation, and at least half a step
  double gain_db = 0;
  /// How far `gain_db` may be off through noise, other sources and the timing of the sound.
  double doubt_db = 0;
  /// Whether the source is lost in noise or silence. If so, `gain_db` is only an upper bound.
  bool is_buried = false;
};

/// All the readings of one source.
struct Readings {
  std::vector<Reading> all;  ///< in order of time
  /// Whether the source sounds at any step that was recorded. If not, there are no readings.
  bool is_recorded = false;
  /// The share of the source's recorded playing time in which other sources do not cover it.
  double share_apart = 0;
  /// The standard deviation, in dB, with which readings jump about the expected gain.
  double scatter_db = 0;
  /// Whether the recording has this source's sound, with its spectrum and its rises and falls.
  bool is_recognised = false;
};

/// Reads a source's gain wherever it has some bands to itself. `mix` is what all sources, with this
/// one, should sum to. Readings are made longer until they scatter little. That is needed if the
/// other engine plays a noisy sound with another Doppler shift, so that the waveforms differ.
Readings take_readings(const ExpectedSource& source, const Spectrogram& mix,
                       const AlignedRecording& recording);

}  // namespace earshot::measuring
