#pragma once

#include "dsp/kernels.h"
#include "math/frame.h"
#include "math/series.h"

namespace earshot::mixer {

/// Frames between control ticks. They lie on multiples of this, whatever the caller's block.
inline constexpr Frame kTick = dsp::kMaxRun;

constexpr Frame next_tick(Frame frame) { return (frame / kTick + 1) * kTick; }

/// Keeps a ramp's slope finite; sums that still overflow are caught at the output.
inline constexpr double kMaxGain = 1e30;

inline float narrowed_gain(double gain) { return static_cast<float>(lesser(gain, kMaxGain)); }

inline constexpr int kMaxSends = 4;
inline constexpr int kMaxSlots = 64;
/// In place of a slot's index.
inline constexpr int kNoSlot = -1;

inline constexpr int kMaxTails = 8;
/// In place of the index of a room's tail.
inline constexpr int kNoTail = -1;

/// What a voice's filters and sends are at several instants.
struct FilterTargets {
  struct Shelves {
    Series<double> hf;
    Series<double> lf;
  };
  struct Send {
    int slot;
    Series<double> gain;
    Shelves shelves;
  };

  bool used = false;  ///< otherwise the rest is not set
  Shelves direct;
  std::array<Send, kMaxSends> sends;
  // The high shelf on the way to a room's tail, as in dsp::ShelfGains. Set only if there is a tail.
  Series<double> tail_hf;
  Series<double> tail_hf_shift;
};

/// What a voice aims at for several instants, besides its step.
struct Aims {
  Series<double> gain;
  Vec3Series direction;  ///< see Panner::place
  Series<double>
      head_widths;  ///< the distance in widths of a head; read for several channels alone
  FilterTargets filters;
  std::array<Vec3Series, 3> axes;  ///< of a sound field: its right, up and back
  Series<double> meters;           ///< of air; set only where there is any
  int tail = kNoTail;
  Series<double> tail_gain;
};

/// Stretches from one tick to the next that follow each other, by the values at the end of each.
struct Segments {
  Segments(int segments, int frames_each, const Aims& at_ends)
      : count(segments), frames(frames_each), aims(at_ends) {}

  int count;
  int frames;  ///< of each: dsp::kMaxRun, or fewer if there is only one
  const Aims& aims;
  Series<double> step;
  /// The step changes evenly over a segment, shifted so that this is its mean. The position at the
  /// segment's end is then right even where the true step curves.
  Series<double> mean_step;
};

}  // namespace earshot::mixer
