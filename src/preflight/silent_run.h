#pragma once

#include <optional>
#include <vector>

#include "player/own_al.h"
#include "player/player.h"

namespace earshot::preflight {

/// Plays a scene with no sound, to see how it ends. The scene must outlive it.
class SilentRun {
 public:
  explicit SilentRun(const scene::Scene& scene);

  /// Plays on to just past `limit`, or until it has an `end` or an `endless_loop`.
  void play_until(Frame limit);

  /// The frame from which all is quiet for good.
  [[nodiscard]] std::optional<Frame> end() const { return end_; }

  /// The index of a source that loops with no command left to end it.
  [[nodiscard]] std::optional<int> endless_loop() const { return endless_loop_; }

  [[nodiscard]] Frame last_command() const { return player_.last_command(); }

  /// The indices of the sources that are playing.
  std::vector<int> playing();

 private:
  player::OwnAl openal_;
  player::Player player_;
  int sources_;
  std::optional<std::vector<int>> looping_;  ///< those that do so after the last command
  std::optional<Frame> end_;
  std::optional<int> endless_loop_;
};

}  // namespace earshot::preflight
