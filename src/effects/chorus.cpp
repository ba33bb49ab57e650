// The chorus and flanger of EFX, OpenAL's effects extension. Framewise (framewise.h) makes an
// Effect of the class below. It calls `next` for each frame, and `set` with new parameters and the
// number of frames over which to ramp to them. A Glide is a number that ramps in this way. From
// stability.h, `flushed` zeroes an inaudibly small value, and `passes_to_fade` counts how often a
// gain must be applied to lose 100 dB.

#include "effects/circuits.h"
#include "effects/framewise.h"
#include "effects/glide.h"
#include "effects/oscillator.h"
#include "effects/sample_ring.h"

namespace earshot::effects {
namespace {

/// EFX's chorus and flanger: for each of left and right, a delay line with feedback, whose delay a
/// low-frequency oscillator sweeps. A flanger differs only in having shorter delays.
class Chorus {
 public:
  static constexpr auto kDirections = kLeftAndRight;

  explicit Chorus(int rate)
      : rate_(rate),
        lines_{SampleRing(kLongestSeconds * rate), SampleRing(kLongestSeconds * rate)} {}

  void set(const Parameters& parameters, int frames) {
    // Changing a delay bends the pitch, so whatever affects the delay changes more slowly.
    const int slowly = 3 * frames;
    const double delay = parameters.number("delay") * rate_;
    delay_.aim(delay, slowly);
    swing_.aim(delay * parameters.number("depth"), slowly);
    triangle_share_.aim(parameters.number("waveform"), slowly);
    lead_.aim(parameters.number("phase") / 360, slowly);
    feedback_.aim(clamped_feedback(parameters.number("feedback")), frames);
    sweep_.set_step(parameters.number("rate") / rate_);
  }

  std::array<double, 2> next(double sample) {
    for (Glide* glide : {&delay_, &swing_, &triangle_share_, &lead_, &feedback_}) glide->next();
    const double phase = sweep_.next();
    return {delayed(lines_[0], sample, phase), delayed(lines_[1], sample, phase + lead_.value())};
  }

  [[nodiscard]] double ring_out_seconds() const {
    const double longest = delay_.target() + swing_.target() + kShortestFrames;
    return longest * (1 + passes_to_fade(feedback_.target())) / rate_;
  }

 private:
  static constexpr double kLongestSeconds = 2 * 0.016;  ///< the longest mean delay, at full depth
  /// The interpolation reads one frame newer than the delay, which must already be in the line.
  static constexpr double kShortestFrames = 2;

  /// Runs one side for a frame: reads its line at the delay for this `phase` of the sweep, and
  /// writes the input and the feedback to the line. Returns what it read.
  double delayed(SampleRing& line, double sample, double phase) const {
    const double share = triangle_share_.value();
    const double wave =
        share * triangle_wave(phase) + (share < 1 ? (1 - share) * sine_wave(phase) : 0);
    const double delay = std::max(delay_.value() + swing_.value() * wave, kShortestFrames);
    // The current frame is not in the line yet, hence the - 1.
    const double heard = line.between(delay - 1);
    line.push(flushed(sample + feedback_.value() * heard));
    return heard;
  }

  double rate_;
  std::array<SampleRing, 2> lines_;
  Oscillator sweep_;
  Glide delay_;           ///< the mean delay, in frames
  Glide swing_;           ///< how far the delay swings each way, in frames
  Glide triangle_share_;  ///< 0 for a sine sweep, 1 for a triangle
  Glide lead_;            ///< how far the right sweep leads the left, in cycles
  Glide feedback_;
};

}  // namespace

std::unique_ptr<Effect> make_chorus(const Parameters& parameters, int rate) {
  return std::make_unique<Framewise<Chorus>>(parameters, rate);
}

}  // namespace earshot::effects
