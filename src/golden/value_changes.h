#pragma once

#include <string>
#include <vector>

#include "golden/fingerprint.h"

namespace earshot::golden {

/// Tells how a scene has changed since its golden was made. A golden is the scene's stored render.
/// `recorded` has the scene's values at that time, and `present` has its values now. Returns at
/// most `most` sentences, such as "sources.car.gain was 1, is 0.5".
///
/// The scene may be a take, which is a recording of an OpenAL program's calls. There, a value that
/// the scene does not override is the one that the program set.
std::vector<std::string> describe_changes(const Fingerprint& recorded, const Fingerprint& present,
                                          std::size_t most);

}  // namespace earshot::golden
