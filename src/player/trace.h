#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "propagation/observation.h"
#include "scene/scene.h"

namespace earshot::player {

/// What is heard of one source at one frame.
struct TraceRow {
  Frame frame;
  int source;  ///< its index in the scene
  std::array<double, scene::kTraceColumns.size()> values;

  [[nodiscard]] double at(std::string_view column) const {
    return values.at(std::ranges::find(scene::kTraceColumns, column) -
                     scene::kTraceColumns.begin());
  }
};

TraceRow trace_row(Frame frame, int source, const propagation::Heard& heard);

/// The frame nearest to the instant `index / trace_rate` seconds.
Frame trace_frame(std::int64_t index, double trace_rate, int rate);

/// Makes the lines of a scene's CSV file, each with its line end.
class TraceFormat {
 public:
  explicit TraceFormat(const scene::Scene& scene);

  [[nodiscard]] std::string header() const { return header_ + '\n'; }
  /// Valid until the next call.
  std::string_view line(const TraceRow& row);

  /// Spells out the control characters in names, which a file holds as they are.
  void suit_terminal();

 private:
  void add_labels(const scene::Scene& scene);

  int rate_;
  Frame frame_ = -1;  ///< of the last line
  std::size_t time_size_ = 0;
  std::string line_;
  std::string header_;
  std::vector<std::string> names_;    ///< as cells, no two alike
  std::vector<std::string> endings_;  ///< of each source's lines: its labels
};

}  // namespace earshot::player
