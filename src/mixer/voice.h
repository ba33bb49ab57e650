#pragma once

#include "math/bend.h"
#include "mixer/bus.h"
#include "mixer/panner.h"
#include "mixer/position.h"

namespace earshot::mixer {

/// Length of the fade where a sound is cut, or joined in its middle.
inline constexpr int kFadeFrames = 64;
/// The longest that a resampler may ring before a sound's first frame or after its last.
inline constexpr int kMaxRingFrames = 256;

/// How a voice sounds at one frame.
struct Target {
  double step;  ///< input frames for each output frame, in (0, dsp::SincBank::kMaxStep]
  double gain;
  Vec3 direction;  ///< see Panner::place
};

/// One tape being played. It glides from target to target, and what it adds to a bus depends on
/// those glides alone, never on how `mix` is called.
class Voice {
 public:
  /// A voice that is at `position` at output frame `frame`. Call `glide_to` before `mix`.
  Voice(Tape tape, Position position, Interpolation interpolation, const Panner& panner,
        Frame frame, const Target& target);

  /// Fades in from the voice's first frame.
  void fade_in() { fade_in_from_ = begin_; }

  /// Plans the frames from `glide_end()` to `end`, at most dsp::kMaxRun. Gains follow the curve of
  /// the glides before. The step changes evenly, shifted so that its
  /// mean is `mean_step`: the position at `end` is then right even where the true step curves.
  void glide_to(Frame end, const Target& target, double mean_step);

  [[nodiscard]] Frame glide_end() const { return end_; }

  /// Plays [from, to), which lies inside the glide, into `bus`, or silently if that is null.
  /// Returns the frame where it stopped: `to`, or earlier if the tape ended.
  Frame play(Frame from, Frame to, Bus* bus);

  /// Whether a tape that does not loop is used up at `frame`.
  [[nodiscard]] bool ended_at(Frame frame) const;

  [[nodiscard]] Position position_at(Frame frame) const;
  [[nodiscard]] double step_at(Frame frame) const;

  Tape& tape() { return tape_; }

  // Each of these turns the voice into a tail: one last glide at a steady step, for `play_tail`.

  /// A fade to silence from `frame`.
  void fade_out(Frame frame);
  /// The resampler's ringing after the tape has ended at `frame`.
  void ring_out(Frame frame);
  /// Its ringing before the voice's first frame, from no earlier than `earliest`.
  void ring_in(Frame earliest);

  /// Adds the part of a tail that lies in [from, to).
  void play_tail(Frame from, Frame to, Bus* bus);

 private:
  [[nodiscard]] ChannelGains gains_for(const Target& target) const;
  [[nodiscard]] int filter_for(double step) const;
  [[nodiscard]] Frame ring_frames(double step) const;
  [[nodiscard]] float fade_before(Frame frame) const;
  void hold(Frame frame, Frame frames);
  void mix(Frame from, int count, Bus& bus) const;
  void wrap(Frame frame);

  Tape tape_;
  Interpolation interpolation_;
  const Panner* panner_;
  Frame fade_in_from_ = -kNever;

  // The glide: values at its beginning, their change for each frame, and values at its end.
  Frame begin_;
  Position position_;
  int filter_ = 0;
  dsp::Stride stride_{};
  std::array<dsp::Ramp, kMaxChannels> ramps_;
  Frame end_;
  Position end_position_;
  ChannelGains end_gains_;
  int end_filter_;
  double end_step_;
  std::array<Bend<float>, kMaxChannels> bends_;
};

}  // namespace earshot::mixer
