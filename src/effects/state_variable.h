#pragma once

#include <array>
#include <cmath>

#include "effects/stability.h"

namespace earshot::effects {

/// The analogue frequency that the bilinear transform takes to so many turns a frame.
inline double prewarped(double turns) {
  const auto [sin, cos] = portable::sincos_turns(turns / 2);
  return sin / cos;
}

/// A second-order filter in state-variable form, with trapezoidal integrators. It has the response
/// of a bilinear biquad, but stays stable and smooth however its shape moves.
class StateVariable {
 public:
  /// Frequencies are in turns a frame, and `damping` is 1/Q.
  struct Shape {
    static Shape low_pass(double turns, double damping);
    static Shape high_pass(double turns, double damping);
    /// `gain` is at the centre.
    static Shape band_pass(double turns, double damping, double gain);
    /// The width that `damping` gives is where the gain is half as many decibels.
    static Shape peak(double turns, double damping, double gain);
    /// `gain` is at the far end, and `turns` where it is half as many decibels. A `slope` of 1 is
    /// the steepest with no overshoot.
    static Shape low_shelf(double turns, double gain, double slope);
    static Shape high_shelf(double turns, double gain, double slope);

    friend bool operator==(const Shape&, const Shape&) = default;

    double tangent = 0;  ///< of half the poles' angle
    double damping = 0;
    double feed = 1;  ///< the gain into the integrators
    /// The output's shares of the input and of the two integrators.
    double direct = 0;
    double band = 0;
    double low = 0;
  };

  /// Reaches the shape in so many frames.
  void aim(const Shape& shape, int frames);

  double next(double sample) {
    if (left_ > 0) glide();
    const double g = now_.tangent;
    const double band = (band_state_ + g * (now_.feed * sample - low_state_)) * scale_;
    const double low = low_state_ + g * band;
    band_state_ = 2 * band - band_state_;
    low_state_ = 2 * low - low_state_;
    // Together, as one that was cleared alone could hold the other still.
    if (flushed(std::abs(band_state_) + std::abs(low_state_)) == 0) band_state_ = low_state_ = 0;
    return now_.direct * sample + now_.band * band + now_.low * low;
  }

  /// How long the shape that it was last given rings.
  [[nodiscard]] double tail_frames() const;

 private:
  void glide();
  void adopt(const Shape& shape);

  Shape now_;
  Shape target_;
  int left_ = 0;
  double scale_ = 1;
  double band_state_ = 0;
  double low_state_ = 0;
};

/// Filters, one after the other.
template <int kCount>
struct Cascade {
  /// Makes them a Butterworth low-pass filter.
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

  [[nodiscard]] double tail_frames() const {
    double frames = 0;
    for (const StateVariable& section : sections) frames += section.tail_frames();
    return frames;
  }

  std::array<StateVariable, kCount> sections;
};

}  // namespace earshot::effects
