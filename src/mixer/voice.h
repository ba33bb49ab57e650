#pragma once

#include "mixer/placement.h"
#include "mixer/position.h"

namespace earshot::mixer {

/// Length of the fade where a sound is cut, or joined in its middle.
inline constexpr int kFadeFrames = 64;
/// The longest that a resampler may ring before a sound's first frame or after its last.
inline constexpr int kMaxRingFrames = 256;

/// What a voice keeps for as long as it lives.
struct Manner {
  Interpolation interpolation = Interpolation::sinc;
  Routing routing = Routing::placed;

  friend bool operator==(const Manner&, const Manner&) = default;
};

/// One tape being played. It glides from target to target, and what it adds to a bus depends on
/// those glides alone, never on how `play` is called.
class Voice {
 public:
  /// A voice that is at `position` at output frame `frame`. Its first glide is empty.
  Voice(Tape tape, Position position, const Manner& manner, const Panner& panner, Frame frame,
        const Target& target);

  /// Fades in from the voice's first frame.
  void fade_in() { fade_in_from_ = begin_; }

  [[nodiscard]] Frame glide_end() const { return end_; }

  /// Plays [from, to), which lies inside the glide, into `bus`, or silently if that is null.
  /// Returns the frame where it stopped: `to`, or earlier if the tape ended.
  Frame play(Frame from, Frame to, Bus* bus);

  /// Plays on from `glide_end()` through `glides` in the same way. `to` lies in the last of them.
  Frame play(const Glides& glides, Frame to, Bus* bus);

  /// Whether a tape that does not loop is used up at `frame`.
  [[nodiscard]] bool ended_at(Frame frame) const;

  [[nodiscard]] Position position_at(Frame frame) const;
  [[nodiscard]] double step_at(Frame frame) const;

  /// A voice that is past the end of the loop plays on to the end of the tape.
  void set_looping(Frame frame, bool looping);

  // Each of these turns the voice into a tail: one last glide at a steady step, for `play_tail`.

  /// A fade to silence from `frame`.
  void fade_out(Frame frame);
  /// The resampler's ringing after the tape has ended at `frame`.
  void ring_out(Frame frame);
  /// Its ringing before the voice's first frame, from no earlier than `earliest`.
  void ring_in(Frame earliest);

  [[nodiscard]] Frame tail_end() const { return end_ + placement_.ring_frames(); }

  /// Adds the part of a tail that lies in [from, to).
  void play_tail(Frame from, Frame to, Bus* bus);

 private:
  [[nodiscard]] int filter_for(double step) const;
  [[nodiscard]] Frame ring_frames(double step) const;
  [[nodiscard]] float fade_before(Frame frame) const;
  void hold(Frame frame, Frame frames, const dsp::Ramp& fade = {1});
  [[nodiscard]] bool is_used_up(const Position& position) const;
  [[nodiscard]] Frame stop_between(Frame from, Frame to) const;
  void wrap(Frame frame);
  void mix(Frame from, int count, Bus& bus);
  void mix(Frame origin, const dsp::Stride* strides, const Placement::Stretch& stretch, Bus& bus);
  void mix_channels(const Batch& batch, const Placement::Stretch& stretch, Bus& bus);

  Tape tape_;
  Interpolation interpolation_;
  Placement placement_;
  Frame fade_in_from_ = -kNever;

  // The glide: values at its beginning, their change for each frame, and values at its end.
  Frame begin_;
  Position position_;
  int filter_ = 0;
  dsp::Stride stride_{};
  Frame end_;
  Position end_position_;
  int end_filter_;
  double end_step_;
};

}  // namespace earshot::mixer
