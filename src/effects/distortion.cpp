// The distortion of EFX, OpenAL's effects extension. Framewise (framewise.h) makes an Effect of the
// class below. It calls `next` for each frame, and `set` with new parameters and the number of
// frames over which to ramp to them. A Glide is a number that ramps in this way. From stability.h,
// `clamped_turns` converts hertz to cycles per frame.

#include <utility>

#include "effects/circuits.h"
#include "effects/framewise.h"
#include "effects/glide.h"
#include "effects/state_variable.h"

namespace earshot::effects {
namespace {

/// EFX's distortion: a low-pass filter, a soft clipper and a band-pass filter in series. They run
/// oversampled, at an inner rate of twice the output's, to reduce aliasing.
class Distortion {
 public:
  static constexpr auto kDirections = kNoDirection;

  explicit Distortion(int rate) : inner_rate_(2.0 * rate) {
    interpolator_.aim_low_pass(kCutoffTurns, /*frames=*/0);
    decimator_.aim_low_pass(kCutoffTurns, /*frames=*/0);
  }

  void set(const Parameters& parameters, int frames) {
    const double center = parameters.number("eq_center");
    low_pass_.aim_low_pass(clamped_turns(parameters.number("lowpass_cutoff"), inner_rate_),
                           2 * frames);
    // The centre is limited to the decimator's pass band.
    band_pass_.aim(StateVariable::Shape::band_pass(std::min(center / inner_rate_, kCutoffTurns),
                                                   parameters.number("eq_bandwidth") / center, 1),
                   2 * frames);
    edge_.aim(parameters.number("edge"), frames);
    gain_.aim(parameters.number("gain"), frames);
    if (frames == 0) follow_edge();
  }

  std::array<double, 1> next(double sample) {
    if (edge_.value() != edge_.target()) {
      edge_.next();
      follow_edge();
    }
    // Upsample by inserting a zero. That halves the gain, so the sample is doubled. Downsample by
    // dropping the first of the two outputs.
    next_inner(2 * sample);
    return {gain_.next() * next_inner(0)};
  }

  [[nodiscard]] double ring_out_seconds() const {
    // The clipper amplifies the ringing of the filters before it by up to 80 dB, so that ringing
    // takes up to twice as long to fade.
    const double before = interpolator_.ring_out_frames() + low_pass_.ring_out_frames();
    return (before * (1 + edge_.target()) + band_pass_.ring_out_frames() +
            decimator_.ring_out_frames()) /
           inner_rate_;
  }

 private:
  static constexpr double kMaxDriveDecibels = 80;
  /// The resampling filters' cutoff, in cycles per inner sample: 20 kHz in an output at 48 kHz.
  static constexpr double kCutoffTurns = 0.21;

  /// Sets the drive, which is the clipper's gain for quiet input, from the `edge` parameter.
  void follow_edge() { drive_ = portable::decibels_to_gain(kMaxDriveDecibels * edge_.value()); }

  double next_inner(double sample) {
    return decimator_.next(band_pass_.next(clipped(low_pass_.next(interpolator_.next(sample)))));
  }

  /// The soft clipper, with first-order antiderivative anti-aliasing. For a drive d, the curve is
  /// d x / sqrt(1 + (d^2 - 1) x^2), which maps full scale to full scale. The result is the curve's
  /// mean between the previous sample and this one, which aliases far less than its value does.
  double clipped(double sample) {
    const double last = std::exchange(last_, sample);
    const double bend = drive_ * drive_ - 1;
    return drive_ * (sample + last) /
           (std::sqrt(1 + bend * sample * sample) + std::sqrt(1 + bend * last * last));
  }

  double inner_rate_;
  Cascade<3> interpolator_;
  Cascade<1> low_pass_;
  StateVariable band_pass_;
  Cascade<3> decimator_;
  Glide edge_;
  Glide gain_;
  double drive_ = 1;
  double last_ = 0;  ///< the clipper's previous input
};

}  // namespace

std::unique_ptr<Effect> make_distortion(const Parameters& parameters, int rate) {
  return std::make_unique<Framewise<Distortion>>(parameters, rate);
}

}  // namespace earshot::effects
