#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "dsp/fft.h"
#include "math/frame.h"

namespace earshot::measuring {

/// Levels are taken at intervals of this length. One such interval is a "step".
inline constexpr double kStepSeconds = 0.02;

/// Bands are 50 Hz wide up to 250 Hz, and a third of an octave wide from there to 20 kHz.
inline constexpr int kBands = 24;

/// The mean square of a sound in each band, summed over its channels.
using Powers = std::array<float, kBands>;

/// The lowest frequency of a band, in Hz. `band` may be kBands, for the top of the last band.
double band_edge(int band);
inline double band_width(int band) { return band_edge(band + 1) - band_edge(band); }

double total_of(const Powers& powers);

/// Adds `more`, times `factor`, to `sum`.
void add_to(Powers& sum, const Powers& more, double factor = 1);

/// For each band, the greatest power within `reach` bands of it.
Powers spread(const Powers& powers, int reach);

/// A sound's power in each band at each step. Silent steps take next to no memory.
class Spectrogram {
 public:
  void append(const Powers& powers);
  [[nodiscard]] int steps() const { return static_cast<int>(rows_.size()); }

  /// The powers at a step. Before the first step they are silence. After the last step they repeat
  /// that step's, since what follows is unknown.
  [[nodiscard]] const Powers& operator[](int step) const;

 private:
  std::vector<std::int32_t> rows_;  ///< for each step, an index into `powers_`
  std::deque<Powers> powers_{Powers{}};
};

/// Where a scene's time lies in a recording: at `latency + (1 + drift) * seconds`.
struct Clock {
  double latency = 0;  ///< seconds
  double drift = 0;

  [[nodiscard]] double at(double seconds) const { return latency + (1 + drift) * seconds; }

  /// How many whole steps of the scene pass before the recording begins.
  [[nodiscard]] int steps_missed() const {
    return static_cast<int>(std::max(0.0, -latency) / kStepSeconds);
  }
};

/// Turns a stream of frames into a Spectrogram. Each step has a window of two steps' length, which
/// is centred on the step's time. The squares of the windows sum to 1, so no part of the sound
/// counts more than another.
class Analyser {
 public:
  /// Frequencies above `top` Hz are left out. `clock` says where in the stream the steps lie.
  Analyser(int rate, int channels, double top, const Clock& clock = {});

  void push(std::span<const float> interleaved);

  /// The steps whose windows end within the frames that were pushed.
  [[nodiscard]] Spectrogram finish() { return std::move(result_); }

 private:
  /// The part of one bin of the transform that lies in one band.
  struct Share {
    int bin;
    int band;
    double weight;
  };

  [[nodiscard]] Frame window_start(int step) const;
  Powers analyse(Frame start);

  int rate_;
  int channels_;
  Clock clock_;
  std::vector<double> window_;
  dsp::Fft fft_;
  std::vector<Share> shares_;
  std::vector<float> waiting_;  ///< interleaved frames that a later window needs
  Frame first_waiting_ = 0;
  Spectrogram result_;
};

}  // namespace earshot::measuring
