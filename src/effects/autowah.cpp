#include "effects/circuits.h"
#include "effects/framewise.h"
#include "effects/glide.h"
#include "effects/state_variable.h"

namespace earshot::effects {
namespace {

/// A resonant peak whose frequency rises with the input's level. EFX gives no figures for it: at
/// the defaults, these give the range, width and height that were measured in OpenAL Soft.
class Autowah {
 public:
  static constexpr auto kDirections = kNoDirection;

  explicit Autowah(int rate) : rate_(rate) {}

  void set(const Parameters& parameters, int frames) {
    attack_ = smoothing_of(parameters.number("attack_time"), rate_);
    release_ = smoothing_of(parameters.number("release_time"), rate_);
    // The resonance's 6 to 60 dB are a peak of 2 to 20 dB.
    height_.aim(portable::pow(parameters.number("resonance"), 1.0 / 3), frames);
    // The peak gain's -90 to 90 dB open it fully at a level of -34 to 0 dB.
    sensitivity_.aim(portable::pow(kMostPeakGain / parameters.number("peak_gain"), 3.0 / 16),
                     frames);
  }

  std::array<double, 1> next(double sample) {
    const double rectified = std::min(std::abs(sample), kLoudestFollowed);
    level_ = flushed(level_ + (rectified > level_ ? attack_ : release_) * (rectified - level_));
    const double opening = std::min(level_ * sensitivity_.next(), 1.0);
    peak_.aim(shape(kClosedHertz + opening * (kOpenHertz - kClosedHertz), height_.next()), 0);
    return {peak_.next(sample)};
  }

  /// It rings longest when it is closed, or when a low rate holds it near the Nyquist frequency.
  [[nodiscard]] double tail_seconds() const {
    double frames = 0;
    for (const double hertz : {kClosedHertz, kOpenHertz}) {
      StateVariable held;
      held.aim(shape(hertz, height_.target()), 0);
      frames = std::max(frames, held.tail_frames());
    }
    return frames / rate_;
  }

 private:
  static constexpr double kClosedHertz = 20;
  static constexpr double kOpenHertz = 2500;
  static constexpr double kDamping = 0.2;
  static constexpr double kMostPeakGain = 31621;
  static constexpr double kLoudestFollowed = 4;  ///< so that it closes soon after any sound

  [[nodiscard]] StateVariable::Shape shape(double hertz, double height) const {
    return StateVariable::Shape::peak(held_turns(hertz, rate_), kDamping, height);
  }

  double rate_;
  double attack_ = 0;
  double release_ = 0;
  double level_ = 0;
  Glide height_;
  Glide sensitivity_;
  StateVariable peak_;
};

}  // namespace

std::unique_ptr<Effect> make_autowah(const Parameters& parameters, int rate) {
  return std::make_unique<Framewise<Autowah>>(parameters, rate);
}

}  // namespace earshot::effects
