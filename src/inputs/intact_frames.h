#pragma once

#include "inputs/sound_file.h"

namespace earshot::inputs {

/// How many of a file's first frames are sure to decode, as its header alone shows. `sound` is any
/// decoded part of the file. Only a file that is exactly like a take's saved 16-bit stream has such
/// frames. Any other gives 0, since it may hold NaN or be damaged. Throws InputError.
Frame intact_frames(const Input& file, const sound::Samples& sound);

}  // namespace earshot::inputs
