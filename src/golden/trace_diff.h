#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "errors/cancellation.h"
#include "golden/stored_trace.h"

/// Compares two traces. A trace is a CSV file that logs, at regular instants, what the listener
/// hears of each source: its distance, direction, gain and so on.
namespace earshot::golden {

/// One source whose rows differ between two traces.
struct SourceDiff {
  struct Gain {
    double time;  ///< seconds
    double gain;
  };

  std::string name;
  std::string sentence;        ///< names the source, and says how it differs
  std::vector<Gain> expected;  ///< the source's gain over time, for a plot
  std::vector<Gain> actual;
  double time = 0;  ///< of the first difference, in seconds; only from `compare_traces`
};

/// Makes a source's SourceDiff, whose sentence is the source's name followed by `difference`.
SourceDiff source_diff(const std::string& name, std::string_view difference,
                       const std::vector<StoredRow>& expected,
                       const std::vector<StoredRow>& actual);

/// The sources that differ between two trace files, the earliest difference first. A take is a
/// recording of an OpenAL program's calls, and its sources may have been renumbered. So with
/// `is_take`, sources are paired in the order of their numbers. Throws InputError if a file is
/// damaged.
std::vector<SourceDiff> compare_traces(const std::filesystem::path& expected,
                                       const std::filesystem::path& actual, bool is_take,
                                       const Cancellation& cancellation);

/// Whether two traces have the same rows under different source names. Throws InputError if a file
/// is damaged.
bool differ_only_in_names(const std::filesystem::path& expected,
                          const std::filesystem::path& actual, const Cancellation& cancellation);

}  // namespace earshot::golden
