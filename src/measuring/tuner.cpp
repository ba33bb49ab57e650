#include "measuring/tuner.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "math/linear_system.h"
#include "measuring/statistics.h"

namespace earshot::measuring {
namespace {

/// A lag is counted in steps of 20 ms.
constexpr double kMostLagSteps = 15;
/// A lag of this size costs as much as an error of 0.1 dB in one reading. That keeps the lag at 0
/// where the readings do not show it.
constexpr double kUsualLagSteps = 2;

double dot_product(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// A residual whose square is twice the pseudo-Huber loss of `error`.
double softened(double error) { return error * std::sqrt(2 / (1 + std::sqrt(1 + error * error))); }

}  // namespace

Tuner::Tuner(const Comparison& comparison, std::optional<double> level_db)
    : comparison_(&comparison), level_db_(level_db), nearest_(al::kAny) {
  const std::span<const Reading> readings = comparison.readings();
  for (const Reading& reading : readings) {
    const double distance = comparison.course().place_at(reading.middle).distance;
    nearest_ = std::min(nearest_, distance);
    furthest_ = std::max(furthest_, distance);
  }
  if (furthest_ == 0) furthest_ = 1;
  nearest_ = std::max(nearest_, 1e-4 * furthest_);

  // The sample has up to 250 readings, spread evenly in time. It also has the 30 that are furthest
  // from the scene's gains, so that a short error in a long scene is not missed.
  const std::size_t stride = readings.size() / 250 + 1;
  for (std::size_t i = 0; i < readings.size(); i += stride) sample_.push_back(&readings[i]);
  const std::vector<Deviation> deviations = comparison.deviations(with_typical_level({}));
  std::vector<double> sizes;
  sizes.reserve(deviations.size());
  for (const Deviation& deviation : deviations) sizes.push_back(std::abs(deviation.error_db));
  const double large = quantile(sizes, std::max(0.0, 1 - 30.0 / static_cast<double>(sizes.size())));
  for (std::size_t i = 0; i < readings.size(); ++i) {
    if (i % stride != 0 && sizes[i] > large) sample_.push_back(&readings[i]);
  }
}

/// For speed, this takes the gain at only two times of each reading, which have the same mean and
/// spread as its steps.
std::vector<Tuner::Miss> Tuner::misses_of(const Guess& guess) const {
  ChangedCourse course(comparison_->course(), guess.changes);
  const double floor = comparison_->floor_db() - guess.level_db;
  std::vector<Miss> misses;
  misses.reserve(sample_.size());
  for (const Reading* reading : sample_) {
    const double early = course.power_at(reading->middle - guess.lag - reading->spread);
    const double late = course.power_at(reading->middle - guess.lag + reading->spread);
    const double error = std::max(reading->gain_db - guess.level_db, floor) -
                         std::max(power_db((early + late) / 2), floor);
    // About the change in dB over half a step: a steep gain makes a reading less sure.
    const double steepness = 2 * std::abs(early - late) / (early + late + 1e-30) / reading->spread;
    const double doubt = reading->doubt_db / 2 + steepness;
    // A buried reading is lost in noise, so it is only an upper bound, and a lower gain is no
    // error. The usual error is at least 0.1 dB, whose square is the 0.01.
    misses.push_back(
        {reading->is_buried ? std::min(error, 0.0) : error, std::sqrt(0.01 + doubt * doubt)});
  }
  return misses;
}

std::vector<double> Tuner::residuals_of(const Guess& guess) const {
  std::vector<double> residuals{guess.lag / kUsualLagSteps};
  for (const auto [db, scale_db] : misses_of(guess)) residuals.push_back(softened(db / scale_db));
  return residuals;
}

double Tuner::cost_of(const Guess& guess) const {
  const std::vector<double> residuals = residuals_of(guess);
  return dot_product(residuals, residuals) / 2 / static_cast<double>(sample_.size());
}

Guess Tuner::with_typical_level(Guess guess) const {
  guess.level_db = level_db_.value_or(guess.level_db);
  if (!level_db_) {
    const std::vector<Miss> misses = misses_of(guess);
    std::vector<double> errors;
    for (std::size_t i = 0; i < misses.size(); ++i) {
      if (!sample_[i]->is_buried) errors.push_back(misses[i].db);
    }
    guess.level_db += median(std::move(errors));
  }
  guess.cost = cost_of(guess);
  return guess;
}

std::pair<double, double> Tuner::limits_of(Setting setting) const {
  switch (setting) {
    case kRolloffFactor: return {1e-4, 1000};
    case kReferenceDistance:
    case kMaxDistance: return {nearest_ / 1000, furthest_ * 1000};
    case kConeInnerAngle:
    case kConeOuterAngle: return {0, 360};
    case kConeOuterGain:
    case kMinGain: return {1e-5, 1};
    default: return {1e-5, 1000};
  }
}

/// A likely value of a setting. `share` runs from 0 to 1.
double Tuner::grid_value(Setting setting, double share) const {
  const auto between = [&](double low, double high) {
    return low * portable::pow(high / low, share);
  };
  switch (setting) {
    case kRolloffFactor: return between(0.1, 6);
    case kReferenceDistance: return between(nearest_ / 2, furthest_);
    case kMaxDistance: return between(nearest_, 2 * furthest_);
    case kConeInnerAngle:
    case kConeOuterAngle: return 360 * share;
    case kConeOuterGain: return between(0.02, 1);
    case kMinGain: return between(0.001, 1);
    case kMaxGain: return between(0.01, 4);
    default: return between(0.1, 10);
  }
}

Guess Tuner::tune(Guess guess, const std::vector<Setting>& unknown) const {
  // The values that are tried of each setting, for 0, 1, 2 and 3 unknown settings.
  constexpr std::array kGridSides{1, 24, 8, 5};
  const int side = kGridSides.at(unknown.size());
  int points = 1;
  for (std::size_t i = 0; i < unknown.size(); ++i) points *= side;
  std::optional<Guess> best;
  for (int point = 0; point < points; ++point) {
    int rest = point;  // its digits, in base `side`, choose the values
    for (const Setting setting : unknown) {
      guess.changes.values[setting] = grid_value(setting, (rest % side + 0.5) / side);
      rest /= side;
    }
    const Guess tried = with_typical_level(guess);
    if (!best || tried.cost < best->cost) best = tried;
  }
  return descend(*best);
}

/// How many numbers the tuner may move: each changed setting, the lag, and the level unless that is
/// given.
std::size_t Tuner::free_numbers(const Guess& guess) const {
  // A change of the distance model is counted among the changes, but is no number.
  return guess.changes.count() - (guess.changes.model ? 1 : 0) + (level_db_ ? 1 : 2);
}

/// `change` has an entry for each of the free numbers, in that order. The units below make a change
/// of 1 about equally large for each. A setting that is no angle is multiplied by e for each unit.
Guess Tuner::moved(Guess guess, const std::vector<double>& change) const {
  constexpr double kDegreesPerUnit = 100;
  constexpr double kLagStepsPerUnit = 50;
  constexpr double kDbPerUnit = 10;
  auto next = change.begin();
  for (const Setting setting : kAllSettings) {
    std::optional<double>& value = guess.changes.values[setting];
    if (!value) continue;
    const double by = std::clamp(*next++, -3.0, 3.0);
    const auto [least, most] = limits_of(setting);
    value =
        std::clamp(is_angle(setting) ? *value + kDegreesPerUnit * by : *value * portable::exp(by),
                   least, most);
  }
  guess.lag = std::clamp(guess.lag + kLagStepsPerUnit * *next++, -kMostLagSteps, kMostLagSteps);
  if (!level_db_) guess.level_db += kDbPerUnit * *next;
  return guess;
}

/// The derivative of each of a guess's `residuals` by the free number at `index`. The number is
/// nudged downwards, or upwards if it is at its lower limit.
std::vector<double> Tuner::slopes_of(const Guess& guess, const std::vector<double>& residuals,
                                     std::size_t index) const {
  std::vector<double> nudge(free_numbers(guess));
  nudge[index] = -1e-3;
  Guess nudged = moved(guess, nudge);
  if (nudged.changes.values == guess.changes.values && nudged.lag == guess.lag &&
      nudged.level_db == guess.level_db) {
    nudge[index] = -nudge[index];
    nudged = moved(guess, nudge);
  }
  std::vector<double> slopes = residuals_of(nudged);
  for (std::size_t i = 0; i < slopes.size(); ++i)
    slopes[i] = (slopes[i] - residuals[i]) / nudge[index];
  return slopes;
}

/// The Levenberg-Marquardt method, with derivatives from differences.
Guess Tuner::descend(Guess guess) const {
  const std::size_t size = free_numbers(guess);
  double cost = cost_of(guess);
  double damping = 1e-3;
  for (int round = 0; round < 40; ++round) {
    const std::vector<double> residuals = residuals_of(guess);
    std::vector<std::vector<double>> slopes;
    std::vector<double> downhill;
    for (std::size_t i = 0; i < size; ++i) {
      slopes.push_back(slopes_of(guess, residuals, i));
      downhill.push_back(-dot_product(slopes.back(), residuals));
    }
    const double before = cost;
    for (int attempt = 0; attempt < 6 && cost == before; ++attempt) {
      std::vector<double> matrix(size * size);
      for (std::size_t i = 0; i < size; ++i) {
        for (std::size_t j = i; j < size; ++j)
          matrix[i * size + j] = dot_product(slopes[i], slopes[j]);
        matrix[i * size + i] = matrix[i * size + i] * (1 + damping) + 1e-3;
      }
      const Guess tried = moved(guess, solve_symmetric(matrix, downhill));
      const double tried_cost = cost_of(tried);
      damping *= tried_cost < cost ? 0.2 : 10;
      if (tried_cost < cost) {
        guess = tried;
        cost = tried_cost;
      }
    }
    if (before - cost < 1e-3 * cost + 1e-6) break;
  }
  guess.cost = cost;
  return guess;
}

}  // namespace earshot::measuring
