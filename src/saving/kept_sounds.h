#pragma once

#include "saving/take_files.h"

/// Keeps the audio that a take's scene has named, while the take is saved anew. A static buffer's
/// file is named by its hash, so a name for it stays true. But stream-1.wav may hold other audio
/// next time. So a named stream's file becomes kept-NUMBER.wav, until
/// naming::find_kept_streams has found that audio in the new take.
namespace earshot::saving {

/// Removes the take's saved sounds, apart from those that its scene names. The take must have no
/// calls. Being killed at any point leaves each name with its audio. Throws OutputError, or
/// InputError if the scene is not JSON.
void remove_unnamed_sounds(const TakeFiles& files);

/// Removes the kept streams that the scene no longer names. Throws as `remove_unnamed_sounds`.
void remove_unnamed_kept_streams(const TakeFiles& files);

}  // namespace earshot::saving
