#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "acoustics/air.h"
#include "acoustics/room.h"

namespace earshot::acoustics {

/// The medium that carries sound: its speed of sound, and its absorption. Lengths are in the
/// scene's units.
struct Medium {
  double speed;  ///< of sound, in units per second
  double meters_per_unit = 1;
  std::optional<Air> air{};  ///< empty for a medium that absorbs nothing

  /// The attenuation coefficient of energy: over a length `d`, energy is multiplied by
  /// exp(-coefficient * d).
  [[nodiscard]] double energy_loss(double hertz) const {
    return air ? 2 * meters_per_unit * air->nepers_a_meter(hertz) : 0;
  }
};

/// Decay curves are computed for at most this long.
inline constexpr double kLongestDecaySeconds = 60;

/// The energy that reaches the listener per unit of path length, as a function of that length. It
/// is given at ascending lengths, and interpolated exponentially between them.
class EnergyDensity {
 public:
  EnergyDensity(std::vector<double> lengths, std::vector<double> densities);

  /// The energy of all paths longer than `length`: Schroeder's backward integral.
  [[nodiscard]] double beyond(double length) const;

  /// The inverse of `beyond`: the length past which `energy` remains. It is at most the last
  /// length.
  [[nodiscard]] double length_leaving(double energy) const;

 private:
  std::vector<double> lengths_;
  std::vector<double> densities_;
  std::vector<double> beyond_;  ///< `beyond` at each of `lengths_`
};

/// Takes values that are given per octave band, and finds the value at one frequency. It
/// interpolates linearly over the logarithm of frequency. Outside the bands, it gives the value of
/// the nearest band.
class BetweenOctaves {
 public:
  explicit BetweenOctaves(double hertz);

  [[nodiscard]] double of(const Octaves& values) const {
    return values[lower_] + share_ * (values[lower_ + 1] - values[lower_]);
  }

 private:
  int lower_;     ///< the octave band below the frequency
  double share_;  ///< the weight of the band above
};

/// A range of frequencies.
struct Band {
  double low;   ///< Hz
  double high;  ///< Hz

  static Band octave(int index);
  /// From the bottom of the lowest octave band up to `hertz`.
  static Band up_to(double hertz) { return {octave(0).low, hertz}; }
};

/// Predicts the energy decay of a closed room's impulse response, without rendering it. It assumes
/// that source and listener are Room::typical_distance() apart, and that amplitude falls as 1/r.
class Decay {
 public:
  /// The decay of a shared tail, from ReflectedEnergy.
  Decay(const Room& room, const Medium& medium);

  /// A decay in which all reflections count as late. They have the energy `densities` per unit of
  /// length at `lengths`, which ascend from 0. Air absorption is left out of those.
  Decay(const Room& room, const Medium& medium, std::vector<double> lengths,
        std::span<const Octaves> densities);

  /// The energy decay curve (Schroeder integration) of a band: the energy yet to arrive, in dB of
  /// the total, at each of `seconds` after the direct sound.
  [[nodiscard]] std::vector<double> levels(const Band& band, std::span<const double> seconds) const;

  /// The reverberation time T30 of ISO 3382, in seconds: a line fitted to the decay curve between
  /// -5 and -35 dB, extended to 60 dB. It is 0 if the direct sound alone takes the curve below -35
  /// dB, and infinite if the decay is too slow to measure within kLongestDecaySeconds.
  [[nodiscard]] double t30(const Band& band) const;

  /// For each octave, the natural logarithm of the late reverberation's energy density at a path
  /// length. Air absorption is left out.
  [[nodiscard]] Octaves late_logs(double length) const;

  /// Whether `late_logs` is the same in every octave.
  [[nodiscard]] bool is_flat() const { return std::ranges::all_of(late_logs_, earshot::is_flat); }

  /// The path lengths (distances that sound has travelled) at which the decay was computed,
  /// ascending.
  [[nodiscard]] const std::vector<double>& lengths() const { return lengths_; }

 private:
  /// The energy density of all reflections in a band, with air absorption. It is normalised so that
  /// the direct sound and the reflections together have an energy of 1.
  [[nodiscard]] EnergyDensity reflections_in(const Band& band) const;

  Medium medium_;
  double direct_length_;
  std::vector<double> lengths_;
  std::vector<Octaves> logs_;       ///< ln of the density of all reflections, at each of `lengths_`
  std::vector<Octaves> late_logs_;  ///< ln of the density of the late reverberation alone
};

/// The decay of a room with the tail that it has, whether shared or traced.
std::shared_ptr<const Decay> decay_of(const Room& room, const Medium& medium);

}  // namespace earshot::acoustics
