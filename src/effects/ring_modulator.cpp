// The ring modulator of EFX, OpenAL's effects extension. Framewise (framewise.h) makes an Effect of
// the class below. It calls `next` for each frame, and `set` with new parameters and the number of
// frames over which to ramp to them. A Glide is a number that ramps in this way. From stability.h,
// `clamped_turns` converts hertz to cycles per frame.

#include "effects/circuits.h"
#include "effects/framewise.h"
#include "effects/glide.h"
#include "effects/oscillator.h"
#include "effects/state_variable.h"

namespace earshot::effects {
namespace {

/// EFX's ring modulator: a high-pass filter, whose output is multiplied by a carrier wave. At a
/// frequency of 0 Hz, the filtered input passes unmodulated.
class RingModulator {
 public:
  static constexpr auto kDirections = kNoDirection;

  explicit RingModulator(int rate) : rate_(rate) {}

  void set(const Parameters& parameters, int frames) {
    const double cutoff = std::max(parameters.number("highpass_cutoff"), kLowestCutoff);
    high_pass_.aim(StateVariable::Shape::high_pass(clamped_turns(cutoff, rate_), kDamping), frames);
    const double hertz = parameters.number("frequency");
    // At 0 Hz the carrier fades out. It keeps its last frequency meanwhile, so its edges stay
    // band-limited.
    if (hertz > 0) carrier_.set_step(clamped_turns(hertz, rate_));
    depth_.aim(hertz > 0 ? 1 : 0, frames);
    waveform_.choose(parameters.number("waveform"), frames);
  }

  std::array<double, 1> next(double sample) {
    const double phase = carrier_.next();
    const double opposite = phase < 0.5 ? phase + 0.5 : phase - 0.5;
    const double sawtooth = falling_at_zero(opposite);
    // The square wave is the difference of two sawtooths that are half a cycle apart.
    const double wave =
        waveform_.next({sine_wave(phase), sawtooth, sawtooth - falling_at_zero(phase)});
    return {high_pass_.next(sample) * (1 + depth_.next() * (wave - 1))};
  }

  [[nodiscard]] double ring_out_seconds() const { return high_pass_.ring_out_frames() / rate_; }

 private:
  /// The lowest cutoff, in Hz. The filter would ring without limit as its cutoff neared 0.
  static constexpr double kLowestCutoff = 5;
  /// The filter's 1/Q. It gives +5.6 dB at the cutoff, as measured in OpenAL Soft.
  static constexpr double kDamping = 0.525;

  /// A rising sawtooth that drops at phase 0. To reduce aliasing, the drop is rounded over one
  /// frame on each side (PolyBLEP).
  [[nodiscard]] double falling_at_zero(double phase) const {
    const double step = carrier_.step();
    const auto rounding = [&](double distance) {
      return distance < step ? (1 - distance / step) * (1 - distance / step) : 0;
    };
    return 2 * phase - 1 + rounding(phase) - rounding(1 - phase);
  }

  double rate_;
  StateVariable high_pass_;
  Oscillator carrier_;
  Glide depth_;           ///< 1 while the carrier modulates, and 0 at 0 Hz
  Selector<3> waveform_;  ///< chooses sine, sawtooth or square, and crossfades on a change
};

}  // namespace

std::unique_ptr<Effect> make_ring_modulator(const Parameters& parameters, int rate) {
  return std::make_unique<Framewise<RingModulator>>(parameters, rate);
}

}  // namespace earshot::effects
