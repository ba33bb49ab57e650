#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace earshot::golden {

/// A trace file as text, the same for any encoding and line ends. Throws InputError.
std::string read_trace_text(const std::filesystem::path& path);

/// One source whose trace differs.
struct SourceDiff {
  struct Gain {
    double time;
    double gain;
  };

  std::string name;
  std::string sentence;  ///< on where that begins
  std::vector<Gain> expected;
  std::vector<Gain> actual;
};

/// The earliest first. With `is_take`, sources that were renumbered are paired in the order of
/// their numbers. Throws InputError if a file is damaged.
std::vector<SourceDiff> compare_traces(const std::filesystem::path& expected,
                                       const std::filesystem::path& actual, bool is_take = false);

/// Whether two traces have the same rows, but under other names. Throws InputError likewise.
bool differ_only_in_names(const std::filesystem::path& expected,
                          const std::filesystem::path& actual);

}  // namespace earshot::golden
