#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "player/trace.h"
#include "scene/groups.h"
#include "scene/scene.h"

namespace earshot::output {

/// Formats a scene's trace as the lines of a CSV file, each with its line end. A trace is the log
/// of how each source is heard. The columns are the time, a name, scene::kTraceColumns, and one for
/// each label that any source has, or in a take, any sound. The name is that of the source, its bus
/// or its sound, as `grouping` says.
class TraceCsv {
 public:
  explicit TraceCsv(const scene::Scene& scene, scene::Grouping grouping = scene::Grouping::source);

  [[nodiscard]] std::string header() const { return header_ + '\n'; }
  /// The text is valid until the next call.
  std::string_view line(const player::TraceRow& row);

  /// Spells out the control characters in names and labels. A file holds them unchanged.
  void escape_for_terminal();

 private:
  template <class Labelled>
  void add_labels(const std::vector<Labelled>& all);

  int rate_;
  bool names_sounds_;
  bool labels_sounds_;
  Frame frame_ = -1;           ///< of the last line, whose time cell is reused for the same frame
  std::size_t time_size_ = 0;  ///< the length of that cell, with its comma
  std::string line_;
  std::string header_;
  std::vector<std::string> names_;    ///< for each source or each sound, the name as a cell
  std::vector<std::string> endings_;  ///< for each source or each sound, the labels' cells
};

}  // namespace earshot::output
