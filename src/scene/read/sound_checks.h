#pragma once

#include "scene/read/reading.h"

/// Checks for sound files that would not be played as their maker meant.
namespace earshot::scene {

/// Ends a message about a missing or damaged file of a take.
inline constexpr std::string_view kTakeRemedy = "; restore it, or save the take again";

/// Throws Fault if the sound's channels cannot be routed to the output, and warns if it is unclear
/// what they are for. `name` is the field that names the file.
void check_channels(const Field& name, const inputs::SoundFile& file,
                    const inputs::LoadedSound& loaded, const spatial::OutputFormat& output);

/// Reports damage to a sound file that a take's calls name. A file that was saved with the take is
/// in error if it is cut short, or if its samples do not have the hash in its name. Without
/// `is_hash_sure`, the second is only a warning.
void check_take_sound(const Field& name, const inputs::SoundFile& file,
                      const inputs::LoadedSound& loaded, bool is_hash_sure);

/// Warns of each source that ignores the loop points of its sound or of its file.
void warn_of_unused_loops(const Reading& reading, Diagnostics& diagnostics);

/// Warns of samples that the caller gave under a name that the scene never uses. A caller may give
/// every scene all its sounds, so this needs a sign of a mistake: none of them is used, or the name
/// is nearly that of another sound or file.
void warn_of_unused_samples(const Reading& reading, Diagnostics& diagnostics);

}  // namespace earshot::scene
