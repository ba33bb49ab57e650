#include "effects/circuits.h"
#include "effects/framewise.h"
#include "effects/glide.h"
#include "effects/sample_ring.h"
#include "effects/state_variable.h"

namespace earshot::effects {
namespace {

/// Reads a delay line faster or slower than it is written. When the head runs out of room, it is
/// spliced to the place where the waveform is most alike, so a steady pitch comes out exact.
///
/// The line is at twice the rate, where a cubic interpolates well. Delays count its samples.
class PitchShifter {
 public:
  static constexpr auto kDirections = kNoDirection;

  explicit PitchShifter(int rate)
      : inner_rate_(2.0 * rate),
        fade_frames_(static_cast<int>(kFadeSeconds * rate)),
        nearest_(samples_in(1.1 * kFadeSeconds) + 4),
        shortest_jump_(samples_in(0.02)),
        longest_jump_(samples_in(0.036)),
        compared_(samples_in(0.012)),
        stride_(std::max(samples_in(1.0 / 12000), 1)),
        line_(reach()),
        delay_(nearest_ + shortest_jump_ / 2.0) {}

  void set(const Parameters& parameters, int frames) {
    const double semitones =
        parameters.number("coarse_tune") + parameters.number("fine_tune") / 100;
    const double ratio = portable::pow(2, semitones / 12);
    drift_.aim(2 * (1 - ratio), frames);
    // It removes the doubled rate's images, and what would be raised past the Nyquist frequency.
    low_pass_.aim_low_pass(kPassedTurns / std::max(ratio, 1.0), 2 * frames);
  }

  std::array<double, 1> next(double sample) {
    line_.push(flushed(low_pass_.next(2 * kGain * sample)));
    line_.push(flushed(low_pass_.next(0)));
    const double drift = drift_.next();
    delay_ += drift;
    if (fade_left_ == 0 && drift < 0 && delay_ < nearest_) splice(1);
    if (fade_left_ == 0 && drift > 0 && delay_ > nearest_ + longest_jump_) splice(-1);

    const double heard = line_.between(delay_);
    if (fade_left_ == 0) return {heard};
    const double root = portable::sincos_turns(0.25 * fade_left_-- / fade_frames_).sin;
    return {heard + root * root * (line_.between(delay_ - jump_) - heard)};
  }

  [[nodiscard]] double tail_seconds() const {
    return (reach() + low_pass_.tail_frames()) / inner_rate_;
  }

 private:
  /// -1.5 dB, which is between the levels of OpenAL Soft's versions.
  static constexpr double kGain = 0.84;
  static constexpr double kFadeSeconds = 0.01;
  static constexpr double kPassedTurns = 0.21;  ///< 20 kHz in an output at 48 kHz

  [[nodiscard]] int samples_in(double seconds) const {
    return static_cast<int>(seconds * inner_rate_);
  }

  /// No delay is longer, with a fade or a comparison behind the furthest place of the head.
  [[nodiscard]] int reach() const { return 2 * nearest_ + longest_jump_ + compared_; }

  /// How well what led up to the head matches what led up to a place `jump` further back.
  [[nodiscard]] double likeness(int jump, int stride) const {
    const int head = static_cast<int>(delay_);
    double product = 0;
    double energy = 0;
    for (int i = head; i < head + compared_; i += stride) {
      const double other = line_.at(i + jump);
      product += line_.at(i) * other;
      energy += other * other;
    }
    return energy > 0 ? product / std::sqrt(energy) : 0;
  }

  /// The best of the jumps from `first` to `last`, in the direction of `sign`.
  [[nodiscard]] int best_jump(int sign, int first, int last, int step, int stride) const {
    int best = sign * first;
    double most = likeness(best, stride);
    for (int length = first + step; length <= last; length += step) {
      const double alike = likeness(sign * length, stride);
      if (alike <= most) continue;
      most = alike;
      best = sign * length;
    }
    return best;
  }

  /// Searches coarsely, then sample by sample, then between samples on a parabola.
  void splice(int sign) {
    const int coarse =
        sign * best_jump(sign, shortest_jump_, longest_jump_ - stride_ - 1, stride_, stride_);
    const int fine_stride = std::max(stride_ / 4, 1);
    const int jump = best_jump(sign, coarse - stride_, coarse + stride_, 1, fine_stride);
    const double before = likeness(jump - 1, fine_stride);
    const double after = likeness(jump + 1, fine_stride);
    const double bend = 2 * likeness(jump, fine_stride) - before - after;
    jump_ = jump + (bend > 0 ? std::clamp((after - before) / (2 * bend), -0.5, 0.5) : 0);
    delay_ += jump_;
    fade_left_ = fade_frames_;
  }

  double inner_rate_;
  int fade_frames_;
  int nearest_;  ///< leaves the fastest head room to fade out
  int shortest_jump_;
  int longest_jump_;  ///< the jumps span a period of any pitch from 63 Hz up
  int compared_;
  int stride_;  ///< of the coarse search
  SampleRing line_;
  Cascade<6> low_pass_;
  Glide drift_;  ///< of the delay, in each frame
  double delay_;
  double jump_ = 0;  ///< from the head that fades out
  int fade_left_ = 0;
};

}  // namespace

std::unique_ptr<Effect> make_pitch_shifter(const Parameters& parameters, int rate) {
  return std::make_unique<Framewise<PitchShifter>>(parameters, rate);
}

}  // namespace earshot::effects
