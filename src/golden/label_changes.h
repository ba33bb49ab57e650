#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace earshot::golden {

/// A sentence on the first of the sources' labels that differs between two trace files, if any
/// does. Both must be files that `compare_traces` accepts.
std::optional<std::string> describe_label_changes(const std::filesystem::path& expected,
                                                  const std::filesystem::path& actual);

}  // namespace earshot::golden
