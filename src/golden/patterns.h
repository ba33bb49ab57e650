#pragma once

#include "golden/audio_diff.h"

namespace earshot::golden {

/// Looks for a simple explanation of the difference between two audio files: one change of level,
/// another order of the channels, or a shift in time. Returns a sentence, which is empty if none
/// fits. The files must have the same rate and number of channels.
std::string find_pattern(const std::filesystem::path& expected, const std::filesystem::path& actual,
                         const AudioDiff& diff, const Cancellation& cancellation);

}  // namespace earshot::golden
