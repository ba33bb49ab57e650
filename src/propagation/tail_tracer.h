#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "acoustics/decay.h"
#include "acoustics/distance.h"
#include "acoustics/orientation.h"
#include "math/frame.h"
#include "rays/tracer.h"
#include "spatial/output_format.h"

namespace earshot::propagation {

/// The listener's position and orientation.
struct Stance {
  Vec3 position;
  acoustics::Basis basis;

  friend bool operator==(const Stance&, const Stance&) = default;
};

/// Everything that a traced tail's impulse response depends on, besides the room and the output.
struct TailSetting {
  std::uint64_t seed;  ///< from TailTracer::seed_of
  Vec3 source;
  Stance listener;
  acoustics::Attenuation attenuation;
  Frame frames;  ///< how long the tail lasts after the direct sound

  friend bool operator==(const TailSetting&, const TailSetting&) = default;
};

/// What the rays bring from a source to one receiver.
struct ReceivedRays {
  Vec3 source;
  Vec3 receiver;
  rays::Echogram echogram;
};

/// The rays of a traced tail, for each receiver. The first receiver is the listener.
using TailRays = std::vector<std::shared_ptr<const ReceivedRays>>;

/// Traces the late reverberation of a room, its tail, from a source to the output's receivers. A
/// receiver is the listener, or a point that stands for the microphones near it. Those points lie
/// on a fixed grid round the listener, so no microphone's receiver depends on another microphone.
class TailTracer {
 public:
  TailTracer(const spatial::OutputFormat& format, const acoustics::Medium& medium,
             const acoustics::Room& room);

  /// The seed of a source's rays and noise, from its name, the room and the room's seed.
  [[nodiscard]] std::uint64_t seed_of(std::string_view source_name) const;

  /// The index of the receiver of one of the output's channels.
  [[nodiscard]] int receiver_of(int channel) const {
    return microphone_receivers_.empty() ? 0 : microphone_receivers_[channel];
  }

  /// The rays for `setting`. A receiver keeps its rays from `earlier`, which may be empty, if they
  /// were traced at just its place and the source's. Unless `is_exact`, places nearby will do.
  [[nodiscard]] TailRays trace(const TailSetting& setting, TailRays earlier, bool is_exact,
                               const rays::Workers& workers) const;

  /// A point of the scene, measured from the room's lowest corner.
  [[nodiscard]] Vec3 in_room(const Vec3& point) const { return point - corner_; }

  /// The longest straight line in the room.
  [[nodiscard]] double span() const { return walls_->span(); }

 private:
  std::unique_ptr<const rays::Walls> walls_;
  int image_order_;
  double length_per_frame_;
  Vec3 corner_;
  std::uint64_t room_seed_;
  std::vector<Vec3> receivers_{Vec3{}};  ///< in the listener's coordinates
  std::vector<int> microphone_receivers_;
};

}  // namespace earshot::propagation
