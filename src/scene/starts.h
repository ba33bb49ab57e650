#pragma once

#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "math/frame.h"

namespace earshot::scene {

/// A source's `start`: the frames of the output at which the source is played. They are listed, or
/// they repeat at an interval. Repeated starts are worked out as they are needed, so they take no
/// memory.
class Starts {
 public:
  /// Describes starts that repeat every `step`. Each is moved at random by up to `jitter`. Times
  /// are fractional frames, so that rounding errors do not add up over the starts.
  struct Interval {
    double from = 0;
    double step = 1;
    double jitter = 0;
    Frame until = 0;  ///< every start is before this frame
    std::uint64_t seed = 0;
  };

  /// Gives the starts one by one, in order of time. The starts must outlive it.
  class Cursor {
   public:
    explicit Cursor(const Starts& starts) : starts_(&starts) {}

    /// Empty after the last start.
    std::optional<Frame> next();

   private:
    std::optional<Frame> next_of(const Interval& interval);

    const Starts* starts_;
    std::int64_t taken_ = 0;  ///< how many starts have been read from the list, or worked out
    /// A heap of the starts that have been worked out and not yet given, since jitter can change
    /// their order.
    std::vector<Frame> waiting_;
  };

  /// No start at all.
  Starts() = default;
  explicit Starts(std::vector<Frame> listed);
  explicit Starts(const Interval& interval);

  [[nodiscard]] std::int64_t count() const { return count_; }
  /// Both are empty if there is no start.
  [[nodiscard]] std::optional<Frame> first() const { return scaled(first_); }
  [[nodiscard]] std::optional<Frame> last() const { return scaled(last_); }

  /// The frames from one start to the next, before any jitter. Empty if the starts are listed.
  [[nodiscard]] std::optional<double> step() const;

  /// Multiplies each start by `factor` and rounds it down, for an output at another rate.
  void scale(double factor) { scale_ *= factor; }

 private:
  /// Runs through all the starts, to set `count_`, `first_` and `last_`.
  void survey();
  [[nodiscard]] std::optional<Frame> scaled(std::optional<Frame> frame) const;

  std::variant<std::vector<Frame>, Interval> frames_;
  double scale_ = 1;
  std::int64_t count_ = 0;
  std::optional<Frame> first_;
  std::optional<Frame> last_;
};

}  // namespace earshot::scene
