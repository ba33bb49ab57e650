#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "acoustics/decay.h"
#include "audiofile/format.h"
#include "scene/bus.h"
#include "scene/calls.h"
#include "scene/diagnostics.h"
#include "scene/effect.h"
#include "scene/event.h"
#include "scene/expectation.h"
#include "scene/names.h"
#include "scene/settings.h"
#include "scene/sound.h"
#include "scene/source.h"
#include "spatial/output_format.h"

/// A scene that has been read and checked: plain data, from which everything else renders. All
/// times are frames of the output, unless they say otherwise. scene/read makes one from JSON.
namespace earshot::scene {

/// How a source is played in a room if its geometry never changes.
enum class StillSources {
  paths,      ///< like any other source, along each of its paths
  convolved,  ///< through one impulse response
};

inline constexpr auto kStillSources = std::to_array<text::Named<StillSources>>({
    {"paths", StillSources::paths},
    {"convolved", StillSources::convolved},
});

/// The scene's `output`: the format and the length of what is rendered.
struct Output {
  spatial::OutputFormat device;
  std::optional<audiofile::Encoding> encoding;  ///< if empty, the best that the file's format has
  std::optional<Frame> duration;                ///< if empty, until the scene falls silent
  StillSources still_sources = StillSources::paths;
  audiofile::WavHeader wav_header = audiofile::WavHeader::padded;

  /// The format in which to write this output to `path`. Throws InputError if that kind of file
  /// cannot hold it.
  [[nodiscard]] audiofile::FileFormat file_format(const std::filesystem::path& path) const;
};

/// A file on disk that the scene reads. Inputs that were given in memory are not listed.
struct Input {
  enum class Kind { sound, track, calls };  ///< a SOFA file counts as a sound

  std::string spelling;  ///< as the scene gives it
  std::filesystem::path path;
  /// The files::identity_of `path` when the scene was read, which stays true if the process changes
  /// its current folder.
  std::filesystem::path identity;
  Kind kind = Kind::sound;
};

/// The time of the first key of a CSV track, kept to warn if the output ends before it.
struct TrackStart {
  Location location;
  double seconds = 0;
};

/// What lies between the sources and the listener.
struct Space {
  std::optional<acoustics::Room> room;  ///< a `ground` is a room with only a floor
  Location location;                    ///< of the `room` or the `ground`
  std::optional<acoustics::Air> air;    ///< if empty, the air absorbs nothing
  /// The different ways in which the sources are attenuated with distance. The room has one tail
  /// (late reverberation) for each. The first is 1/r.
  std::vector<acoustics::Attenuation> tail_shapes;
};

struct Scene {
  std::filesystem::path file;
  Output output;
  Settings world;
  Settings listener;
  std::vector<Source> sources;
  std::vector<Sound> sounds;  ///< those that `sounds` names come first
  std::vector<Event> events;  ///< in file order

  /// Null unless the scene is a take, which is a recording of an OpenAL program's calls. The calls
  /// then play in place of events, and a value in any Settings overrides what the calls set.
  std::shared_ptr<const CallList> calls;
  Space space;
  std::vector<Effect> effects;
  std::vector<Bus> buses;
  std::vector<Expectation> expectations;
  Tolerance tolerance;
  Tolerance openal_tolerance;  ///< if it sets a limit, replaces `tolerance` on another OpenAL
  Store store = Store::audio;
  std::vector<Input> inputs;
  std::vector<TrackStart> track_starts;
  // The JSON in a canonical form, whole and by key path, from which `verify` tells what has
  // changed. Both are empty unless Overrides::keep_meaning is set; see scene/json/meaning.h.
  std::string meaning;
  std::map<std::string, std::string> values;

  /// Whether one of `inputs` is this file, under any name.
  [[nodiscard]] bool reads(const std::filesystem::path& path) const;
  /// The speed of sound, the unit of length and the air, at time 0.
  [[nodiscard]] acoustics::Medium medium() const;
  /// How the source's gain falls with distance, at time 0.
  [[nodiscard]] acoustics::Attenuation attenuation_of(const Source& source) const;
  /// How many AL sources play the scene's sources: one each, and more for overlapping plays.
  [[nodiscard]] std::int64_t count_al_sources() const;
  /// Whether the scene depends on sound's travel time, so that `distance_delay` must be on.
  [[nodiscard]] bool needs_delay() const { return space.room || output.device.has_microphones(); }
};

}  // namespace earshot::scene
