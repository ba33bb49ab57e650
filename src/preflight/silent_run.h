#pragma once

#include <optional>
#include <vector>

#include "player/own_al.h"
#include "player/player.h"

namespace earshot::preflight {

/// Plays a scene without mixing, to find out when it ends, or that it never does. The scene must
/// outlive this object.
class SilentRun {
 public:
  SilentRun(const scene::Scene& scene, const Cancellation& cancellation);

  /// Plays on until `end()` or `endless_loop()` has a value, or else to just past the frame
  /// `limit`.
  void play_until(Frame limit);

  /// The frame from which all is quiet for good; empty until the run has got that far.
  [[nodiscard]] std::optional<Frame> end() const { return end_; }

  /// The index of a source that loops with no command left to end it.
  [[nodiscard]] std::optional<int> endless_loop() const { return endless_loop_; }

  /// The frame of the last start, stop or event.
  [[nodiscard]] Frame last_command() const { return last_command_; }

  /// The indices of the sources that are playing.
  std::vector<int> playing();

 private:
  player::OwnAl openal_;
  player::Player player_;
  int sources_;
  Frame last_command_;
  std::optional<std::vector<int>> looping_;  ///< the sources that loop after the last command
  std::optional<Frame> end_;
  std::optional<int> endless_loop_;
};

}  // namespace earshot::preflight
