#pragma once

#include <map>
#include <set>
#include <string>
#include <unordered_map>

#include "scene/read/field.h"
#include "scene/read/read_scene.h"
#include "tracks/angle_tracks.h"
#include "tracks/csv_keys.h"

/// The readers of a scene's sections, each in a file of its own. They throw Fault.
namespace earshot::scene {

/// What the readers of one scene share.
struct Reading {
  Scene& scene;
  inputs::SoundLibrary& library;
  const inputs::Resolver& resolver;
  const Cancellation& cancellation;
  std::map<std::string, inputs::Sound, std::less<>>
      sounds;                                   ///< null for one that could not be read
  std::set<std::string, std::less<>> captures;  ///< the names of capture sounds
  std::unordered_map<std::string, int> source_indices;
  std::map<std::string, inputs::Input> resolved;  ///< by their spelling
  std::map<inputs::SoundFile, inputs::LoadedSound> decoded;
  std::map<const void*, inputs::LoadedSound> files;  ///< by the address of their sound
  std::map<std::string, tracks::Track> csv_tracks;   ///< by path and options
  std::int64_t starts = 0;                           ///< of all sources so far

  [[nodiscard]] int rate() const { return scene.output.device.rate; }

  /// The file that a field names, relative to the scene's folder; it is noted as an input.
  inputs::Input read_input(const Field& field, Input::Kind kind = Input::Kind::sound);

  /// Decodes a sound once for the whole scene, even one that the library does not keep.
  const inputs::LoadedSound& load(const inputs::SoundFile& file);

  /// The index of the source that a field names.
  [[nodiscard]] int read_source_name(const Field& field) const;
};

/// Seconds, rounded to the nearest frame at `rate`, or {"frame": N}.
Frame read_time(const Field& field, int rate);

/// For noise.
std::uint64_t read_seed(const Field& field);

/// A vector that is no track.
Vec3 read_point(const Field& field);

/// A `distance_curve`, or none for null.
al::Setting read_curve(const Field& field, Reading& reading);

/// A constant or a track.
tracks::Track read_track(const Field& field, const tracks::ValueShape& shape, Reading& reading);

/// Whether an object gives a vector by its angles.
inline bool is_polar(const Field& field) {
  return field.has("azimuth") || field.has("elevation") || field.has("distance");
}

/// An orientation's `quaternion`.
tracks::OrientationTracks read_quaternion(const Field& field, Reading& reading);

/// The keys beside a track's `csv`. Its `columns` may make a plain `form` polar.
tracks::CsvOptions read_csv_options(const Fields& fields, const tracks::ValueShape& shape,
                                    tracks::CsvOptions::Form form);

/// A source's `start`, which follows its `stop`.
void read_starts(const Field& field, const Reading& reading, Source& source);

/// Adds to the source's labels, or replaces those of the same names.
void read_labels(const Field& object, Source& source);

/// The keys that `read_settings` reads for this kind of object.
const std::vector<std::string_view>& setting_keys(al::Owner owner);
void read_settings(const Fields& fields, al::Owner owner, Reading& reading, Settings& settings);

/// A source's `filter`, and its `sends`, which replace all that it had.
void read_filter(const Field& field, Reading& reading, Settings& settings);
void read_sends(const Field& list, Reading& reading, Settings& settings);

/// Whether a key of this name also takes decibels.
inline bool is_gain(std::string_view name) {
  return name.ends_with("gain") || name.ends_with("gain_hf") || name.ends_with("gain_lf");
}

const al::ModelInfo* read_model(const Field& field);

/// What a track of an attribute holds.
tracks::ValueShape shape_of(al::Attribute attribute);

/// A sound's definition or name. Null for a sound whose fault is noted.
inputs::Sound read_sound(const Field& field, Reading& reading);

void read_output(const Field& field, const Overrides& overrides, Reading& reading);
void read_sources(const Field& list, const Field* defaults, Reading& reading);
void read_effects(const Field& object, Reading& reading);
void read_room(const Field& field, Reading& reading);
void read_ground(const Field& field, Reading& reading);
void read_air(const Field& field, Reading& reading);

/// A layout's `microphones`: a list, or the name of a preset.
void read_microphones(const Field& field, spatial::OutputFormat& device);
/// Gives a preset its microphones, once the world's unit is known.
void place_preset_microphones(Scene& scene);

/// The index of the effect that a field names.
int read_effect_name(const Field& field, const Reading& reading);

/// What an event's `set` does to the effect at an index.
EffectChange read_effect_change(const Field& field, int effect, const Reading& reading);

/// The `calls` of a scene's root, and its settings that hold against them.
void read_take(const Fields& root, Reading& reading);

void read_event(const Field& field, Reading& reading);
void read_expectation(const Field& field, Reading& reading);

/// Throws unless `offset` seconds lie inside the source's sound.
void check_offset(const Source& source, double offset, const Location& location);

}  // namespace earshot::scene
