// The figures of room acoustics that ISO 3382-1 defines, measured on an impulse response.

#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "response/impulse_response.h"

namespace earshot::response {

/// A measured value, or the reason why the response cannot give it.
struct Figure {
  std::optional<double> value;
  std::string_view reason{};
};

/// The figures of one band of frequencies.
struct BandFigures {
  int hertz = 0;  ///< the centre of an octave, or 0 for the unfiltered response
  Figure t30;     ///< the reverberation time, in seconds
  Figure edt;     ///< the early decay time, in seconds
  Figure c50;     ///< the clarity: the energy of the first 50 ms over the rest, in dB
  Figure c80;     ///< the same for 80 ms
  Figure drr;     ///< the direct-to-reverberant ratio: the same for 2.5 ms
  /// The decay curve (Schroeder's integral): the share of the energy that is yet to come, in dB, at
  /// each millisecond from the onset. It is empty for a band with no energy.
  std::vector<double> decay;
};

struct Figures {
  std::optional<int> channel;      ///< the one that was measured; empty for the sum of all energies
  std::vector<BandFigures> bands;  ///< the unfiltered response, and then the octaves
};

/// The channel to measure: `chosen`, or else the first microphone or the omnidirectional channel of
/// ambisonics. For speakers and ears it is then empty, as their energies add up. Throws InputError
/// if the output lacks the chosen channel.
std::optional<int> channel_to_measure(const spatial::OutputFormat& format,
                                      std::optional<int> chosen = std::nullopt);

/// Times count from the onset: the first frame whose energy is within 20 dB of the highest.
Figures measure(const ImpulseResponse& response, std::optional<int> channel);

}  // namespace earshot::response
