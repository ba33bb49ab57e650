#pragma once

#include <array>
#include <optional>
#include <vector>

#include "measuring/spectrogram.h"

namespace earshot::measuring {

/// For each frequency band, how sharply its amplitude rises (positive) or falls (negative) at each
/// step. A step is one interval of a Spectrogram, and lasts kStepSeconds.
using Edges = std::array<std::vector<float>, kBands>;

/// A lag that grows evenly: `lag + slope * step`, in steps.
struct LagLine {
  double lag = 0;
  double slope = 0;
};

/// Finds where a scene lies in a recording, from the times at which each band's level rises and
/// falls. The levels themselves may be wrong.
class Aligner {
 public:
  /// `expected` is the scene's sound. It must outlive the aligner.
  explicit Aligner(const Spectrogram& expected);

  /// Drift is found up to 1000 parts in a million, or up to 1.2 s over a scene that is longer than
  /// 20 minutes. It is 0 if the sound has too few edges to show it.
  [[nodiscard]] Clock find_clock(const Spectrogram& recorded) const;

  /// Improves a clock that is right to within a step. `aligned` is the recording as it was analysed
  /// by that clock.
  [[nodiscard]] Clock refine_clock(const Clock& clock, const Spectrogram& aligned) const;

  /// How many times as fast the recording plays the scene's sound. It finds only a speed that is
  /// off by more than any clock's drift, and by at most 12%. The cause may be a wrong pitch, or
  /// 44.1 kHz taken for 48. It looks at the first minute of the scene, in the first two minutes of
  /// the recording.
  [[nodiscard]] std::optional<double> find_wrong_speed(const Spectrogram& recorded) const;

 private:
  const Spectrogram* expected_;
  Edges edges_;  ///< of the expected sound
  /// The lag that is found between the expected sound and itself. It is not quite 0, since a peak
  /// of correlation is slightly lopsided even for a perfect match.
  LagLine bias_;
};

}  // namespace earshot::measuring
