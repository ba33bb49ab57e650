#pragma once

#include <array>
#include <cstdint>

#include "effects/parameters.h"
#include "effects/reverb_shelf.h"

namespace earshot::effects::reverb {

inline constexpr int kLines = 16;
inline constexpr int kLateChannels = 8;
inline constexpr int kEarlyChannels = 4;
inline constexpr int kChannels = kLateChannels + kEarlyChannels;

/// The most seconds that any design reads into the past of each signal.
inline constexpr double kInputSeconds = 0.5;
inline constexpr double kDiffuserSeconds = 0.009;
inline constexpr double kLineSeconds = 0.1;
inline constexpr double kEchoSeconds = 0.25;
inline constexpr double kVibratoSeconds = 0.04;

struct Tap {
  int delay;  ///< frames
  float gain;
};

using Taps = std::array<Tap, kLines>;

/// One loop, beside the network, that repeats the input.
struct CyclicEcho {
  Tap feed;
  Tap loop;
  ShelfPair<1, 4> absorption;
  std::array<Tap, kLateChannels> outputs;

  [[nodiscard]] bool is_on() const { return feed.gain != 0; }
};

/// A delay of the late channels that swings as a cosine.
struct Vibrato {
  double swing;  ///< frames to either side
  std::uint32_t step;
  std::uint32_t phase;  ///< in 2^-32 turns
};

/// All that one set of parameters decides, and the state of its filters.
///
/// The late reverberation is a feedback delay network. Its `feeds` are spread in time and decay as
/// if the sound were already in the lines, so the decay is exponential from its start. They pass
/// two `diffusers`, which have no feedback and so cannot ring.
struct Design {
  Design(const Parameters& parameters, int rate);

  /// Takes over the state of the design that this one replaces.
  void continue_from(const Design& other);
  void flush();

  ShelfPair<1, 2> tone;
  Taps reflections{};
  Taps feeds{};
  ShelfPair<kLines, 4> feed_absorption;
  std::array<Taps, 2> diffusers{};
  Taps lines{};  ///< shortest first
  ShelfPair<kLines, 4> line_absorption;
  /// The tangent of the angle by which lines are mixed. The gains of the taps before a mix undo
  /// the growth that comes of leaving out the cosine.
  float mixing = 0;
  Taps outputs{};
  CyclicEcho echo{};
  Vibrato vibrato{};

  /// On OpenAL's axes, and no longer than 1.
  Vec3 reflections_pan;
  Vec3 late_pan;
  double tail_seconds = 0;
};

/// Where the channels are heard from, for such pans.
std::array<Vec3, kChannels> directions_for(const Vec3& late_pan, const Vec3& reflections_pan);

}  // namespace earshot::effects::reverb
