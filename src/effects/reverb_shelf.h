#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "simd/vectorized.h"

/// The shelving filters of the algorithmic reverb. They set its tone, and give low and high
/// frequencies their own decay times.
namespace earshot::effects::reverb {

/// 300 dB down. Less than this becomes zero, so that no loop decays into denormals.
inline constexpr float kSilence = 1e-15F;

inline float flushed(float sample) { return std::abs(sample) < kSilence ? 0 : sample; }

enum class Side { low, high };

/// Butterworth shelving filters of order 2 or 4, one for each of `Lanes` signals, which are
/// filtered side by side in vector lanes. Each second-order section is a state-variable filter,
/// which stays accurate in floats at frequencies far below the sample rate.
template <int Lanes, int Order>
class Shelves {
 public:
  using Frame = std::array<float, Lanes>;

  /// Designs one lane's shelf. Its gain is `gain` at the far end of `side`, and half as many
  /// decibels at `corner`, which is given as tan(pi f / rate).
  void design(int lane, Side side, double corner, double gain) {
    const double end = Order == 4 ? std::sqrt(gain) : gain;  // the gain of each section
    const double middle = std::sqrt(end);
    const double pole =
        side == Side::high ? corner * std::sqrt(middle) : corner / std::sqrt(middle);
    const double high = side == Side::high ? end : 1;
    const double low = side == Side::high ? 1 : end;
    for (int i = 0; i < kSections; ++i) {
      // 1/Q of this section of a Butterworth filter.
      const double damping = std::sqrt(Order == 4 ? 2 + (1 - 2 * i) * std::numbers::sqrt2 : 2);
      const double scale = 1 / (1 + pole * (pole + damping));
      Section& section = sections_[i];
      section.a1[lane] = static_cast<float>(scale);
      section.a2[lane] = static_cast<float>(scale * pole);
      section.a3[lane] = static_cast<float>(scale * pole * pole);
      section.of_input[lane] = static_cast<float>(high);
      section.of_band[lane] = static_cast<float>(damping * (middle - high));
      section.of_low[lane] = static_cast<float>(low - high);
      if (gain != 1) time_constant_ = std::max(time_constant_, (pole + 1 / pole) / damping);
    }
  }

  [[nodiscard]] bool is_flat() const { return time_constant_ == 0; }

  /// The frames in which the slowest pole's ringing falls by 90 dB.
  [[nodiscard]] double ring_out_frames() const { return 4.5 * std::numbers::ln10 * time_constant_; }

  /// Takes over the state of the filters that these replace.
  void continue_from(const Shelves& other) {
    if (!is_flat()) states_ = other.states_;
  }

  EARSHOT_VECTOR_INLINE void run(Frame* frames, int count) {
    if (is_flat()) return;
    // Local copies, so that the compiler knows that they do not alias `frames`.
    const auto sections = sections_;
    auto states = states_;
    for (int i = 0; i < count; ++i) {
#pragma GCC unroll 1  // otherwise GCC unrolls the loop, and then does not vectorise it
      for (int lane = 0; lane < Lanes; ++lane) {
        float sample = frames[i][lane];
        for (int s = 0; s < kSections; ++s) sample = step(sections[s], states[s], lane, sample);
        frames[i][lane] = sample;
      }
    }
    states_ = states;
  }

  /// Zeroes the states that have decayed to silence, before they become denormal.
  void flush() {
    if (is_flat()) return;
    for (State& state : states_) {
      for (int lane = 0; lane < Lanes; ++lane) {
        const bool silent = std::abs(state.band[lane]) + std::abs(state.low[lane]) < kSilence;
        state.band[lane] = silent ? 0 : state.band[lane];
        state.low[lane] = silent ? 0 : state.low[lane];
      }
    }
  }

 private:
  static_assert(Order == 2 || Order == 4);
  static constexpr int kSections = Order / 2;

  struct Section {
    Frame a1, a2, a3;  ///< the coefficients of the two trapezoidal integrators
    /// The output's weights for the input, the band-pass and the low-pass.
    Frame of_input, of_band, of_low;
  };
  struct State {
    Frame band, low;
  };

  static float step(const Section& section, State& state, int lane, float in) {
    const float rest = in - state.low[lane];
    const float band = section.a1[lane] * state.band[lane] + section.a2[lane] * rest;
    const float rise = section.a2[lane] * state.band[lane] + section.a3[lane] * rest;
    const float low = state.low[lane] + rise;
    state.band[lane] = 2 * band - state.band[lane];
    state.low[lane] = low + rise;
    return section.of_input[lane] * in + section.of_band[lane] * band + section.of_low[lane] * low;
  }

  std::array<Section, kSections> sections_{};
  std::array<State, kSections> states_{};
  double time_constant_ = 0;  ///< of the slowest pole, in frames; 0 if every lane is flat
};

/// A low and a high shelf for each of `Lanes` signals.
template <int Lanes, int Order>
struct ShelfPair {
  Shelves<Lanes, Order> low;
  Shelves<Lanes, Order> high;

  [[nodiscard]] double ring_out_frames() const {
    return std::max(low.ring_out_frames(), high.ring_out_frames());
  }

  void continue_from(const ShelfPair& other) {
    low.continue_from(other.low);
    high.continue_from(other.high);
  }

  void flush() {
    low.flush();
    high.flush();
  }

  /// Filters the first `count` frames of each of `Lanes` rows in place. A row is one signal.
  template <std::size_t Frames>
  EARSHOT_VECTOR_INLINE void run(std::array<float, Frames>* rows, int count) {
    if (low.is_flat() && high.is_flat()) return;
    // Not initialised: the loop below sets all that is read.
    alignas(64) std::array<std::array<float, Lanes>, Frames> frames;
    for (int i = 0; i < count; ++i) {
      for (int lane = 0; lane < Lanes; ++lane) frames[i][lane] = rows[lane][i];
    }
    low.run(frames.data(), count);
    high.run(frames.data(), count);
    for (int i = 0; i < count; ++i) {
      for (int lane = 0; lane < Lanes; ++lane) rows[lane][i] = frames[i][lane];
    }
  }
};

}  // namespace earshot::effects::reverb
