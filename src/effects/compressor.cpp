#include "effects/circuits.h"
#include "effects/framewise.h"
#include "effects/glide.h"

namespace earshot::effects {
namespace {

/// An automatic gain control. It brings the level to full scale, by at most 6 dB either way. The
/// level is the amplitude of a sine with the input's power.
class Compressor {
 public:
  static constexpr auto kDirections = kNoDirection;

  explicit Compressor(int rate) : smoothing_(smoothing_of(kMeanSeconds, rate)) {}

  void set(const Parameters& parameters, int frames) {
    share_.aim(parameters.number("on_off"), frames);
  }

  std::array<double, 1> next(double sample) {
    // Bounded, so that it lets go as soon after a very loud sound as after a loud one.
    squared_level_ =
        flushed(std::min(squared_level_ + smoothing_ * (2 * sample * sample - squared_level_),
                         2 * kMostGain * kMostGain));
    const double gain = 1 / std::clamp(std::sqrt(squared_level_), 1 / kMostGain, kMostGain);
    return {sample * (1 + share_.next() * (gain - 1))};
  }

  [[nodiscard]] static double tail_seconds() { return 0; }

 private:
  static constexpr double kMeanSeconds = 0.1;
  static constexpr double kMostGain = 2;

  double smoothing_;
  double squared_level_ = 0;
  Glide share_;
};

}  // namespace

std::unique_ptr<Effect> make_compressor(const Parameters& parameters, int rate) {
  return std::make_unique<Framewise<Compressor>>(parameters, rate);
}

}  // namespace earshot::effects
