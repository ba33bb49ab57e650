#pragma once

#include <functional>

#include "golden/stored_golden.h"

namespace earshot::golden {

/// A golden is a scene's stored render, and its fingerprint holds hashes of its inputs and its
/// files. The golden is up to date if its inputs and options are those of `present`, and its files
/// still match any hashes that were recorded for them.
bool is_up_to_date(const StoredGolden& golden, const Fingerprint& present);

/// Describes the files of a new render as a golden, whose fingerprint is `present` with their
/// hashes added.
StoredGolden as_golden(const GoldenFiles& rendered, scene::Store store, Fingerprint present);

/// Replaces a golden with a new render. Only files that differ are written, and their paths are
/// returned. They change together or not at all: `last_chance` is called just before, and may throw
/// to prevent it. Throws InputError if a file that is no part of the golden is in the way.
std::vector<std::filesystem::path> update_golden(const StoredGolden& golden,
                                                 const StoredGolden& rendered,
                                                 const std::function<void()>& last_chance);

/// A golden stores either audio or levels. This says what became of a file of the other kind.
struct Leftover {
  std::filesystem::path file;
  std::string why_kept;  ///< empty if it was removed
};

/// For after an update: removes the audio of a golden that has changed to levels, or the reverse.
/// `golden` is as it was before. A file is removed only if Earshot provably wrote it, and `scene`
/// does not read it. Empty if there is no such file.
std::optional<Leftover> remove_other_store(const StoredGolden& golden, const scene::Scene& scene,
                                           const StoredGolden& rendered);

}  // namespace earshot::golden
