#pragma once

#include <string_view>

#include "scene/read/reading.h"

/// Reads what sources play: sound files, test signals and live input. The readers throw Fault.
namespace earshot::scene {

/// A scene's `sounds`, which sources can then refer to by name.
void read_sounds(const Field& object, Reading& reading);

/// A sound's definition, or the name of one in `sounds`. The result is a clip of that one sound,
/// which is null if it has an error that is already recorded.
Clip read_sound(const Field& field, Reading& reading);

/// As `read_sound`, but the field may also define or name a `one_of`: a list of sounds from which
/// each play draws one. `owner` is what messages call the field's source or sound; it may be empty.
Clips read_sound_or_one_of(const Field& field, std::string_view owner, Reading& reading);

/// The impulse that plays in place of a missing sound, if Reading::sounds_are_optional.
Clip stand_in_sound(Diagnostics& diagnostics, Reading& reading);

/// What stands for a sound that has an error.
inline Clips unread_clips() { return {Clip{{nullptr}, {kNoSound}}}; }

/// Makes the names of the sounds that are defined in place unique. It runs once all sources and
/// events are read, so that no such sound takes the name of samples that the caller gave.
void name_unnamed_sounds(Reading& reading);

/// Sets Sound::is_played, once all sources and events are read. It first adds the sounds of each
/// source's clips to Source::sounds.
void mark_played_sounds(Scene& scene);

/// Whether the caller gave samples that replace the entry `name` of the scene's `sounds`. An entry
/// that has those samples as its `file` stays, as it says how to read them.
bool is_replaced(const std::string& name, const Field& entry, const Reading& reading);

/// Whether the field defines or names a sound that takes live input.
bool is_capture(const Field& field, const Reading& reading);

}  // namespace earshot::scene
