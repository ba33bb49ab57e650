#pragma once

#include <optional>
#include <span>
#include <vector>

#include "acoustics/air.h"
#include "acoustics/room.h"

namespace earshot::acoustics {

/// What sound travels through.
struct Medium {
  double speed;  ///< units a second
  double meters_per_unit = 1;
  std::optional<Air> air{};

  /// An energy falls by e to the minus this, over a unit of length.
  [[nodiscard]] double energy_loss(double hertz) const {
    return air ? 2 * meters_per_unit * air->nepers_a_meter(hertz) : 0;
  }
};

/// No decay is followed for longer than this.
inline constexpr double kLongestDecaySeconds = 60;

/// An energy for each unit of path length, which is exponential between the lengths where it is
/// known.
class EnergyDensity {
 public:
  EnergyDensity(std::vector<double> lengths, std::vector<double> densities);

  /// The energy of all paths longer than this.
  [[nodiscard]] double beyond(double length) const;

  /// The length beyond which that much is left; the last, if more is.
  [[nodiscard]] double length_leaving(double energy) const;

 private:
  std::vector<double> lengths_;
  std::vector<double> densities_;
  std::vector<double> beyond_;
};

/// A value between those of the octaves, in a straight line over the logarithm of frequency. It
/// holds the end values outside them.
class BetweenOctaves {
 public:
  explicit BetweenOctaves(double hertz);

  [[nodiscard]] double of(const Octaves& values) const {
    return values[lower_] + share_ * (values[lower_ + 1] - values[lower_]);
  }

 private:
  int lower_;
  double share_;
};

struct Band {
  double low;  ///< Hz
  double high;

  static Band octave(int index);
  /// From the lowest octave up.
  static Band up_to(double hertz) { return {octave(0).low, hertz}; }
};

/// How a closed room's response dies away, at a typical distance, for gains that fall as 1/r.
class Decay {
 public:
  Decay(const Room& room, const Medium& medium);

  /// Schroeder's curve: the energy in a band that is yet to come, in dB, at each of the seconds
  /// after the direct sound.
  [[nodiscard]] std::vector<double> levels(const Band& band, std::span<const double> seconds) const;

  /// ISO 3382's T30, from the line through that curve between -5 and -35 dB. It is 0 if the direct
  /// sound takes the curve past both, and infinite if the curve takes too long.
  [[nodiscard]] double t30(const Band& band) const;

  /// The natural logarithms of the late energy's density at a path length, with no air.
  [[nodiscard]] Octaves late_logs(double length) const;

  [[nodiscard]] const std::vector<double>& lengths() const { return lengths_; }

 private:
  /// With the direct sound and the reflections together at 1.
  [[nodiscard]] EnergyDensity reflections_in(const Band& band) const;

  Medium medium_;
  double direct_length_;
  std::vector<double> lengths_;
  std::vector<Octaves> logs_;
  std::vector<Octaves> late_logs_;
};

}  // namespace earshot::acoustics
