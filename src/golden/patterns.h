#pragma once

#include "golden/audio_diff.h"

namespace earshot::golden {

/// A sentence if one change of level, order of channels, or shift in time explains the difference
/// between two files of one rate and channel count; otherwise empty.
std::string find_pattern(const std::filesystem::path& expected, const std::filesystem::path& actual,
                         const AudioDiff& diff);

}  // namespace earshot::golden
