#pragma once

#include <functional>
#include <string>
#include <vector>

#include "files/folders.h"

namespace earshot::bench {

inline constexpr const char* kOurLibrary = BINARY_DIR "/lib/libopenal.so.1";

using Times = std::vector<double>;
using Contenders = std::vector<std::function<double()>>;

/// Does the work, and returns the seconds that it took.
using Timer = double (*)(const std::function<void()>& work);

/// The time that elapses.
double seconds_of(const std::function<void()>& work);
/// The processor time of `work` and of the processes that it runs, the system's work for them
/// included. Unlike elapsed time, this leaves out waiting for a core.
double processor_seconds_of(const std::function<void()>& work);

/// Runs the contenders in turn, and returns all figures of each.
std::vector<Times> take_turns(const Contenders& contenders, int turns);

double median(Times times);
/// Of each turn's own ratio, which a change in the machine's load moves least.
double median_ratio(Times above, const Times& below);

struct Usage {
  double seconds;
  double megabytes;  ///< the peak of resident memory
};

/// Runs whole `earshot` processes, and takes medians.
class Bench {
 public:
  int runs = 5;
  std::string peer = "libopenal.so.1";

  /// Times `earshot render SCENE -o /dev/null ARGUMENTS`, start-up included.
  [[nodiscard]] Usage render(const std::string& scene,
                             const std::string& arguments = "--threads 1") const;

  /// Times two such processes side by side, with one thread each.
  [[nodiscard]] double render_twice_at_once(const std::string& scene) const;

  /// Runs a shell command in the scratch folder, and returns what it prints.
  std::string shell(const std::string& command) const;  // NOLINT(*-nodiscard)

  /// Runs the contenders in turn, `runs` times, and returns the median of each.
  [[nodiscard]] std::vector<double> medians(const Contenders& contenders) const;

  /// Each contender plays a second of sound in turn, so that all meet the same load on the machine.
  [[nodiscard]] std::vector<Times> play_in_turn(const Contenders& contenders) const {
    take_turns(contenders, kWarmingSeconds);
    return take_turns(contenders, seconds_played() - kWarmingSeconds);
  }
  [[nodiscard]] int seconds_played() const { return kWarmingSeconds + 10 * runs; }

  /// How many times as long the one scene takes, with `more_arguments`, as the other.
  [[nodiscard]] double time_ratio(const std::string& more, const std::string& less,
                                  const std::string& more_arguments = "") const;

  [[nodiscard]] std::filesystem::path path(const char* name) const { return scratch_ / name; }

 private:
  /// Not timed: caches fill, and filters are designed as they are first used.
  static constexpr int kWarmingSeconds = 10;

  files::ScratchFolder scratch_;
};

/// Prints one line: the figure, and whether it meets its bound.
void at_least(const std::string& what, double value, double bound);
void at_most(const std::string& what, double value, double bound);
/// For one that has no bound.
void state(const std::string& what, double value);

}  // namespace earshot::bench
