#pragma once

#include <array>
#include <string>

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

/// Lines of the CSV file, each with its line end.
std::string trace_header();
std::string trace_line(const TraceRow& row, const scene::Scene& scene);

}  // namespace earshot::player
