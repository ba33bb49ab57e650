#pragma once

#include <string>
#include <vector>

#include "golden/fingerprint.h"

namespace earshot::golden {

/// Tells how a scene has changed since its golden (its stored render) was made, in sentences such
/// as "sources.car.gain was 1, is 0.5", at most `most` of them. In a take (a recording of an OpenAL
/// program's calls), a value that the scene does not override is the one that the program set.
std::vector<std::string> describe_changes(const Fingerprint& recorded, const Fingerprint& present,
                                          std::size_t most);

}  // namespace earshot::golden
