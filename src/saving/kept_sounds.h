#pragma once

#include "saving/take_files.h"

/// Keeps the audio that a take's scene has named, while the take is saved anew. A static buffer's
/// file is named by its hash, so a name for it stays true. But stream-1.wav may hold other audio
/// next time. So a named stream's file becomes kept-NUMBER.wav, until
/// naming::find_kept_streams has found that audio in the new take.
namespace earshot::saving {

/// The take itself, and then each other scene in its folder that plays the same calls, such as a
/// copy in which the user tries a tuning. The results differ only in `scene`.
std::vector<TakeFiles> scenes_of(const TakeFiles& files);

/// Removes the take's saved sounds, apart from those that its scenes name. The take must have no
/// calls. Being killed at any point leaves each name with its audio. Throws OutputError, or
/// InputError if the scene is not JSON.
void remove_unnamed_sounds(const TakeFiles& files);

/// Removes the kept streams that no scene of the take names any longer. Throws as
/// `remove_unnamed_sounds`.
void remove_unnamed_kept_streams(const TakeFiles& files);

}  // namespace earshot::saving
