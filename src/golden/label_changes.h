#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "errors/cancellation.h"

namespace earshot::golden {

/// Compares the labels of two trace files. A trace is a CSV log of what is heard of each source,
/// and labels are the user's own columns in it. If any labels differ, returns a sentence that
/// counts them and names the first. Both files must be ones that `compare_traces` accepts.
std::optional<std::string> describe_label_changes(const std::filesystem::path& expected,
                                                  const std::filesystem::path& actual,
                                                  const Cancellation& cancellation);

}  // namespace earshot::golden
