#pragma once

#include <span>
#include <vector>

#include "measuring/course.h"
#include "measuring/readings.h"

namespace earshot::measuring {

/// A guess at how another audio engine played a source in a recording. Guesses are compared with
/// readings, which are the gains measured in that recording. Time is counted in steps of 20 ms.
struct Guess {
  Changes changes;
  double level_db = 0;  ///< the recording's constant level
  /// How far the source's motion runs behind its sound, in steps. Engines update and smooth their
  /// gains some tens of times a second, and may start the sound and the motion slightly apart.
  double lag = 0;
  /// How badly the guess suits the readings; 0 is perfect. Tuner sets it. While the errors are
  /// small, it is half their mean square, with an error of 0.1 dB in a sure reading counted as 1.
  double cost = 0;
};

/// One reading, compared with a guess.
struct Deviation {
  double step = 0;
  Place place;
  double expected_db = 0;  ///< the guess's gain
  double measured_db = 0;  ///< without the constant level
  /// Positive if the recording is too loud. What noise or timing could cause is taken off.
  double error_db = 0;
  bool is_buried = false;       ///< as in Reading
  bool is_under_floor = false;  ///< whether the guess is that the source is silent here
};

/// Compares one source's readings with guesses. The arguments must outlive it.
class Comparison {
 public:
  Comparison(const Course& course, std::span<const Reading> readings);

  [[nodiscard]] const Course& course() const { return *course_; }
  [[nodiscard]] std::span<const Reading> readings() const { return readings_; }

  /// The gain that stands for silence: any lower gain, measured or expected, is raised to it. It is
  /// 80 dB under the loudest reading, and like a reading it includes the constant level.
  [[nodiscard]] double floor_db() const { return floor_db_; }

  /// One for each reading.
  [[nodiscard]] std::vector<Deviation> deviations(const Guess& guess) const;

 private:
  const Course* course_;
  std::span<const Reading> readings_;
  double floor_db_ = -1000;
};

/// The one with the greatest error. There must be at least one.
Deviation worst_of(std::span<const Deviation> deviations);

}  // namespace earshot::measuring
