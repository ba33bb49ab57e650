#pragma once

#include <array>
#include <cstdint>

#include "effects/parameters.h"
#include "effects/reverb_shelf.h"

/// The coefficients of the algorithmic reverb, which reverb.cpp runs. Its parameters are those of
/// EFX, OpenAL's effects extension.
namespace earshot::effects::reverb {

inline constexpr int kLines = 16;  ///< the delay lines of the feedback delay network
inline constexpr int kLateChannels = 8;
inline constexpr int kEarlyChannels = 4;
inline constexpr int kChannels = kLateChannels + kEarlyChannels;

/// The lengths, in seconds, of the delay lines for the input, a diffuser, the network, the echo and
/// the vibrato. Each is the longest delay that any parameters can ask of that line.
inline constexpr double kInputSeconds = 0.5;
inline constexpr double kDiffuserSeconds = 0.009;
inline constexpr double kLineSeconds = 0.1;
inline constexpr double kEchoSeconds = 0.25;
inline constexpr double kVibratoSeconds = 0.04;

/// A point at which a delay line is read.
struct Tap {
  int delay;  ///< frames
  float gain;
};

using Taps = std::array<Tap, kLines>;

/// The echo of EFX's `echo_time` and `echo_depth`: one feedback loop, in parallel with the network,
/// that repeats the input.
struct CyclicEcho {
  Tap feed;                    ///< from the reverb's input into the loop
  Tap loop;                    ///< the echo's period, and its feedback gain
  ShelfPair<1, 4> absorption;  ///< gives low and high frequencies their own decay times
  std::array<Tap, kLateChannels> outputs;

  [[nodiscard]] bool is_on() const { return feed.gain != 0; }
};

/// EFX's `modulation_time` and `modulation_depth`: a delay of the late channels that varies as a
/// cosine.
struct Vibrato {
  double swing;         ///< the cosine's amplitude, in frames
  std::uint32_t step;   ///< added to `phase` in each frame
  std::uint32_t phase;  ///< in 2^-32 turns
};

/// The delays, gains and filters for one set of reverb parameters, with the filters' state.
///
/// The late reverberation is a feedback delay network. Its inputs, the `feeds`, are spread in time
/// and attenuated as if the sound were already circulating in the lines, so the decay is
/// exponential from its start. The feeds pass two `diffusers`, stages of short delays and mixing
/// that raise the echo density. These have no feedback, and so cannot ring.
struct Design {
  Design(const Parameters& parameters, int rate);

  /// Takes over the filter states and the vibrato's phase from the design that this one replaces.
  void continue_from(const Design& other);
  /// Zeroes filter states that have decayed to silence, before they become denormal.
  void flush();

  ShelfPair<1, 2> tone;  ///< `gain_lf` and `gain_hf`, applied to the input
  Taps reflections{};    ///< the early reflections, as taps on the input
  Taps feeds{};
  /// Makes each feed lose the low and high frequencies that the lines would have lost in its delay.
  ShelfPair<kLines, 4> feed_absorption;
  std::array<Taps, 2> diffusers{};
  Taps lines{};  ///< the network's delays and feedback gains, shortest first
  ShelfPair<kLines, 4> line_absorption;  ///< gives low and high frequencies their own decay times
  /// The tangent of the angle by which the mixing matrix rotates pairs of lines. The rotations
  /// leave out their factor of the cosine, and the taps before each mix include it instead.
  float mixing = 0;
  Taps outputs{};  ///< taps on the network's lines, two for each late channel
  CyclicEcho echo{};
  Vibrato vibrato{};

  /// The pan vectors, on OpenAL's axes, and no longer than 1.
  Vec3 reflections_pan;
  Vec3 late_pan;
  double ring_out_seconds = 0;
};

/// The direction of each output channel, late channels first, for the given pan vectors.
std::array<Vec3, kChannels> directions_for(const Vec3& late_pan, const Vec3& reflections_pan);

}  // namespace earshot::effects::reverb
