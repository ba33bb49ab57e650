#pragma once

#include <vector>

#include "saving/take_files.h"

namespace earshot::saving {

/// Prepares to save a take under a name that has been used. A take is a recording of an OpenAL
/// program's calls: a scene, a file of calls and a folder of sounds.
///
/// This removes the calls and sounds of the take whose scene is `first`, so that an old recording
/// cannot be mistaken for a new one. Only the sounds that the scene names stay. With `later_too`,
/// it also clears the later takes that the same `earshot launch` saved. Those are named NAME-2.json
/// and so on. It prints a warning for a take whose origin it cannot tell. The scene files may hold
/// the user's edits, so they stay on disk for the saver to update. That way, killing the process
/// cannot lose the edits.
///
/// Returns the takes that were cleared, beginning with `first`. If the scene `first` cannot be
/// read, it throws InputError before it has changed anything.
std::vector<TakeFiles> make_way_for(const std::filesystem::path& first, bool later_too);

}  // namespace earshot::saving
