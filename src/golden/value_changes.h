#pragma once

#include <string>
#include <vector>

#include "golden/fingerprint.h"

namespace earshot::golden {

/// Sentences such as "sources.car.gain was 1, is 0.5", for the first few values that differ. In a
/// take, a value that the scene does not override is the one that the game set.
std::vector<std::string> describe_changes(const Fingerprint& recorded, const Fingerprint& present);

}  // namespace earshot::golden
