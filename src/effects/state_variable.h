#pragma once

#include <array>
#include <cmath>

#include "effects/stability.h"

namespace earshot::effects {

/// Prewarping: the analogue frequency that the bilinear transform maps to `turns` cycles per frame.
inline double prewarped(double turns) {
  const auto [sin, cos] = portable::sincos_turns(turns / 2);
  return sin / cos;
}

/// A second-order state-variable filter with trapezoidal integrators. It has the frequency response
/// of a biquad designed by the bilinear transform, but stays stable and free of clicks while its
/// coefficients change.
class StateVariable {
 public:
  /// The filter's coefficients. Frequencies are in turns (cycles) per frame, and `damping` is 1/Q.
  struct Shape {
    static Shape low_pass(double turns, double damping);
    static Shape high_pass(double turns, double damping);
    /// `gain` is the gain at the centre frequency.
    static Shape band_pass(double turns, double damping, double gain);
    /// `damping` sets the bandwidth between the points that have half the peak's gain in decibels.
    static Shape peak(double turns, double damping, double gain);
    /// `gain` is the gain at the shelf's far end, and `turns` is where the gain is half as many
    /// decibels. A `slope` of 1 is the steepest with no overshoot.
    static Shape low_shelf(double turns, double gain, double slope);
    static Shape high_shelf(double turns, double gain, double slope);

    friend bool operator==(const Shape&, const Shape&) = default;

    double tangent = 0;  ///< the prewarped frequency of the poles
    double damping = 0;
    double feed = 1;  ///< the gain into the integrators
    /// The output's weights for the input, the band-pass signal and the low-pass signal.
    double direct = 0;
    double band = 0;
    double low = 0;
  };

  /// Ramps the coefficients linearly to `shape` over `frames` frames, or sets them at once for 0.
  void aim(const Shape& shape, int frames);

  double next(double sample) {
    if (left_ > 0) glide();
    const double g = now_.tangent;
    const double band = (band_state_ + g * (now_.feed * sample - low_state_)) * scale_;
    const double low = low_state_ + g * band;
    band_state_ = 2 * band - band_state_;
    low_state_ = 2 * low - low_state_;
    // Flush both states together: clearing only one could stop the other from decaying.
    if (flushed(std::abs(band_state_) + std::abs(low_state_)) == 0) band_state_ = low_state_ = 0;
    return now_.direct * sample + now_.band * band + now_.low * low;
  }

  /// The frames in which the filter's ringing dies away, for the shape last given to `aim`.
  [[nodiscard]] double ring_out_frames() const;

 private:
  void glide();
  void adopt(const Shape& shape);

  Shape now_;
  Shape target_;
  int left_ = 0;      ///< frames until `target_` is reached
  double scale_ = 1;  ///< 1 / (1 + tangent * (tangent + damping)), for `now_`
  double band_state_ = 0;
  double low_state_ = 0;
};

/// `kCount` second-order filters in series.
template <int kCount>
struct Cascade {
  /// Makes the sections a Butterworth low-pass filter of order 2 * kCount, with its cutoff at
  /// `turns` cycles per frame. The change takes `frames` frames, as in StateVariable::aim.
  void aim_low_pass(double turns, int frames) {
    for (int i = 0; i < kCount; ++i) {
      const double damping = 2 * portable::sincos_turns((2 * i + 1) / (8.0 * kCount)).cos;
      sections[i].aim(StateVariable::Shape::low_pass(turns, damping), frames);
    }
  }

  double next(double sample) {
    for (StateVariable& section : sections) sample = section.next(sample);
    return sample;
  }

  [[nodiscard]] double ring_out_frames() const {
    double frames = 0;
    for (const StateVariable& section : sections) frames += section.ring_out_frames();
    return frames;
  }

  std::array<StateVariable, kCount> sections;
};

}  // namespace earshot::effects
