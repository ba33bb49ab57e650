#pragma once

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "errors/cancellation.h"
#include "scene/scene.h"

namespace earshot::golden {

/// A trace is a CSV file that logs what the listener hears of each source. These are its columns,
/// with each one before those that depend on it. So when two traces differ, the first column that
/// differs shows the cause.
inline constexpr std::array<std::string_view, scene::kTraceColumns.size()> kCausesFirst{
    "distance", "delay", "azimuth", "elevation", "distance_gain", "cone_gain", "gain", "doppler"};

/// One row of a trace file: how one source is heard at one instant.
struct StoredRow {
  double time;
  std::array<double, kCausesFirst.size()> values;  ///< in the order of kCausesFirst

  /// `column` must be one of kCausesFirst.
  [[nodiscard]] double at(std::string_view column) const {
    return values.at(std::ranges::find(kCausesFirst, column) - kCausesFirst.begin());
  }

  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of a defaulted comparison for a pointer
  friend auto operator<=>(const StoredRow&, const StoredRow&) = default;
};

/// The rows of a trace file, by the name of their source.
using StoredTrace = std::map<std::string, std::vector<StoredRow>>;

/// Reads a trace or a levels file as UTF-8 with plain line ends, whatever an editor or a checkout
/// has made of it. Throws InputError.
std::string read_golden_text(const std::filesystem::path& path);

/// Columns are found by name, so a trace stays readable when later versions add some. Throws
/// InputError if the file is damaged.
StoredTrace read_trace(const std::filesystem::path& path, const Cancellation& cancellation);

/// Renames the sources of `trace` to match those of `model`, if both have equally many. This is for
/// a take, which is a recording of an OpenAL program's calls. Its sources have names such as
/// `source9`, whose numbers may differ between recordings. Sources are paired in the order of those
/// numbers.
void renumber_like(const StoredTrace& model, StoredTrace& trace);

}  // namespace earshot::golden
