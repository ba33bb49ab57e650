#pragma once

#include <array>
#include <span>
#include <vector>

namespace earshot::response {

/// A filter that passes one octave, for measuring: a Butterworth band-pass filter with six poles,
/// which is the usual way to meet IEC 61260.
class OctaveBand {
 public:
  /// The band's upper edge, `center * sqrt(2)`, must be below half the `rate`. Both are in Hz.
  OctaveBand(double center, int rate);

  /// The filtered signal, and then the filter's ring-out.
  [[nodiscard]] std::vector<double> filter(std::span<const double> signal) const;

 private:
  /// One pair of poles: `gain * (1 - z^-2) / (1 + a1 z^-1 + a2 z^-2)`.
  struct Section {
    double gain;
    double a1;
    double a2;
  };

  std::array<Section, 3> sections_{};
  std::size_t ring_frames_;
};

}  // namespace earshot::response
