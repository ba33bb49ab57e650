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
  const Changes none;
  ChangedCourse scene(course, none);
  double greatest = 0;
  for (const Reading& reading : readings)
    greatest = std::max(greatest, scene.power_at(reading.middle));
  floor_db_ = (greatest > 0 ? power_db(greatest) : 0) - 80;
}

std::vector<Deviation> Comparison::deviations(const Guess& guess) const {
  ChangedCourse changed(*course_, guess.changes);
  const auto floored_db = [&](double power) { return std::max(power_db(power), floor_db_); };
  std::vector<Deviation> deviations;
  for (const Reading& reading : readings_) {
    const PowerRange range = expected_power(reading, changed, guess.lag);
    const double step = reading.middle - guess.lag;
    const double expected = floored_db(range.exact);
    const double measured = std::max(reading.gain_db - guess.level_db, floor_db_);
    const double error = measured - expected;
    const double timing = std::abs(floored_db(error > 0 ? range.most : range.least) - expected);
    const double excused = std::max(0.0, timing + reading.doubt_db - kNegligibleDb);
    const double size = reading.is_buried && error > 0 ? 0 : std::abs(error) - excused;
    deviations.push_back({step, course_->place_at(step), expected, measured,
                          size > 0 ? std::copysign(size, error) : 0, reading.is_buried,
                          expected == floor_db_});
  }
  return deviations;
}

Deviation worst_of(std::span<const Deviation> deviations) {
  const auto size = [](const Deviation& deviation) { return std::abs(deviation.error_db); };
  return *std::ranges::max_element(deviations, {}, size);
}

}  // namespace earshot::measuring
