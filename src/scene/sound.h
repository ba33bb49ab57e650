#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scene/call_sounds.h"
#include "scene/source.h"

/// The sounds of a scene, each with a name. A game plays many sounds on one source, and one sound
/// on many sources, so its developer finds, tunes and checks things by sound.
///
/// In an ordinary scene, each entry of `sounds` is a sound. So is each definition that is written
/// in place, which is named after its file's stem or its signal. A `one_of` or a `queue` is made of
/// several sounds.
///
/// In a take, which is a recording of an OpenAL program's calls, an entry of `sounds` gives a name
/// to some files, or to stretches of them. What no entry covers of a file is one sound, named after
/// the file's stem.
namespace earshot::scene {

struct Sound {
  std::string name;       ///< unique in the scene
  bool is_named = false;  ///< whether the name is a key of the scene's `sounds`
  Location location{};
  /// Whether a source may play it, or in a take, whether a call does.
  bool is_played = false;
  int rate = 0;  ///< Hz; 0 for a name in a take whose files no call uses
  int channels = 0;
  Frame frames = 0;  ///< the length, at `rate`
  /// The names of the entries of `sounds` whose `one_of` lists this sound.
  std::vector<std::string> one_ofs{};

  // The rest is only for a take.
  std::vector<SoundPart> parts{};  ///< what the calls use of each file, sorted and joined
  Settings settings{};             ///< its `set`
  std::vector<Label> labels{};
  std::optional<int> event_class{};  ///< the label `class`, for sound event annotations
};

/// The indices of the sounds that a name stands for: one sound, or those of a `one_of`.
std::vector<int> find_sounds(const std::vector<Sound>& sounds, std::string_view name);

/// Every name for which `find_sounds` finds something.
std::vector<std::string_view> sound_names(const std::vector<Sound>& sounds);

/// What a take's scene puts in place of the program's value while `source` plays `sound`; null if
/// the program's value holds. `sound` is null for a source that has played nothing yet.
const tracks::Track* override_of(const Source& source, const Sound* sound, al::Attribute attribute);

}  // namespace earshot::scene
