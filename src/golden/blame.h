#pragma once

#include "golden/fingerprint.h"

namespace earshot::golden {

struct Blame {
  std::string cause;  ///< "scene", "file", "golden", "engine" or "unknown"
  std::vector<std::string> sentences;
};

/// Why a golden fails, from its fingerprint and that of this run. `altered` has those of its files
/// that fail, and are not as they were written.
Blame assign_blame(const std::optional<Fingerprint>& recorded, const Fingerprint& present,
                   const std::vector<std::filesystem::path>& altered);

}  // namespace earshot::golden
