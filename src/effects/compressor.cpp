// The compressor of EFX, OpenAL's effects extension. Framewise (framewise.h) makes an Effect of the
// class below. It calls `next` for each frame, and `set` with new parameters and the number of
// frames over which to ramp to them. A Glide is a number that ramps in this way. From stability.h,
// `flushed` zeroes an inaudibly small value.

#include "effects/circuits.h"
#include "effects/framewise.h"
#include "effects/glide.h"

namespace earshot::effects {
namespace {

/// EFX's compressor, which is an automatic gain control. It moves the input's level towards full
/// scale, by at most 6 dB up or down. The level is the RMS times sqrt(2), so a full-scale sine has
/// a level of 1.
class Compressor {
 public:
  static constexpr auto kDirections = kNoDirection;

  explicit Compressor(int rate) : smoothing_(one_pole_coefficient(kMeanSeconds, rate)) {}

  void set(const Parameters& parameters, int frames) {
    share_.aim(parameters.number("on_off"), frames);
  }

  std::array<double, 1> next(double sample) {
    // The level is capped, so that the gain recovers as quickly from a very loud sound as from a
    // loud one.
    squared_level_ =
        flushed(std::min(squared_level_ + smoothing_ * (2 * sample * sample - squared_level_),
                         2 * kMaxGain * kMaxGain));
    const double gain = 1 / std::clamp(std::sqrt(squared_level_), 1 / kMaxGain, kMaxGain);
    return {sample * (1 + share_.next() * (gain - 1))};
  }

  [[nodiscard]] static double ring_out_seconds() { return 0; }

 private:
  static constexpr double kMeanSeconds = 0.1;  ///< the time constant of the level detector
  static constexpr double kMaxGain = 2;

  double smoothing_;
  double squared_level_ = 0;
  Glide share_;  ///< 1 when the effect is on, 0 when it is bypassed
};

}  // namespace

std::unique_ptr<Effect> make_compressor(const Parameters& parameters, int rate) {
  return std::make_unique<Framewise<Compressor>>(parameters, rate);
}

}  // namespace earshot::effects
