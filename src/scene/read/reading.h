#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <unordered_map>

#include "containers/arena.h"
#include "errors/cancellation.h"
#include "inputs/resolver.h"
#include "inputs/sound_library.h"
#include "scene/read/field.h"
#include "scene/read/unnamed_sounds.h"
#include "scene/read/versions.h"
#include "scene/scene.h"

namespace earshot::scene {

/// The state that the readers of a scene's sections share: the scene so far, the way to its inputs,
/// and the names that earlier sections have defined.
struct Reading {
  Scene& scene;
  inputs::SoundLibrary& library;
  const inputs::Resolver& resolver;
  const Cancellation& cancellation;
  bool sounds_are_optional;  ///< see Overrides

  VersionDefaults defaults = kVersions.front();  ///< those of the scene's `version`

  /// For the maps that may have an entry for each source. On the heap, their entries would leave
  /// holes all through the scene's memory, which make later allocations slow.
  Arena memory{};

  /// The scene's `sounds` by name, each as a clip of one sound.
  std::pmr::map<std::string, Clip, std::less<>> sounds{&memory};
  UnnamedSounds unnamed_sounds{&memory};
  /// Each sound's name in lower case, with the last number that was added to it to make another.
  std::pmr::map<std::string, int> sound_name_uses{&memory};
  std::map<std::string, Clips, std::less<>> one_ofs{};  ///< the choices of each named `one_of`
  std::set<std::string, std::less<>> captures{};  ///< the names of the sounds that take live input
  std::pmr::unordered_map<std::string, int> source_indices{&memory};  ///< by name
  std::int64_t starts = 0;  ///< the restarts of all sources so far, to check against their limit

  /// Each event's `offset`, with the event's index.
  std::vector<std::pair<std::size_t, Field>> event_offsets{};

  // What has been loaded, so that many sources can name one file at no further cost:
  std::map<std::string, inputs::Input> resolved{};  ///< by the name as the scene spells it
  std::map<inputs::SoundFile, inputs::LoadedSound> decoded{};
  std::pmr::map<inputs::Signal, inputs::Sound> generated{&memory};
  std::map<std::string, tracks::Track> csv_tracks{};  ///< by the track's JSON
  /// What the file of a source's sound says about itself, such as its loop points.
  std::map<const sound::Samples*, audiofile::Labels> file_labels{};

  /// The output's rate, in Hz.
  [[nodiscard]] int rate() const { return scene.output.device.rate; }

  /// The input that a field names, which is not to be read. Throws Fault.
  [[nodiscard]] inputs::Input resolve(const Field& field) const;

  /// The input that a field names. A file on disk is added to Scene::inputs. Throws Fault or
  /// Cancelled.
  inputs::Input read_input(const Field& field, Input::Kind kind = Input::Kind::sound);

  /// Decodes a sound once for the whole scene, even one that the library does not keep. Throws
  /// InputError or Cancelled.
  const inputs::LoadedSound& load(const inputs::SoundFile& file);
  /// Likewise generates a signal once for the whole scene.
  const inputs::Sound& load(const inputs::Signal& signal);

  /// The index of the source that a field names. Throws Fault.
  [[nodiscard]] int read_source_name(const Field& field) const;
  /// The indices in Scene::sounds of what a field names; see find_sounds. Throws Fault.
  [[nodiscard]] std::vector<int> read_sound_name(const Field& field) const;

  /// Adds to Scene::sounds, and returns the index there.
  int add_named_sound(std::string_view name, Location location);
  /// Takes a name for a sound that has none: `word`, with a number if that name is taken.
  std::string claim_sound_name(const std::string& word);
};

}  // namespace earshot::scene
