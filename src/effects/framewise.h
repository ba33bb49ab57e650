#pragma once

#include <algorithm>
#include <array>

#include "effects/effect.h"
#include "effects/stability.h"

namespace earshot::effects {

// The usual values of a circuit's `kDirections`: one channel with no direction, or a stereo pair.
inline constexpr std::array<Vec3, 1> kNoDirection = {};
inline constexpr std::array<Vec3, 2> kLeftAndRight = {{{-1, 0, 0}, {1, 0, 0}}};

/// Adapts a `Circuit` to the Effect interface. A circuit is the signal processing of one effect. It
/// sees one frame at a time, so its output cannot depend on block sizes. It is constructed from the
/// sample rate, and has:
/// - `kDirections`, an array with the direction of each output channel;
/// - `set(parameters, frames)`, where `frames` is how long the change should take;
/// - `next(sample)`, which returns an array with one sample for each channel;
/// - `ring_out_seconds()`, as in Effect.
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
      const auto frame = circuit_.next(flushed(std::clamp(in[i], -kMaxInput, kMaxInput)));
      for (int channel = 0; channel < std::ssize(frame); ++channel)
        out[channel][i] = static_cast<float>(flushed(frame[channel]));
    }
  }

  [[nodiscard]] std::span<const Vec3> directions() const override { return Circuit::kDirections; }

  /// After a change, the earlier parameters are still heard until their ramps end. The slowest ramp
  /// of any circuit takes three times kGlideSeconds.
  [[nodiscard]] double ring_out_seconds() const override {
    return circuit_.ring_out_seconds() + (has_glided_ ? 3 * kGlideSeconds : 0);
  }

 private:
  static constexpr double kGlideSeconds = 0.03;  ///< how long a change of parameters takes
  /// Input is clipped at +120 dB, so that a wild sample cannot overflow or ring for long.
  static constexpr float kMaxInput = 1e6F;

  Circuit circuit_;
  int glide_frames_;
  bool has_begun_ = false;
  bool has_glided_ = false;
};

}  // namespace earshot::effects
