#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "acoustics/orientation.h"
#include "acoustics/sends.h"
#include "al/properties.h"
#include "math/portable.h"
#include "mixer/segments.h"
#include "propagation/site.h"

namespace earshot::propagation {

using mixer::kTick;
using mixer::next_tick;

/// A delay that exceeds a whole number of frames by less than this counts as that whole number: the
/// excess is rounding error.
inline constexpr double kDelayRounding = 1e-6;

/// The first whole frame at or after a delay of `frames`.
inline Frame whole_delay(double frames) {
  return static_cast<Frame>(std::ceil(frames - kDelayRounding));
}

/// The position, velocity, orientation and gain of the listener, or of one of its microphones, at
/// `count` instants.
struct Poses {
  int count;
  bool are_ticks = false;  ///< whether the instants are the ends of consecutive ticks
  Series<double> seconds;
  Vec3Series position;
  Vec3Series velocity;
  Vec3Series right;
  Vec3Series up;
  Vec3Series back;
  Series<double> gain;

  [[nodiscard]] acoustics::Basis basis(int i) const { return {right[i], up[i], back[i]}; }

  /// Becomes a copy of `instants` instants of `other`, from its instant `first` on.
  void take(const Poses& other, int first, int instants);
};

/// The settings of an effect slot that bear on the gains of the sends to it.
struct SlotAcoustics {
  bool send_auto = true;
  double room_rolloff = 0;
  double decay_seconds = 0;  ///< 0 unless the slot's effect is a reverb
  double air_gain_hf = acoustics::kAirGainHf;
};

/// The surroundings that all of an OpenAL context's sources share: the listener, the world's
/// settings, the effect slots and the Site (the room, the air and the paths through them). Nothing
/// here is set while a batch of frames is rendered, so threads can share it. A tick is 64 frames;
/// gains and delays are worked out at the end of each.
class Surroundings : public al::ContextState {
 public:
  /// Counts the changes that make travel times jump, such as a new listener position. A reader
  /// compares it with the count that it last saw.
  std::uint64_t jumps = 0;
  /// Counts the changes that may turn distance delay on or off.
  std::uint64_t switches = 0;
  std::array<SlotAcoustics, al::kMaxSlots> slots;  ///< by index: the slot's name less 1

  /// `site` must outlive the surroundings. `rate` is the output's, in Hz.
  Surroundings(int rate, const Site& site)
      : rate_(rate),
        site_(&site),
        has_air_or_tail_(site.has_air() || !site.tails().empty()),
        ear_poses_(site.ears().size()) {}

  /// Takes a new listener and world.
  void set(const al::ContextState& state);

  [[nodiscard]] const Site& site() const { return *site_; }
  /// Whether the site has air absorption or a tail (late reverberation).
  [[nodiscard]] bool has_air_or_tail() const { return has_air_or_tail_; }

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
  /// Whether a source has distance delay.
  [[nodiscard]] bool delays(const al::Properties& source) const {
    return distance_delay || (source_distance_model ? source : world).model().delayed;
  }

  /// Works out the poses of the listener and its microphones at the end of each tick that overlaps
  /// [from, to), once for all sources. At most kMaxInstants ticks may overlap.
  void prepare(Frame from, Frame to);

  /// The listener's poses at the ends of the prepared ticks.
  [[nodiscard]] const Poses& poses() const { return poses_; }

  /// The poses of the listener, or of the microphone at which `geometry` ends, at the ends of
  /// `count` prepared ticks. The first tick ends at the frame `first_end`. Returns the stored poses
  /// if they are exactly those wanted, and otherwise fills and returns `spare`.
  const Poses& poses_at_ticks(Frame first_end, int count, const Geometry& geometry,
                              Poses& spare) const;

  /// The listener at up to kMaxInstants frames.
  [[nodiscard]] Poses poses_at(std::span<const Frame> frames) const;

  /// The pose of a path's end (the listener or a microphone) at any frame.
  [[nodiscard]] Poses pose_at(Frame frame, const Geometry& geometry) const;

  /// The position of a path's end at any time. The velocity is the listener's, even for a
  /// microphone.
  [[nodiscard]] Motion ear_at(double seconds, const Geometry& geometry) const;

 private:
  /// The listener's orientation at any time.
  [[nodiscard]] acoustics::Basis basis_at(double seconds) const;
  void add_pose(double seconds, Poses& poses) const;
  [[nodiscard]] Vec3 spin_at(double seconds) const;

  int rate_;
  const Site* site_;
  bool has_air_or_tail_;
  Frame first_tick_end_ = 0;
  /// The listener's orientation, unless that may be automated.
  std::optional<acoustics::Basis> fixed_basis_;
  Poses poses_{};                 ///< from `prepare`; the first is at the frame `first_tick_end_`
  std::vector<Poses> ear_poses_;  ///< the same for each of Site::ears
};

}  // namespace earshot::propagation
