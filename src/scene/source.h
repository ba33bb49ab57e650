#pragma once

#include <optional>
#include <string>
#include <vector>

#include "inputs/sound_file.h"
#include "math/frame.h"
#include "scene/diagnostics.h"
#include "scene/settings.h"

namespace earshot::scene {

/// A value that the user attaches to a source. Each label name becomes an extra column of the
/// trace.
struct Label {
  std::string name;
  std::string text;
  bool is_number = false;
};

/// One of a scene's `sources`: what it plays, when, and with what settings. Times are frames of the
/// output.
struct Source {
  std::string name;
  Location location;
  std::vector<inputs::Sound> sounds;  ///< one, or a queue of one rate and channel count
  Frame frames = 0;                   ///< the total length of `sounds`, at their own rate
  bool captures = false;              ///< whether live input, when there is any, replaces the sound
  std::optional<Frame> start = 0;     ///< empty if only an event or a call can start it
  std::optional<Frame> stop;
  Settings settings;
  // The next three are only for a take, which is the saved calls of an OpenAL program.
  int call_target = 0;            ///< the source's number in Call::target
  bool is_idle = false;           ///< whether no call plays it
  bool is_stream = false;         ///< whether the program queued sound on it while it played
  std::vector<Frame> restarts{};  ///< the starts after the first, in order
  std::vector<Label> labels{};
  std::optional<int> event_class{};  ///< the label `class`, for sound event annotations
  std::string bus{};                 ///< the name of one of Scene::buses; empty for none

  /// Whether the source is heard from its position, as only a mono sound is. False too if its sound
  /// could not be read.
  [[nodiscard]] bool is_spatialised() const {
    return !sounds.empty() && sounds.front() && sounds.front()->channels == 1;
  }
};

}  // namespace earshot::scene
