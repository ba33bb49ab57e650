#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace earshot::golden {

/// A trace file as text, the same for any encoding and line ends. Throws InputError.
std::string read_trace_text(const std::filesystem::path& path);

/// For each source that differs between two trace files, a sentence on where that begins, the
/// earliest first. Throws InputError if a file is damaged.
std::vector<std::string> compare_traces(const std::filesystem::path& expected,
                                        const std::filesystem::path& actual);

}  // namespace earshot::golden
