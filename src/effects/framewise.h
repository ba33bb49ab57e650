#pragma once

#include <algorithm>
#include <array>

#include "effects/effect.h"
#include "effects/stability.h"

namespace earshot::effects {

inline constexpr std::array<Vec3, 1> kNoDirection = {};
inline constexpr std::array<Vec3, 2> kLeftAndRight = {{{-1, 0, 0}, {1, 0, 0}}};

/// Makes an Effect of a `Circuit`, which sees one frame at a time and so cannot depend on blocks.
/// A circuit is made from the rate, and has:
/// - `kDirections`, an array;
/// - `set(parameters, frames)`, where `frames` is how long a change should take;
/// - `next(sample)`, which gives an array of a sample for each direction;
/// - `tail_seconds()`.
template <class Circuit>
class Framewise final : public Effect {
 public:
  Framewise(const Parameters& parameters, int rate)
      : circuit_(rate), glide_frames_(static_cast<int>(kGlideSeconds * rate)) {
    circuit_.set(parameters, 0);
  }

  void set(const Parameters& parameters) override {
    circuit_.set(parameters, has_begun_ ? glide_frames_ : 0);
    has_glided_ = has_begun_;
  }

  void process(const float* in, int count, dsp::Planes out) override {
    has_begun_ = has_begun_ || count > 0;
    for (int i = 0; i < count; ++i) {
      const auto frame = circuit_.next(flushed(std::clamp(in[i], -kLoudest, kLoudest)));
      for (int channel = 0; channel < std::ssize(frame); ++channel)
        out[channel][i] = static_cast<float>(flushed(frame[channel]));
    }
  }

  [[nodiscard]] std::span<const Vec3> directions() const override { return Circuit::kDirections; }

  /// Earlier parameters are heard until their glide is over, and the slowest takes three times as
  /// long as the others.
  [[nodiscard]] double tail_seconds() const override {
    return circuit_.tail_seconds() + (has_glided_ ? 3 * kGlideSeconds : 0);
  }

 private:
  static constexpr double kGlideSeconds = 0.03;
  /// Input is clipped at +120 dB, so that nothing overflows or rings for long after an accident.
  static constexpr float kLoudest = 1e6F;

  Circuit circuit_;
  int glide_frames_;
  bool has_begun_ = false;
  bool has_glided_ = false;
};

}  // namespace earshot::effects
