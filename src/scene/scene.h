#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "al/device.h"
#include "audiofile/format.h"
#include "scene/diagnostics.h"
#include "scene/sound_library.h"
#include "scene/track.h"

/// Scene format version 1, read and checked. All times are frames of the output.
namespace earshot::scene {

inline constexpr auto kLayouts = std::to_array<text::Named<mixer::Layout>>({
    {"mono", mixer::Layout::mono},
    {"stereo", mixer::Layout::stereo},
    {"binaural", mixer::Layout::binaural},
    {"quad", mixer::Layout::quad},
    {"5.1", mixer::Layout::surround51},
    {"7.1", mixer::Layout::surround71},
    {"7.1.4", mixer::Layout::surround714},
    {"ambix1", mixer::Layout::ambix1},
    {"ambix2", mixer::Layout::ambix2},
    {"ambix3", mixer::Layout::ambix3},
});

inline std::string_view name_of(mixer::Layout layout) {
  return layout == mixer::Layout::custom ? "custom" : text::name_in(kLayouts, layout);
}

inline constexpr auto kResamplers = std::to_array<text::Named<mixer::Interpolation>>({
    {"sinc", mixer::Interpolation::sinc},
    {"cubic", mixer::Interpolation::cubic},
    {"linear", mixer::Interpolation::linear},
});

inline constexpr auto kModels = std::to_array<text::Named<acoustics::DistanceModel>>({
    {"none", {acoustics::DistanceLaw::none, false}},
    {"inverse", {acoustics::DistanceLaw::inverse, false}},
    {"inverse_clamped", {acoustics::DistanceLaw::inverse, true}},
    {"linear", {acoustics::DistanceLaw::linear, false}},
    {"linear_clamped", {acoustics::DistanceLaw::linear, true}},
    {"exponent", {acoustics::DistanceLaw::exponent, false}},
    {"exponent_clamped", {acoustics::DistanceLaw::exponent, true}},
});

inline constexpr auto kStates = std::to_array<text::Named<al::SourceState>>({
    {"initial", al::SourceState::initial},
    {"playing", al::SourceState::playing},
    {"paused", al::SourceState::paused},
    {"stopped", al::SourceState::stopped},
});

/// The trace's columns of numbers, after `time` and `source`.
inline constexpr auto kTraceColumns = std::to_array<std::string_view>(
    {"distance", "azimuth", "elevation", "distance_gain", "cone_gain", "gain", "doppler", "delay"});

struct Output {
  al::DeviceFormat device;
  std::optional<audiofile::Encoding> encoding;
  std::optional<Frame> duration;
};

struct Assignment {
  al::Attribute attribute;
  Track track;
};

/// Values for a source, the listener or the world: at the start, or in an event.
struct Settings {
  std::vector<Assignment> assignments;  ///< at most one for each attribute
  const al::ModelInfo* model = nullptr;
  std::optional<bool> distance_delay;
  std::optional<double> offset;  ///< seconds into the sound

  /// Null if the attribute is not set here.
  [[nodiscard]] const Track* find(al::Attribute attribute) const;
  void assign(al::Attribute attribute, Track track);
};

struct Source {
  std::string name;
  Location location;
  std::vector<Sound> sounds;  ///< one, or a queue of one rate and channel count
  bool captures = false;  ///< whether live input takes the place of the sound, when there is any
  std::optional<Frame> start = 0;
  std::optional<Frame> stop;
  Settings settings;
};

struct Event {
  enum class Action { set, play, pause, stop, rewind, reset_delay };

  Frame frame = 0;
  Location location;
  al::Owner target = al::kSource;
  std::vector<int> sources;  ///< indices into the scene's
  Action action = Action::set;
  Settings settings;
};

/// One value that `verify` checks.
struct Expectation {
  enum class Kind { column, state, rms_db, peak_db };

  Kind kind = Kind::column;
  Location location;
  Frame frame = 0;             ///< the instant, or where a level's window begins
  std::optional<Frame> end;    ///< of the window; the end of the output if empty
  int source = 0;              ///< for a column or a state
  int column = 0;              ///< into kTraceColumns
  std::optional<int> channel;  ///< for a level; all together if empty
  al::SourceState state = al::SourceState::initial;
  double value = 0;
  double within = 0;
};

/// A file that the scene reads.
struct Input {
  std::string spelling;  ///< as the scene gives it
  std::filesystem::path path;
  bool is_track = false;
};

struct Scene {
  std::filesystem::path file;
  Output output;
  Settings world;
  Settings listener;
  std::vector<Source> sources;
  std::vector<Event> events;  ///< in file order
  std::vector<Expectation> expectations;
  std::optional<double> tolerance_db;  ///< the peak error in dBFS that `verify` allows
  std::vector<Input> inputs;
  std::string meaning;  ///< the JSON that bears on the sound, in one spelling; only if asked for
};

}  // namespace earshot::scene
