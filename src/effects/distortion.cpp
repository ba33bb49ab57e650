#include <utility>

#include "effects/circuits.h"
#include "effects/framewise.h"
#include "effects/glide.h"
#include "effects/state_variable.h"

namespace earshot::effects {
namespace {

/// A low-pass filter, a soft clipper and a band-pass filter, at twice the rate against aliasing.
class Distortion {
 public:
  static constexpr auto kDirections = kNoDirection;

  explicit Distortion(int rate) : inner_rate_(2.0 * rate) {
    interpolator_.aim_low_pass(kPassedTurns, 0);
    decimator_.aim_low_pass(kPassedTurns, 0);
  }

  void set(const Parameters& parameters, int frames) {
    const double center = parameters.number("eq_center");
    low_pass_.aim_low_pass(held_turns(parameters.number("lowpass_cutoff"), inner_rate_),
                           2 * frames);
    // A centre that is held stays in the band that is passed.
    band_pass_.aim(StateVariable::Shape::band_pass(std::min(center / inner_rate_, kPassedTurns),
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
    next_inner(2 * sample);
    return {gain_.next() * next_inner(0)};
  }

  [[nodiscard]] double tail_seconds() const {
    // What rings before the clipper has the drive to lose as well.
    const double before = interpolator_.tail_frames() + low_pass_.tail_frames();
    return (before * (1 + edge_.target()) + band_pass_.tail_frames() + decimator_.tail_frames()) /
           inner_rate_;
  }

 private:
  static constexpr double kMostDriveDecibels = 80;
  static constexpr double kPassedTurns = 0.21;  ///< 20 kHz in an output at 48 kHz

  void follow_edge() { drive_ = portable::decibels_to_gain(kMostDriveDecibels * edge_.value()); }

  double next_inner(double sample) {
    return decimator_.next(band_pass_.next(clipped(low_pass_.next(interpolator_.next(sample)))));
  }

  /// The curve is d x / sqrt(1 + (d^2 - 1) x^2), which keeps full scale where it is. This is its
  /// mean on the way from the last sample, which aliases far less than its value does.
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
  double last_ = 0;
};

}  // namespace

std::unique_ptr<Effect> make_distortion(const Parameters& parameters, int rate) {
  return std::make_unique<Framewise<Distortion>>(parameters, rate);
}

}  // namespace earshot::effects
