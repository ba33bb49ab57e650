// The auto-wah of EFX, OpenAL's effects extension. Framewise (framewise.h) makes an Effect of the
// class below. It calls `next` for each frame, and `set` with new parameters and the number of
// frames over which to ramp to them. A Glide is a number that ramps in this way. Two helpers come
// from stability.h. `flushed` zeroes an inaudibly small value. `clamped_turns` converts hertz to
// cycles per frame.

#include "effects/circuits.h"
#include "effects/framewise.h"
#include "effects/glide.h"
#include "effects/state_variable.h"

namespace earshot::effects {
namespace {

/// EFX's auto-wah: a resonant peak filter whose frequency rises with the input's level, which an
/// envelope follower measures. EFX gives no figures for the filter. At the default parameters, the
/// constants here give the range, width and height that were measured in OpenAL Soft.
class Autowah {
 public:
  static constexpr auto kDirections = kNoDirection;

  explicit Autowah(int rate) : rate_(rate) {}

  void set(const Parameters& parameters, int frames) {
    attack_ = one_pole_coefficient(parameters.number("attack_time"), rate_);
    release_ = one_pole_coefficient(parameters.number("release_time"), rate_);
    // The range of `resonance`, 6 to 60 dB, maps to a peak of 2 to 20 dB.
    height_.aim(portable::pow(parameters.number("resonance"), 1.0 / 3), frames);
    // Over the range of `peak_gain`, -90 to 90 dB, the input level that takes the peak to its
    // highest frequency goes from -34 to 0 dB.
    sensitivity_.aim(portable::pow(kMaxPeakGain / parameters.number("peak_gain"), 3.0 / 16),
                     frames);
  }

  /// Follows the input's level, moves the filter's peak to match, and filters one sample.
  std::array<double, 1> next(double sample) {
    const double rectified = std::min(std::abs(sample), kMaxEnvelope);
    level_ = flushed(level_ + (rectified > level_ ? attack_ : release_) * (rectified - level_));
    const double opening = std::min(level_ * sensitivity_.next(), 1.0);
    peak_.aim(shape(kClosedHertz + opening * (kOpenHertz - kClosedHertz), height_.next()),
              /*frames=*/0);
    return {peak_.next(sample)};
  }

  /// The filter rings longest at its lowest frequency, or at its highest if a low sample rate puts
  /// that near the Nyquist frequency.
  [[nodiscard]] double ring_out_seconds() const {
    double frames = 0;
    for (const double hertz : {kClosedHertz, kOpenHertz}) {
      StateVariable fixed_filter;
      fixed_filter.aim(shape(hertz, height_.target()), /*frames=*/0);
      frames = std::max(frames, fixed_filter.ring_out_frames());
    }
    return frames / rate_;
  }

 private:
  static constexpr double kClosedHertz = 20;
  static constexpr double kOpenHertz = 2500;
  static constexpr double kDamping = 0.2;        ///< 1/Q
  static constexpr double kMaxPeakGain = 31621;  ///< the top of the range of `peak_gain`
  /// Limits the envelope, so that it falls soon after any sound.
  static constexpr double kMaxEnvelope = 4;

  [[nodiscard]] StateVariable::Shape shape(double hertz, double height) const {
    return StateVariable::Shape::peak(clamped_turns(hertz, rate_), kDamping, height);
  }

  double rate_;
  double attack_ = 0;
  double release_ = 0;
  double level_ = 0;   ///< the envelope
  Glide height_;       ///< the filter's gain at its peak
  Glide sensitivity_;  ///< the envelope times this is how far the filter is open, from 0 to 1
  StateVariable peak_;
};

}  // namespace

std::unique_ptr<Effect> make_autowah(const Parameters& parameters, int rate) {
  return std::make_unique<Framewise<Autowah>>(parameters, rate);
}

}  // namespace earshot::effects
