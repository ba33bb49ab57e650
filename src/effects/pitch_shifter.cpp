// The pitch shifter of EFX, OpenAL's effects extension. Framewise (framewise.h) makes an Effect of
// the class below. It calls `next` for each frame, and `set` with new parameters and the number of
// frames over which to ramp to them. A Glide is a number that ramps in this way. From stability.h,
// `flushed` zeroes an inaudibly small value.

#include "effects/circuits.h"
#include "effects/framewise.h"
#include "effects/glide.h"
#include "effects/sample_ring.h"
#include "effects/state_variable.h"

namespace earshot::effects {
namespace {

/// EFX's pitch shifter, in the time domain. A read head moves along a delay line faster or slower
/// than the line is written. When the head runs out of room, it is spliced, with a crossfade, to
/// the place where the waveform correlates best (as in WSOLA), so a steady pitch comes out exact.
///
/// The line is oversampled by 2, so that cubic interpolation is accurate. Delays and jumps are
/// counted in its samples.
class PitchShifter {
 public:
  static constexpr auto kDirections = kNoDirection;

  explicit PitchShifter(int rate)
      : inner_rate_(2.0 * rate),
        fade_frames_(static_cast<int>(kFadeSeconds * rate)),
        min_delay_(samples_in(1.1 * kFadeSeconds) + 4),
        shortest_jump_(samples_in(0.02)),
        longest_jump_(samples_in(0.036)),
        window_(samples_in(0.012)),
        stride_(std::max(samples_in(1.0 / 12000), 1)),
        line_(reach()),
        delay_(min_delay_ + shortest_jump_ / 2.0) {}

  void set(const Parameters& parameters, int frames) {
    const double semitones =
        parameters.number("coarse_tune") + parameters.number("fine_tune") / 100;
    const double ratio = portable::pow(2, semitones / 12);
    // In each frame, the line gains 2 samples and the head reads `2 * ratio` of them.
    drift_.aim(2 * (1 - ratio), frames);
    // The filter removes the images from upsampling, and whatever the shift would raise past the
    // Nyquist frequency.
    low_pass_.aim_low_pass(kCutoffTurns / std::max(ratio, 1.0), 2 * frames);
  }

  std::array<double, 1> next(double sample) {
    // Upsample by inserting a zero. That halves the gain, so the sample is doubled.
    line_.push(flushed(low_pass_.next(2 * kGain * sample)));
    line_.push(flushed(low_pass_.next(0)));
    const double drift = drift_.next();
    delay_ += drift;
    if (fade_left_ == 0 && drift < 0 && delay_ < min_delay_) splice(/*sign=*/1);
    if (fade_left_ == 0 && drift > 0 && delay_ > min_delay_ + longest_jump_) splice(/*sign=*/-1);

    const double heard = line_.between(delay_);
    if (fade_left_ == 0) return {heard};
    // The old head's weight is the square of this, which falls from 1 to 0 as a raised cosine.
    const double root = portable::sincos_turns(0.25 * fade_left_-- / fade_frames_).sin;
    return {heard + root * root * (line_.between(delay_ - jump_) - heard)};
  }

  [[nodiscard]] double ring_out_seconds() const {
    return (reach() + low_pass_.ring_out_frames()) / inner_rate_;
  }

 private:
  /// The output's gain, -1.5 dB. Versions of OpenAL Soft differ in level, and this lies between
  /// them.
  static constexpr double kGain = 0.84;
  static constexpr double kFadeSeconds = 0.01;
  /// The low-pass cutoff, in cycles per sample of the line: 20 kHz in an output at 48 kHz.
  static constexpr double kCutoffTurns = 0.21;

  [[nodiscard]] int samples_in(double seconds) const {
    return static_cast<int>(seconds * inner_rate_);
  }

  /// The longest delay that is ever read: the head's furthest position, plus a crossfade or a
  /// comparison behind it.
  [[nodiscard]] int reach() const { return 2 * min_delay_ + longest_jump_ + window_; }

  /// The normalised cross-correlation between the signal just before the head and the signal `jump`
  /// samples further back. Only every `stride`th sample is compared.
  [[nodiscard]] double correlation(int jump, int stride) const {
    const int head = static_cast<int>(delay_);
    double product = 0;
    double energy = 0;
    for (int i = head; i < head + window_; i += stride) {
      const double other = line_.at(i + jump);
      product += line_.at(i) * other;
      energy += other * other;
    }
    return energy > 0 ? product / std::sqrt(energy) : 0;
  }

  /// The jump with the highest correlation, among the lengths from `first` to `last`, `step` apart.
  /// A `sign` of 1 jumps to older samples, and -1 to newer ones.
  [[nodiscard]] int best_jump(int sign, int first, int last, int step, int stride) const {
    int best = sign * first;
    double most = correlation(best, stride);
    for (int length = first + step; length <= last; length += step) {
      const double score = correlation(sign * length, stride);
      if (score <= most) continue;
      most = score;
      best = sign * length;
    }
    return best;
  }

  /// Moves the head to the best match, among older samples if `sign` is 1 and newer ones if it is
  /// -1, and starts the crossfade. The search is first coarse, then sample by sample, then between
  /// samples by parabolic interpolation.
  void splice(int sign) {
    const int coarse =
        sign * best_jump(sign, shortest_jump_, longest_jump_ - stride_ - 1, stride_, stride_);
    const int fine_stride = std::max(stride_ / 4, 1);
    const int jump = best_jump(sign, coarse - stride_, coarse + stride_, 1, fine_stride);
    const double before = correlation(jump - 1, fine_stride);
    const double after = correlation(jump + 1, fine_stride);
    const double curvature = 2 * correlation(jump, fine_stride) - before - after;
    jump_ = jump + (curvature > 0 ? std::clamp((after - before) / (2 * curvature), -0.5, 0.5) : 0);
    delay_ += jump_;
    fade_left_ = fade_frames_;
  }

  double inner_rate_;
  int fade_frames_;
  /// The delay at which the head must jump back; it leaves room to fade out at top speed.
  int min_delay_;
  int shortest_jump_;
  int longest_jump_;  ///< the range of jumps spans one period of any pitch from 63 Hz up
  int window_;        ///< the length of the correlation window
  int stride_;        ///< the step of the coarse search
  SampleRing line_;
  Cascade<6> low_pass_;
  Glide drift_;   ///< the change of the delay in each frame
  double delay_;  ///< the position of the read head
  /// The last splice's jump; the old head, which fades out, is at `delay_ - jump_`.
  double jump_ = 0;
  int fade_left_ = 0;  ///< frames until the crossfade ends
};

}  // namespace

std::unique_ptr<Effect> make_pitch_shifter(const Parameters& parameters, int rate) {
  return std::make_unique<Framewise<PitchShifter>>(parameters, rate);
}

}  // namespace earshot::effects
