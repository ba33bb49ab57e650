#include "player/trace.h"

#include <cmath>

#include "acoustics/orientation.h"

namespace earshot::player {

TraceRow trace_row(Frame frame, int source, int sound, const propagation::Heard& heard) {
  return {frame,
          source,
          {heard.distance, acoustics::azimuth_of(heard.position),
           acoustics::elevation_of(heard.position), heard.distance_gain, heard.cone_gain,
           heard.gain, heard.doppler, heard.delay},
          sound};
}

Frame trace_frame(std::int64_t index, double trace_rate, int rate) {
  return std::llround(static_cast<double>(index) * rate / trace_rate);
}

}  // namespace earshot::player
