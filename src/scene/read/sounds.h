#pragma once

#include "scene/read/reading.h"

/// Reads what sources play: sound files, test signals and live input. The readers throw Fault.
namespace earshot::scene {

/// A scene's `sounds`, which sources can then refer to by name.
void read_sounds(const Field& object, Reading& reading);

/// A sound's definition, or the name of one in `sounds`. Null if the sound has an error that is
/// already recorded.
inputs::Sound read_sound(const Field& field, Reading& reading);

}  // namespace earshot::scene
