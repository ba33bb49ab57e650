#pragma once

#include "golden/fingerprint.h"
#include "golden/golden_files.h"
#include "output/render_files.h"

namespace earshot::golden {

/// Whether the golden was made from the inputs of `present`, and its files are still those that
/// were written then, as far as `recorded` tells.
bool is_up_to_date(const GoldenFiles& golden, const Fingerprint& recorded,
                   const Fingerprint& present);

/// Makes all of a golden's files those of one render, whose inputs are `present`. Returns the files
/// that had to be written. `last_chance` is as for files::OutputGroup::commit.
std::vector<std::filesystem::path> update_golden(const GoldenFiles& golden,
                                                 const output::Destinations& rendered,
                                                 Fingerprint present,
                                                 const std::function<void()>& last_chance);

}  // namespace earshot::golden
