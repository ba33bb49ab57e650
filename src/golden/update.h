#pragma once

#include "golden/fingerprint.h"
#include "golden/golden_files.h"
#include "output/render_files.h"

namespace earshot::golden {

/// Whether a golden needs no update: it was made from the inputs and options of `present`, and its
/// files still have the hashes in `recorded`, if that has any.
bool is_up_to_date(const GoldenFiles& golden, const Fingerprint& recorded,
                   const Fingerprint& present);

/// Replaces a golden with the files of a new render, whose fingerprint is `present`. Only files
/// that differ are written, and their paths are returned. They change together or not at all:
/// `last_chance` is called just before, and may throw to prevent it.
std::vector<std::filesystem::path> update_golden(const GoldenFiles& golden,
                                                 const output::Destinations& rendered,
                                                 Fingerprint present,
                                                 const std::function<void()>& last_chance);

}  // namespace earshot::golden
