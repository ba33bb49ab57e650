#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <string_view>

#include "propagation/observation.h"
#include "scene/scene.h"

namespace earshot::player {

/// A trace logs how each source is heard over time; `--trace` writes it as a CSV file. This is one
/// row: the distance, direction, gains, Doppler shift and delay of one source at one frame. Angles
/// are in degrees, gains and the Doppler shift are ratios, and the delay is in seconds.
struct TraceRow {
  Frame frame;
  int source;                                              ///< its index in the scene
  std::array<double, scene::kTraceColumns.size()> values;  ///< in the order of kTraceColumns
  int sound = scene::kNoSound;  ///< the index in the scene of the sound that is heard

  /// `column` must be one of scene::kTraceColumns.
  [[nodiscard]] double at(std::string_view column) const {
    return values.at(std::ranges::find(scene::kTraceColumns, column) -
                     scene::kTraceColumns.begin());
  }
};

/// Takes trace rows one at a time, ordered by frame and then by source.
using TraceReceiver = std::function<void(const TraceRow&)>;

TraceRow trace_row(Frame frame, int source, int sound, const propagation::Heard& heard);

/// A trace has `trace_rate` instants a second. This returns the frame that is nearest to the
/// instant number `index`, at the sample rate `rate`.
Frame trace_frame(std::int64_t index, double trace_rate, int rate);

}  // namespace earshot::player
