#include "measuring/comparison.h"

#include <algorithm>
#include <cmath>

#include "measuring/statistics.h"

namespace earshot::measuring {
namespace {

/// An engine may take this many steps to smooth a jump in gain.
constexpr int kSmoothingSteps = 6;

/// Doubt up to this size is not taken off an error, so that a clean recording's errors are exact.
constexpr double kNegligibleDb = 0.1;

/// A reading's expected squared gain, and the least and most that its timing allows.
struct PowerRange {
  double least = 0;
  double exact = 0;
  double most = 0;
};

/// The gain may be one step early or late. Next to a jump of over 3 dB, it may be anywhere between
/// the gains on either side.
PowerRange expected_power(const Reading& reading, ChangedCourse& course, double lag) {
  std::vector<double> powers(reading.weights.size() + std::size_t{2} * kSmoothingSteps);
  for (int i = 0; i < std::ssize(powers); ++i)
    powers[i] = course.power_at(reading.first_step - kSmoothingSteps + i - lag);
  const auto is_jump = [](double a, double b) { return a > 2 * b || b > 2 * a; };
  PowerRange range;
  auto here = powers.begin() + kSmoothingSteps;
  for (const double weight : reading.weights) {
    const auto end = here + kSmoothingSteps + 1;
    const int reach =
        std::adjacent_find(here - kSmoothingSteps, end, is_jump) != end ? kSmoothingSteps : 1;
    const auto [least, most] = std::minmax_element(here - reach, here + reach + 1);
    range.least += weight * *least;
    range.exact += weight * *here++;
    range.most += weight * *most;
  }
  return range;
}

}  // namespace

Comparison::Comparison(const Course& course, std::span<const Reading> readings)
    : course_(&course), readings_(readings) {
  for (const Reading& reading : readings) {
    if (!reading.is_buried) floor_db_ = std::max(floor_db_, reading.gain_db - 80);
  }
}

std::vector<Deviation> Comparison::deviations(const Guess& guess) const {
  ChangedCourse changed(*course_, guess.changes);
  const double floor = floor_db_ - guess.level_db;
  const auto floored_db = [&](double power) { return std::max(power_db(power), floor); };
  std::vector<Deviation> deviations;
  for (const Reading& reading : readings_) {
    const PowerRange range = expected_power(reading, changed, guess.lag);
    const double step = reading.middle - guess.lag;
    const double expected = floored_db(range.exact);
    const double measured = std::max(reading.gain_db - guess.level_db, floor);
    const double error = measured - expected;
    const double timing = std::abs(floored_db(error > 0 ? range.most : range.least) - expected);
    const double excused = std::max(0.0, timing + reading.doubt_db - kNegligibleDb);
    // A buried reading is only an upper bound, so it cannot show that the recording is too loud.
    const double size = reading.is_buried && error > 0 ? 0 : std::abs(error) - excused;
    deviations.push_back({step, course_->place_at(step), expected, measured,
                          size > 0 ? std::copysign(size, error) : 0, reading.is_buried,
                          expected == floor});
  }
  return deviations;
}

Deviation worst_of(std::span<const Deviation> deviations) {
  const auto size = [](const Deviation& deviation) { return std::abs(deviation.error_db); };
  const Deviation& greatest = *std::ranges::max_element(deviations, {}, size);
  // Where an error lasts over a stretch of the path, the place at which it begins says the most.
  // So take the first error that is within both 0.02 dB and 2% of the greatest.
  const double margin = std::min(0.02, 0.02 * size(greatest));
  Deviation worst = *std::ranges::find_if(deviations, [&](const Deviation& deviation) {
    return std::abs(deviation.error_db - greatest.error_db) <= margin;
  });
  worst.error_db = greatest.error_db;
  return worst;
}

}  // namespace earshot::measuring
