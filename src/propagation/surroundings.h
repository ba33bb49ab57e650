#pragma once

#include <cmath>
#include <optional>

#include "acoustics/orientation.h"
#include "acoustics/sends.h"
#include "al/properties.h"
#include "math/portable.h"
#include "mixer/segments.h"
#include "propagation/site.h"

namespace earshot::propagation {

using mixer::kTick;
using mixer::next_tick;

/// A delay less than this many frames past a whole number is that number, off by rounding.
inline constexpr double kDelayRounding = 1e-6;

/// The first whole frame at or after a delay of `frames`.
inline Frame whole_delay(double frames) {
  return static_cast<Frame>(std::ceil(frames - kDelayRounding));
}

/// The listener, or one of its microphones, at some instants.
struct Poses {
  int count;
  bool are_ticks = false;  ///< whether the instants are ticks that follow each other
  Series<double> seconds;
  Vec3Series position;
  Vec3Series velocity;
  Vec3Series right;
  Vec3Series up;
  Vec3Series back;
  Series<double> gain;

  [[nodiscard]] acoustics::Basis basis(int i) const { return {right[i], up[i], back[i]}; }

  /// Makes this `count` instants of `other`, from its instant `first`.
  void take(const Poses& other, int first, int instants);
};

/// What bears on the sends to a slot.
struct SlotAcoustics {
  bool send_auto = true;
  double room_rolloff = 0;
  double decay_seconds = 0;  ///< 0 unless it has a reverb
  double air_gain_hf = acoustics::kAirGainHf;
};

/// The listener and the world as sources play in them. They hold still during a batch.
class Surroundings : public al::ContextState {
 public:
  /// Counts the changes that make travel times jump, such as a new listener position.
  std::uint64_t jumps = 0;
  /// Counts those that may turn the distance delay on or off.
  std::uint64_t switches = 0;
  std::array<SlotAcoustics, al::kMaxSlots> slots;  ///< by index

  /// `site` must outlive this.
  Surroundings(int rate, const Site& site)
      : rate_(rate), site_(&site), shapes_sound_(site.has_air() || !site.tails().empty()) {}

  [[nodiscard]] const Site& site() const { return *site_; }
  /// Whether the site has air or a tail.
  [[nodiscard]] bool shapes_sound() const { return shapes_sound_; }

  void set_rate(int rate) { rate_ = rate; }
  [[nodiscard]] int rate() const { return rate_; }
  [[nodiscard]] double seconds(Frame frame) const { return static_cast<double>(frame) / rate_; }
  [[nodiscard]] Frame frame_at(double seconds) const {
    return portable::nearest_integer(seconds * rate_);
  }

  /// The formula for a source's distance gain.
  [[nodiscard]] acoustics::DistanceModel model_of(const al::Properties& source) const {
    return (source_distance_model && !source.model_follows_world() ? source : world).model().model;
  }
  [[nodiscard]] acoustics::Attenuation attenuation_of(const al::Properties& source) const {
    using enum al::Attribute;
    return {model_of(source),
            {source.number(reference_distance), source.number(max_distance),
             source.number(rolloff_factor)},
            source.curve().get()};
  }
  [[nodiscard]] bool delays(const al::Properties& source) const {
    return distance_delay || (source_distance_model ? source : world).model().delayed;
  }

  /// Works out the pose at the end of each tick that overlaps [from, to), once for all sources.
  /// There are at most kMaxInstants.
  void prepare(Frame from, Frame to);

  /// The poses at `count` prepared tick ends from `first_end`: those that are kept here if they are
  /// all wanted, otherwise a copy in `spare`.
  const Poses& poses_at_ticks(Frame first_end, int count, const Geometry& geometry,
                              Poses& spare) const;

  /// The listener at up to kMaxInstants frames.
  [[nodiscard]] Poses poses_at(std::span<const Frame> frames) const;

  /// The one pose at any frame.
  [[nodiscard]] Poses pose_at(Frame frame, const Geometry& geometry) const;

  /// Where a path ends at any time. The velocity is the listener's own.
  [[nodiscard]] Motion ear_at(double seconds, const Geometry& geometry) const;

 private:
  int rate_;
  const Site* site_;
  bool shapes_sound_;
  Frame first_tick_end_ = 0;
  Poses poses_{};
  Vec3Series spins_{};  ///< at those poses; only for microphones
};

}  // namespace earshot::propagation
