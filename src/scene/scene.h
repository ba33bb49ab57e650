#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "acoustics/decay.h"
#include "al/attributes.h"
#include "audiofile/format.h"
#include "effects/parameters.h"
#include "inputs/sound_library.h"
#include "scene/calls.h"
#include "scene/diagnostics.h"
#include "spatial/output_format.h"
#include "tracks/key_track.h"

/// Scene format version 1, read and checked. All times are frames of the output.
namespace earshot::scene {

inline constexpr auto kLayouts = std::to_array<text::Named<spatial::Layout>>({
    {"mono", spatial::Layout::mono},
    {"stereo", spatial::Layout::stereo},
    {"binaural", spatial::Layout::binaural},
    {"quad", spatial::Layout::quad},
    {"5.1", spatial::Layout::surround51},
    {"6.1", spatial::Layout::surround61},
    {"7.1", spatial::Layout::surround71},
    {"7.1.4", spatial::Layout::surround714},
    {"ambix1", spatial::Layout::ambix1},
    {"ambix2", spatial::Layout::ambix2},
    {"ambix3", spatial::Layout::ambix3},
    {"ortf", spatial::Layout::ortf},
    {"ab", spatial::Layout::ab},
});

inline std::string_view name_of(spatial::Layout layout) {
  if (layout == spatial::Layout::microphones) return "microphones";
  return layout == spatial::Layout::custom ? "custom" : text::name_in(kLayouts, layout);
}

/// Microphones, by `a` in `a + (1 - a) cos`. A supercardioid has the best ratio of front to back.
inline constexpr auto kPatterns = std::to_array<text::Named<double>>({
    {"omni", 1},
    {"cardioid", 0.5},
    {"supercardioid", (std::numbers::sqrt3 - 1) / 2},
    {"hypercardioid", 0.25},
    {"figure8", 0},
});

inline constexpr auto kResamplers = std::to_array<text::Named<sound::Interpolation>>({
    {"sinc", sound::Interpolation::sinc},
    {"cubic", sound::Interpolation::cubic},
    {"linear", sound::Interpolation::linear},
    {"sinc_best", sound::Interpolation::sinc_best},
});

inline constexpr auto kBinauralMethods = std::to_array<text::Named<spatial::Binaural>>({
    {"fitted", spatial::Binaural::fitted},
    {"exact", spatial::Binaural::exact},
    {"ambisonic", spatial::Binaural::ambisonic},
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

inline constexpr auto kInterpolations = std::to_array<text::Named<tracks::KeyInterpolation>>({
    {"linear", tracks::KeyInterpolation::linear},
    {"step", tracks::KeyInterpolation::step},
    {"spline", tracks::KeyInterpolation::spline},
});

inline constexpr auto kAxisWords = std::to_array<text::Named<Vec3>>({
    {"right", {1, 0, 0}},
    {"left", {-1, 0, 0}},
    {"up", {0, 1, 0}},
    {"down", {0, -1, 0}},
    {"back", {0, 0, 1}},
    {"ahead", {0, 0, -1}},
});

/// By the digits that they have more than seconds.
inline constexpr auto kTimeUnits =
    std::to_array<text::Named<int>>({{"s", 0}, {"ms", 3}, {"us", 6}, {"ns", 9}});

inline constexpr auto kGapRules =
    std::to_array<text::Named<bool>>({{"error", false}, {"bridge", true}});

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
  spatial::OutputFormat device;
  std::optional<audiofile::Encoding> encoding;
  std::optional<Frame> duration;
};

struct Assignment {
  al::Attribute attribute;
  tracks::Track track;
};

/// Values for a source, the listener or the world: at the start, or in an event.
struct Settings {
  std::vector<Assignment> assignments;  ///< at most one for each attribute
  const al::ModelInfo* model = nullptr;
  std::optional<bool> distance_delay;
  std::optional<double> offset;  ///< seconds into the sound

  /// Null if the attribute is not set here.
  [[nodiscard]] const tracks::Track* find(al::Attribute attribute) const;
  /// A number at time 0, or its default.
  [[nodiscard]] double initial(al::Attribute attribute) const;
  void assign(al::Attribute attribute, tracks::Track track);
};

/// An effect in its slot. A send names it by its index plus 1.
struct Effect {
  std::string name;
  effects::Parameters parameters;
  double slot_gain = 1;
};

/// New values for some of an effect's parameters.
struct EffectChange {
  int effect = 0;  ///< its index
  std::vector<std::pair<std::string_view, Vec3>> values;
  std::optional<double> slot_gain;

  void apply_to(Effect& target) const;
};

/// A source's value for one of the trace's own columns.
struct Label {
  std::string name;
  std::string text;
  bool is_number = false;
};

struct Source {
  std::string name;
  Location location;
  std::vector<inputs::Sound> sounds;  ///< one, or a queue of one rate and channel count
  Frame frames = 0;                   ///< of them all
  bool captures = false;  ///< whether live input takes the place of the sound, when there is any
  std::optional<Frame> start = 0;
  std::optional<Frame> stop;
  Settings settings;
  int call_target = 0;            ///< in a take: its number in the calls
  bool is_idle = false;           ///< in a take: whether no call plays it
  bool is_stream = false;         ///< in a take: whether the program fed it while it played
  std::vector<Frame> restarts{};  ///< the starts after the first, in order
  std::vector<Label> labels{};
  std::optional<int> event_class{};  ///< the label `class`

  /// False too for a sound that has a fault.
  [[nodiscard]] bool is_placed() const {
    return !sounds.empty() && sounds.front() && sounds.front()->channels == 1;
  }
};

struct Event {
  enum class Action { set, play, pause, stop, rewind, reset_delay };

  Frame frame = 0;
  Location location;
  al::Owner target = al::kSource;
  std::vector<int> sources;  ///< indices into the scene's
  Action action = Action::set;
  Settings settings;
  std::shared_ptr<const EffectChange> effect_change{};  ///< if so, `target` is the world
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

/// What a comparison allows; with neither, only the same samples.
struct Tolerance {
  std::optional<double> peak_db;    ///< of the error, in dBFS
  std::optional<double> levels_db;  ///< between the levels of any 20 ms

  [[nodiscard]] bool is_exact() const { return !peak_db && !levels_db; }
};

/// A file that the scene reads.
struct Input {
  std::string spelling;  ///< as the scene gives it
  std::filesystem::path path;
  enum class Kind { sound, track, calls };

  Kind kind = Kind::sound;
};

/// When the keys of a CSV track begin.
struct TrackStart {
  Location location;
  double seconds = 0;
};

/// What lies between the sources and the listener.
struct Space {
  std::optional<acoustics::Room> room;  ///< or a ground
  Location location;                    ///< of that
  std::optional<acoustics::Air> air;
  /// How gains fall with distance in each of the room's tails. The first is 1/r.
  std::vector<acoustics::Attenuation> tail_shapes;
};

struct Scene {
  std::filesystem::path file;
  Output output;
  Settings world;
  Settings listener;
  std::vector<Source> sources;
  std::vector<Event> events;  ///< in file order

  /// In a take, these play in place of events. Settings then hold against them.
  std::shared_ptr<const CallList> calls;
  Space space;
  std::vector<Effect> effects;
  std::vector<Expectation> expectations;
  Tolerance tolerance;
  std::vector<Input> inputs;
  std::vector<TrackStart> track_starts;
  // Only if asked for; see meaning.h.
  std::string meaning;
  std::map<std::string, std::string> values;

  // Both are as the scene starts.
  [[nodiscard]] acoustics::Medium medium() const;
  [[nodiscard]] acoustics::Attenuation attenuation_of(const Source& source) const;
  [[nodiscard]] bool needs_delay() const { return space.room || output.device.has_microphones(); }
};

}  // namespace earshot::scene
