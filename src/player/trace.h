#pragma once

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
};

TraceRow trace_row(Frame frame, int source, const propagation::Heard& heard);

/// The frame nearest to the instant `index / trace_rate` seconds.
Frame trace_frame(std::int64_t index, double trace_rate, int rate);

/// Makes the lines of a scene's CSV file, each with its line end.
class TraceFormat {
 public:
  explicit TraceFormat(const scene::Scene& scene);

  static std::string header();
  [[nodiscard]] std::string line(const TraceRow& row) const;

  /// Spells out the control characters in names, which a file holds as they are.
  void suit_terminal();

 private:
  int rate_;
  std::vector<std::string> names_;  ///< as cells, no two alike
};

}  // namespace earshot::player
