#pragma once

#include <optional>
#include <span>
#include <vector>

#include "dsp/planes.h"
#include "dsp/varying_convolver.h"
#include "propagation/tail_tracer.h"
#include "propagation/tail_waves.h"
#include "spatial/direction_table.h"

namespace earshot::propagation {

/// Makes the impulse response of a traced tail, a room's late reverberation, from its rays. The
/// response begins as the sound leaves the source.
///
/// It is noise under an envelope. The envelope is the mean of the octaves' energies, and is applied
/// frame by frame, which keeps the onset sharp. The noise is a sum of short plane waves (see
/// TailWaves), which each channel hears as it would any sound from that direction. So the channels
/// have the coherence of a real field, and none depends on which others there are.
class TailNoise {
 public:
  /// `seconds` is how long the room rings. `tracer` must outlive this.
  TailNoise(const spatial::OutputFormat& format, const acoustics::Medium& medium,
            const TailTracer& tracer, double seconds);

  [[nodiscard]] const dsp::Partitioning& partitioning() const { return partitioning_; }
  [[nodiscard]] const TailWaves& waves() const { return waves_; }
  [[nodiscard]] int channels() const { return channels_; }

  /// The length of the response.
  [[nodiscard]] Frame frames_of(const TailSetting& setting) const;
  /// The frame at which the tail begins in a channel that is at `distance` from the source.
  [[nodiscard]] Frame onset_at(double distance) const;

  /// Adds one period of the response to `out`, which is silent: its piece with the number `index`.
  /// `listener` has the listener's stance at the start of each hop of the piece, and at its end.
  void write(const TailSetting& setting, const TailRays& rays, int index,
             std::span<const Stance> listener, dsp::Planes out) const;

 private:
  /// The distance from the source to a channel's microphone, or else to the listener.
  [[nodiscard]] double distance_to(int channel, const TailSetting& setting) const;
  void add_hop(const TailSetting& setting, const TailRays& rays, Frame hop, const Stance& listener,
               Frame first, dsp::Planes out) const;
  void find_envelope(const TailSetting& setting, const rays::Echogram& echogram, double distance,
                     Frame first, std::span<float> envelope) const;

  const TailTracer* tracer_;
  int channels_;
  double length_per_frame_;
  double lag_frames_;  ///< by which the ears' filters can delay the direct sound
  std::vector<spatial::Microphone> microphones_;  ///< empty if there is a `table_`
  std::optional<spatial::DirectionTable> table_;
  dsp::Partitioning partitioning_;
  TailWaves waves_;
  double speed_;                 ///< of sound
  std::vector<int> table_rows_;  ///< for each of the waves' frequencies
};

}  // namespace earshot::propagation
