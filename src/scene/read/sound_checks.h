#pragma once

#include "scene/read/reading.h"

/// Checks for sound files that would not be played as their maker meant.
namespace earshot::scene {

/// Throws Fault if the sound's channels cannot be routed to the output, and warns if it is unclear
/// what they are for. `name` is the field that names the file.
void check_channels(const Field& name, const inputs::SoundFile& file,
                    const inputs::LoadedSound& loaded, const spatial::OutputFormat& output);

/// Warns of each source that ignores the loop points of its sound or of its file.
void warn_of_unused_loops(const Reading& reading, Diagnostics& diagnostics);

}  // namespace earshot::scene
