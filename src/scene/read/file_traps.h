#pragma once

#include "scene/read/reading.h"

/// Where a sound file is not played as its maker may have meant.
namespace earshot::scene {

/// Throws if the output has no place for the sound's channels, and warns if their places are in
/// doubt. `name` is the field that names the file.
void check_channels(const Field& name, const inputs::SoundFile& file,
                    const inputs::LoadedSound& loaded, const spatial::OutputFormat& output);

/// Warns of loop points that are passed over.
void warn_of_file_traps(const Reading& reading, Diagnostics& diagnostics);

}  // namespace earshot::scene
