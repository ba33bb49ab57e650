#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <string_view>

#include "propagation/observation.h"
#include "scene/scene.h"

namespace earshot::player {

/// One row of the trace: the distance, direction, gains, Doppler shift and delay with which one
/// source is heard at one frame.
struct TraceRow {
  Frame frame;
  int source;                                              ///< its index in the scene
  std::array<double, scene::kTraceColumns.size()> values;  ///< in the order of kTraceColumns

  /// `column` must be one of scene::kTraceColumns.
  [[nodiscard]] double at(std::string_view column) const {
    return values.at(std::ranges::find(scene::kTraceColumns, column) -
                     scene::kTraceColumns.begin());
  }
};

/// Takes trace rows one at a time, ordered by frame and then by source.
using TraceReceiver = std::function<void(const TraceRow&)>;

TraceRow trace_row(Frame frame, int source, const propagation::Heard& heard);

/// The frame nearest to the instant `index / trace_rate` seconds, at the sample rate `rate`.
Frame trace_frame(std::int64_t index, double trace_rate, int rate);

}  // namespace earshot::player
