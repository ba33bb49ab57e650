// What the mixer is told to do with a voice. Gains, directions and speeds are worked out once a
// tick, and the mixer interpolates them over the frames between, which are called a segment.

#pragma once

#include "dsp/kernels.h"
#include "math/frame.h"
#include "math/series.h"

namespace earshot::mixer {

/// The frames from one control tick to the next. Ticks lie on multiples of this, whatever the
/// caller's block size.
inline constexpr Frame kTick = dsp::kMaxRun;

constexpr Frame next_tick(Frame frame) { return (frame / kTick + 1) * kTick; }

/// Gains are limited to this, so that a ramp's slope is finite. Sums that still overflow are
/// repaired at the output.
inline constexpr double kMaxGain = 1e30;

/// A gain as the float that the mixer uses, limited to kMaxGain.
inline float narrowed_gain(double gain) { return static_cast<float>(lesser(gain, kMaxGain)); }

/// The most auxiliary sends of a voice, and the most effect slots that they can lead to.
inline constexpr int kMaxSends = 4;
inline constexpr int kMaxSlots = 64;
/// Stands for a slot's index where there is no slot.
inline constexpr int kNoSlot = -1;

/// The most late reverberations (tails) that a room can have.
inline constexpr int kMaxTails = 8;
/// Stands for a tail's index where the voice feeds no tail.
inline constexpr int kNoTail = -1;

/// The settings of a voice's direct filter and auxiliary sends at several instants.
struct FilterTargets {
  /// The gains of the high and the low shelving filter, at 5 kHz and at 250 Hz.
  struct Shelves {
    Series<double> hf;
    Series<double> lf;
  };
  struct Send {
    int slot;
    Series<double> gain;
    Shelves shelves;
  };

  bool used = false;  ///< if false, the other members are not set
  Shelves direct;
  std::array<Send, kMaxSends> sends;
  // The high shelf on the way to a room's tail: its gain, and a factor that moves its frequency
  // (see dsp::ShelfGains). They are set only if there is a tail.
  Series<double> tail_hf;
  Series<double> tail_hf_shift;
};

/// The values that a voice must reach at each of several instants, apart from its playback speed.
struct Aims {
  Series<double> gain;
  Vec3Series direction;  ///< in the listener's coordinates; see spatial::Panner::place
  /// The source's distance, in widths of a head. It is read only for a sound with several channels,
  /// which is mixed down to mono only as it leaves the listener's head.
  Series<double> head_widths;
  FilterTargets filters;
  std::array<Vec3Series, 3> axes;  ///< a sound field's right, up and back
  Series<double> meters;           ///< the path's length; set only with air absorption
  int tail = kNoTail;              ///< the index of the room's tail that the voice feeds
  Series<double> tail_gain;        ///< of the send to that tail
};

/// Consecutive segments of a voice, described by the values at the end of each.
struct Segments {
  Segments(int segments, int frames_each, const Aims& at_ends)
      : count(segments), frames(frames_each), aims(at_ends) {}

  int count;
  int frames;  ///< in each segment: kTick, or fewer if there is only one
  const Aims& aims;
  /// The playback speed, in input frames for each output frame.
  Series<double> step;
  /// The step changes linearly over a segment, and is offset so that this is its mean. The position
  /// at the segment's end is then right even where the true step curves.
  Series<double> mean_step;
};

}  // namespace earshot::mixer
