#include "player/trace.h"

#include <fmt/format.h>

#include <cmath>

#include "acoustics/orientation.h"
#include "text/escape.h"

namespace earshot::player {

TraceRow trace_row(Frame frame, int source, const propagation::Heard& heard) {
  return {frame,
          source,
          {heard.distance, acoustics::azimuth_of(heard.position),
           acoustics::elevation_of(heard.position), heard.distance_gain, heard.cone_gain,
           heard.gain, heard.doppler, heard.delay}};
}

Frame trace_frame(std::int64_t index, double trace_rate, int rate) {
  return std::llround(static_cast<double>(index) * rate / trace_rate);
}

std::string trace_header() {
  return fmt::format("time,source,{}\n", fmt::join(scene::kTraceColumns, ","));
}

std::string trace_line(const TraceRow& row, const scene::Scene& scene) {
  const double seconds = static_cast<double>(row.frame) / scene.output.device.rate;
  std::string line =
      fmt::format("{:.12g},{}", seconds, text::csv_cell(scene.sources[row.source].name));
  // Adding 0 turns -0 into 0.
  for (const double value : row.values)
    fmt::format_to(std::back_inserter(line), ",{:.10g}", value + 0.0);
  return line + '\n';
}

}  // namespace earshot::player
