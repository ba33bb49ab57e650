// The echo of EFX, OpenAL's effects extension. Framewise (framewise.h) wraps the class below as an
// Effect. Framewise calls `next` for each frame, and `set` with new parameters and the number of
// frames over which to ramp to them. A Glide is a number that ramps in this way. From stability.h,
// `flushed` zeroes an inaudibly small value, `clamped_turns` converts hertz to cycles per frame,
// and `passes_to_fade` counts how often a gain must be applied to lose 100 dB.

#include <utility>

#include "effects/circuits.h"
#include "effects/framewise.h"
#include "effects/glide.h"
#include "effects/sample_ring.h"
#include "effects/state_variable.h"

namespace earshot::effects {
namespace {

/// EFX's echo: two taps on a delay line. The second tap is damped by a high shelf and fed back, so
/// the pair of echoes repeats.
class Echo {
 public:
  /// Left, right, and a channel with no direction. As the spread narrows, each tap fades from its
  /// side to that third channel, which keeps its level constant in a mono output.
  static constexpr std::array<Vec3, 3> kDirections = {kLeftAndRight[0], kLeftAndRight[1], Vec3{}};

  explicit Echo(int rate) : rate_(rate), line_(kLongestSeconds * rate) {}

  void set(const Parameters& parameters, int frames) {
    const auto frames_of = [&](std::string_view name) {
      return static_cast<int>(portable::nearest_whole(parameters.number(name) * rate_));
    };
    wanted_ = {frames_of("delay"), frames_of("delay") + frames_of("lr_delay")};
    fade_frames_ = frames;
    if (frames == 0) taps_ = old_taps_ = wanted_;
    // `kept` is the gain at kDampingHertz. That is the shelf's midpoint in decibels, so the gain at
    // the shelf's far end is `kept` squared.
    const double kept = 1 - parameters.number("damping");
    damping_.aim(StateVariable::Shape::high_shelf(clamped_turns(kDampingHertz, rate_), kept * kept,
                                                  /*slope=*/1),
                 frames);
    feedback_.aim(clamped_feedback(parameters.number("feedback")), frames);
    spread_.aim(parameters.number("spread"), frames);
  }

  std::array<double, 3> next(double sample) {
    // A change of delay is a crossfade between taps, because sliding a tap would bend the pitch. A
    // further change waits until the crossfade ends.
    if (old_share_.value() == 0 && taps_ != wanted_) {
      old_taps_ = std::exchange(taps_, wanted_);
      old_share_.aim(1, /*frames=*/0);
      old_share_.aim(0, fade_frames_);
    }
    old_share_.next();
    // The current frame is not in the line yet, hence the - 1. The loop is at least one frame long.
    const double returned = faded(std::max(taps_[1] - 1, 0), std::max(old_taps_[1] - 1, 0));
    line_.push(flushed(sample + feedback_.next() * damping_.next(returned)));

    const double first = faded(taps_[0], old_taps_[0]);
    const double second = faded(taps_[1], old_taps_[1]);
    const double spread = spread_.next();
    const double side = std::abs(spread);
    return {side * (spread > 0 ? first : second), side * (spread > 0 ? second : first),
            (1 - side) * (first + second)};
  }

  [[nodiscard]] double ring_out_seconds() const {
    // The damping filter delays each repeat by less than a quarter of the time that it rings.
    const double loop = std::max(wanted_[1], 1) + damping_.ring_out_frames() / 4;
    return (loop * (1 + passes_to_fade(feedback_.target())) + damping_.ring_out_frames()) / rate_;
  }

 private:
  using Taps = std::array<int, 2>;  ///< the delays of the two taps, in frames

  /// The largest `delay` plus the largest `lr_delay`.
  static constexpr double kLongestSeconds = 0.207 + 0.404;
  static constexpr double kDampingHertz = 5000;

  /// The output of a tap, crossfaded from its old delay.
  [[nodiscard]] double faded(int delay, int old_delay) const {
    return line_.at(delay) + old_share_.value() * (line_.at(old_delay) - line_.at(delay));
  }

  double rate_;
  SampleRing line_;
  Taps wanted_{};    ///< as the latest parameters ask
  Taps taps_{};      ///< playing, or fading in
  Taps old_taps_{};  ///< fading out
  int fade_frames_ = 0;
  Glide old_share_;  ///< the weight of `old_taps_` in the crossfade
  StateVariable damping_;
  Glide feedback_;
  Glide spread_;
};

}  // namespace

std::unique_ptr<Effect> make_echo(const Parameters& parameters, int rate) {
  return std::make_unique<Framewise<Echo>>(parameters, rate);
}

}  // namespace earshot::effects
