// Time is measured here as path length: the distance that sound has travelled. ReflectedEnergy
// gives the energy that arrives per unit of that length, in each octave. Air absorption is applied
// at several frequencies of a band, and their sum is integrated backwards to give the band's decay
// curve.

#include "acoustics/decay.h"

#include <algorithm>
#include <limits>
#include <numbers>
#include <utility>

#include "acoustics/reflected_energy.h"
#include "math/portable.h"

namespace earshot::acoustics {
namespace {

/// The index of the interval between two of `lengths` that holds `length`, or is nearest to it.
std::size_t interval_at(const std::vector<double>& lengths, double length) {
  return std::upper_bound(lengths.begin() + 1, lengths.end() - 1, length) - lengths.begin() - 1;
}

/// The mean of an exponential curve from `a` to `b`, which is (a - b) / ln(a / b). Where a value is
/// 0 or the two are nearly equal, that formula breaks down, and the mean of a straight line is
/// used.
double mean_between(double a, double b) {
  return std::abs(a - b) > 1e-3 * a && a > 0 && b > 0 ? (a - b) / portable::log(a / b)
                                                      : (a + b) / 2;
}

/// The floor keeps the logarithm of a density of 0 finite.
double log_of_density(double density) { return portable::log(std::max(density, 1e-100)); }

}  // namespace

EnergyDensity::EnergyDensity(std::vector<double> lengths, std::vector<double> densities)
    : lengths_(std::move(lengths)), densities_(std::move(densities)), beyond_(lengths_.size()) {
  for (std::size_t i = lengths_.size() - 1; i-- > 0;)
    beyond_[i] = beyond_[i + 1] +
                 (lengths_[i + 1] - lengths_[i]) * mean_between(densities_[i], densities_[i + 1]);
}

double EnergyDensity::beyond(double length) const {
  const std::size_t i = interval_at(lengths_, length);
  const double share =
      std::clamp((length - lengths_[i]) / (lengths_[i + 1] - lengths_[i]), 0.0, 1.0);
  const double from = densities_[i];
  const double to = densities_[i + 1];
  const double here =
      from > 0 && to > 0 ? from * portable::pow(to / from, share) : from + share * (to - from);
  return beyond_[i + 1] + (1 - share) * (lengths_[i + 1] - lengths_[i]) * mean_between(here, to);
}

double EnergyDensity::length_leaving(double energy) const {
  double low = 0;
  double high = lengths_.back();
  // Bisection, as `beyond` never rises with length.
  for (int step = 0; step < 30; ++step) {
    const double middle = (low + high) / 2;
    (beyond(middle) > energy ? low : high) = middle;
  }
  return high;
}

BetweenOctaves::BetweenOctaves(double hertz) {
  const double clamped = std::clamp(hertz, octave_center(0), octave_center(kOctaves - 1));
  const double octaves = portable::log(clamped / octave_center(0)) / std::numbers::ln2;
  lower_ = std::min(static_cast<int>(octaves), kOctaves - 2);
  share_ = octaves - lower_;
}

Band Band::octave(int index) {
  return {octave_center(index) / std::numbers::sqrt2, octave_center(index) * std::numbers::sqrt2};
}

Decay::Decay(const Room& room, const Medium& medium)
    : medium_(medium), direct_length_(room.typical_distance()) {
  // The late energy is that of paths with more reflections than Room::order. No short path has so
  // many, so at short lengths the late energy is 0, which has no logarithm. It is therefore raised
  // to a tiny share of the total energy. A share, unlike a constant, keeps the ratios between
  // octaves.
  constexpr double kLeastLateShare = 1e-12;
  ReflectedEnergy energy(room, direct_length_ + kLongestDecaySeconds * medium.speed);
  lengths_ = std::move(energy.lengths);
  logs_.resize(lengths_.size());
  late_logs_.resize(lengths_.size());
  for (std::size_t i = 0; i < lengths_.size(); ++i) {
    for (int octave = 0; octave < kOctaves; ++octave) {
      const double all = energy.early[i][octave] + energy.late[i][octave];
      logs_[i][octave] = log_of_density(all);
      late_logs_[i][octave] =
          log_of_density(std::max(energy.late[i][octave], kLeastLateShare * all));
    }
  }
}

Decay::Decay(const Room& room, const Medium& medium, std::vector<double> lengths,
             std::span<const Octaves> densities)
    : medium_(medium), direct_length_(room.typical_distance()), lengths_(std::move(lengths)) {
  logs_.reserve(densities.size());
  for (const Octaves& density : densities) {
    Octaves& logs = logs_.emplace_back(in_all_octaves(log_of_density(density[0])));
    if (!earshot::is_flat(density)) std::ranges::transform(density, logs.begin(), log_of_density);
  }
  late_logs_ = logs_;
}

std::shared_ptr<const Decay> decay_of(const Room& room, const Medium& medium) {
  return room.traced_decay ? room.traced_decay : std::make_shared<const Decay>(room, medium);
}

EnergyDensity Decay::reflections_in(const Band& band) const {
  const double log_ratio = portable::log(band.high / band.low);
  // The number of frequencies at which the band is sampled: about three an octave, and at least 5.
  const int parts = std::max(5, static_cast<int>(4 * log_ratio));
  std::vector<double> densities(lengths_.size());
  // With no air, and walls that treat all octaves alike, every frequency has the same density. So
  // each length keeps its last one, and the logarithm of that.
  std::vector<double> last_logs(lengths_.size(), 0);
  std::vector<double> last_densities(lengths_.size(), 1);
  double direct = 0;
  for (int part = 0; part < parts; ++part) {
    // The band is sampled at equal ratios of frequency, so a sample's bandwidth, and with it its
    // weight, is proportional to its frequency.
    const double hertz = band.low * portable::exp(log_ratio * (part + 0.5) / parts);
    const BetweenOctaves between(hertz);
    const double loss = medium_.energy_loss(hertz);
    for (std::size_t i = 0; i < lengths_.size(); ++i) {
      const double log = between.of(logs_[i]) - loss * lengths_[i];
      if (std::exchange(last_logs[i], log) != log) last_densities[i] = portable::exp(log);
      densities[i] += hertz * last_densities[i];
    }
    direct += hertz * portable::exp(-loss * direct_length_) / (direct_length_ * direct_length_);
  }
  const double total = direct + EnergyDensity(lengths_, densities).beyond(direct_length_);
  for (double& density : densities) density = total > 0 ? density / total : 0;
  return {lengths_, std::move(densities)};
}

std::vector<double> Decay::levels(const Band& band, std::span<const double> seconds) const {
  const EnergyDensity reflections = reflections_in(band);
  std::vector<double> decibels;
  for (const double time : seconds) {
    const double left = time > 0 ? reflections.beyond(direct_length_ + time * medium_.speed) : 1;
    // Halved, because `left` is an energy and not an amplitude.
    decibels.push_back(portable::gain_to_decibels(left) / 2);
  }
  return decibels;
}

double Decay::t30(const Band& band) const {
  const EnergyDensity reflections = reflections_in(band);
  // The path length at which the curve has fallen to `decibels`. The level is doubled because
  // `decibels_to_gain` gives an amplitude, and its square is the energy.
  const auto length_at = [&](double decibels) {
    return std::max(direct_length_,
                    reflections.length_leaving(portable::decibels_to_gain(2 * decibels)));
  };
  const double first = length_at(-5);
  const double span = length_at(-35) - first;
  if (span <= 0) return 0;
  // The curve is truncated at kLongestDecaySeconds, which bends it down as it nears that time. So
  // only the first 70% of that time can be trusted.
  if (first + span > direct_length_ + 0.7 * kLongestDecaySeconds * medium_.speed)
    return std::numeric_limits<double>::infinity();
  // A least-squares line: its slope, in dB per unit of length, is moment / spread.
  constexpr int kPoints = 64;
  double moment = 0;
  double spread = 0;
  for (int point = 0; point < kPoints; ++point) {
    const double offset = ((point + 0.5) / kPoints - 0.5) * span;
    moment +=
        offset * portable::gain_to_decibels(reflections.beyond(first + span / 2 + offset)) / 2;
    spread += offset * offset;
  }
  return -60 * spread / moment / medium_.speed;
}

Octaves Decay::late_logs(double length) const {
  const std::size_t i = interval_at(lengths_, length);
  const double share = std::min(1.0, (length - lengths_[i]) / (lengths_[i + 1] - lengths_[i]));
  Octaves logs = late_logs_[i];
  for (int octave = 0; octave < kOctaves; ++octave)
    logs[octave] += share * (late_logs_[i + 1][octave] - logs[octave]);
  return logs;
}

}  // namespace earshot::acoustics
