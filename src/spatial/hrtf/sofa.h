#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "spatial/hrtf/hrtf.h"

namespace earshot::spatial {

/// The responses in a SimpleFreeFieldHRIR file (AES69), by their direction from its listener. Where
/// a direction was measured at several distances, the furthest is kept. Throws InputError with the
/// cause. Adds a sentence to `warnings` for each way in which the file may be misread.
HrirSet read_sofa(const std::filesystem::path& path, std::vector<std::string>* warnings = nullptr);

/// A sentence if the set, read from `path`, has sound later than the 50 ms that are played.
std::optional<std::string> cut_responses(const HrirSet& set, const std::filesystem::path& path,
                                         Binaural method);

/// The MIT KEMAR set (Gardner and Martin, 1994) that libmysofa ships. Throws InputError if missing.
std::filesystem::path default_sofa();

}  // namespace earshot::spatial
