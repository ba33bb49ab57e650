#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "al/attributes.h"
#include "al/setting.h"
#include "containers/working_set.h"
#include "math/min_max.h"

namespace earshot::al {

/// The values of all attributes of one source, listener or world. The world is the OpenAL context
/// itself. An attribute may be automated, that is, a function of time; its stored value is then
/// that of the time last given to `move_to`. The "path" here is the object's trajectory: its
/// position over time.
class Properties {
 public:
  /// Every attribute starts at its default.
  Properties();

  /// The caller must have checked that `setting` is valid for the attribute.
  void set(Attribute attribute, const Setting& setting) {
    // A fast path for constant positions, velocities and directions, which games set for every
    // source in every frame.
    const bool is_plain_move = is_motion(attribute) && setting.is_constant() && !has_ever_varied_;
    if (!is_plain_move) return set_any(attribute, setting);
    vectors_[static_cast<int>(attribute)] = setting.value;
  }

  /// Whether the attribute is known to have this constant value already, to the bit.
  [[nodiscard]] bool holds(Attribute attribute, const Vec3& wanted) const {
    using Bits = std::array<std::uint64_t, 3>;
    const Vec3 held = attribute < Attribute::gain ? vector(attribute) : Vec3{number(attribute)};
    const auto ours = std::bit_cast<Bits>(held);
    const auto theirs = std::bit_cast<Bits>(wanted);
    return ours[0] == theirs[0] && ours[1] == theirs[1] && ours[2] == theirs[2] &&
           !has_ever_varied_;
  }

  /// Brings everything that is automated to its value at `seconds`.
  void move_to(double seconds);
  /// As `move_to`, but it leaves alone the position, and a velocity that follows the position.
  void move_all_but_path_to(double seconds);

  /// The position at any time, with its derivative.
  [[nodiscard]] Motion motion_at(double seconds) const {
    return path_ ? path_->at(seconds) : Motion{vector(Attribute::position), {}};
  }

  void motion_at(const Series<double>& seconds, int count, MotionSeries& path) const {
    if (path_) return path_->at_each(seconds, count, path);
    for (int i = 0; i < count; ++i) path.set(i, {vector(Attribute::position), {}});
  }

  /// The attribute's value at any time.
  [[nodiscard]] Vec3 value_at(Attribute attribute, double seconds) const;

  [[nodiscard]] double number(Attribute attribute) const {
    return numbers_[static_cast<int>(attribute) - kVectors];
  }
  [[nodiscard]] bool flag(Attribute attribute) const { return number(attribute) != 0; }
  [[nodiscard]] const Vec3& vector(Attribute attribute) const {
    return vectors_[static_cast<int>(attribute)];
  }
  [[nodiscard]] Vec3 value(Attribute attribute) const {
    return info(attribute).kind == Kind::vector ? vector(attribute) : Vec3{number(attribute)};
  }
  [[nodiscard]] const ModelInfo& model() const { return *model_; }

  /// The source's own curve of gain over distance, or null.
  [[nodiscard]] const std::shared_ptr<const acoustics::DistanceCurve>& curve() const {
    return curve_;
  }

  /// Whether the fader is anything but a constant 1. The fader is the gain of the bus that a scene
  /// puts the source on. It applies when a sound is heard, and not when the sound is emitted. So
  /// `move_to` leaves it alone and only `fader_at` follows its automation.
  [[nodiscard]] bool has_fader() const { return has_fader_; }
  [[nodiscard]] double fader_at(double seconds) const {
    return fader_ ? bounded(fader_->at(seconds).value.x, 0.0, kAny) : number(Attribute::fader);
  }

  [[nodiscard]] bool is_automated() const { return path_ || !automations_.empty(); }
  [[nodiscard]] bool automates_more_than_path() const { return !automations_.empty(); }
  [[nodiscard]] bool velocity_follows_position() const { return velocity_follows_position_; }
  /// Whether any attribute of the effects extension (EFX) has ever left its default.
  [[nodiscard]] bool has_used_efx() const { return has_used_efx_; }
  /// Whether a source takes its distance formula from the world; see Setting::world_model.
  [[nodiscard]] bool model_follows_world() const { return model_follows_world_; }

  /// Adds what is read at every tick for a source that does not use EFX.
  void list_memory(WorkingSet& memory) const {
    constexpr std::size_t kAutomationBytes = 128;  // enough for the usual kinds
    memory.add_between(this, &numbers_[static_cast<int>(Attribute::distance_curve) - kVectors]);
    if (path_) memory.add(path_.get(), kAutomationBytes);
  }

 private:
  /// How many attributes are vectors. They come first in Attribute, before `gain`.
  static constexpr int kVectors = static_cast<int>(Attribute::gain);

  struct Automated {
    Attribute attribute;
    std::shared_ptr<const Automation> automation;

    /// The value at `seconds`, clamped to the attribute's range.
    [[nodiscard]] Vec3 at(double seconds) const;
  };

  void set_any(Attribute attribute, const Setting& setting);
  void store(Attribute attribute, const Vec3& value);

  // The members that are read for every source at every tick come first, to share cache lines.
  const ModelInfo* model_ = nullptr;
  std::shared_ptr<const Automation> path_;
  std::shared_ptr<const acoustics::DistanceCurve> curve_;
  std::vector<Automated> automations_;
  bool velocity_follows_position_ = false;
  bool model_follows_world_ = false;
  bool has_used_efx_ = false;
  bool has_fader_ = false;
  /// Whether any attribute has ever been automated or followed the position.
  bool has_ever_varied_ = false;
  std::array<Vec3, kVectors> vectors_;
  std::array<double, kAttributes.size() - kVectors> numbers_{};
  std::shared_ptr<const Automation> fader_;
};

/// What all sources of a context share: the listener, the context's own attributes (the "world"),
/// and a flag for each Capability.
struct ContextState {
  Properties listener;
  Properties world;
  bool source_distance_model = false;
  bool distance_delay = false;
  bool stop_on_disconnect = true;

  /// The flag of a capability; null for a token that names none.
  bool* find(Capability capability);
};

}  // namespace earshot::al
