#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/keyboard.h"
#include "platform/standard_streams.h"

/// What the commands that use sound devices share: `play`, `record` and `devices`.
namespace earshot::cli {

/// Declares --backend and --verbose.
void declare_sound_system(Arguments& arguments, bool& verbose);

/// Hides standard error while it lives, unless `verbose` is set. ALSA and JACK print many harmless
/// complaints there as they probe for devices.
class Hush {
 public:
  explicit Hush(bool verbose) {
    if (!verbose) muted_.emplace();
  }

 private:
  std::optional<platform::MutedStandardError> muted_;
};

/// Peak level meters, one for each channel, on the terminal's status line. A background job draws
/// none.
class Meters {
 public:
  explicit Meters(bool wanted) : visible_(wanted && messages_go_to_terminal()) {}

  /// Adds frames to the peaks that the next `draw` shows.
  void measure(std::span<const float> interleaved, int channels);

  /// Whether it is time to draw again, which is ten times a second.
  [[nodiscard]] bool is_due() const;

  /// Draws the meters between two texts, and resets the peaks. A channel that clipped shows "!".
  /// For `below`, see print_status.
  void draw(const std::string& before, const std::string& after,
            std::span<const std::string> below = {});

 private:
  bool visible_;
  std::vector<float> peaks_;
  Stopwatch stopwatch_;
  double next_draw_ = 0;
};

}  // namespace earshot::cli
