#include "dsp/shelves.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>
#include <numbers>
#include <utility>

#include "math/portable.h"
#include "simd/vectorized.h"

namespace earshot::dsp {
namespace {

constexpr double kHighShelfHertz = 5000;
constexpr double kLowShelfHertz = 250;
/// The highest frequency of a shelf, as a fraction of the sample rate.
constexpr double kHighestShelf = 0.49;
constexpr double kLeastShelfGain = 1e-3;
/// A shelf of slope 1 has the damping of a Butterworth filter.
constexpr double kShelfDamping = std::numbers::sqrt2;
/// Tiny states are flushed to zero this often. No pole is nearer to 0 than 0.41, so a state that
/// survives one flush cannot become a denormal before the next.
constexpr int kFramesBetweenFlushes = 64;

constexpr float kLargestSample = std::numeric_limits<float>::max();

float narrowed_sample(double sample) {
  return bounded(static_cast<float>(sample), -kLargestSample, kLargestSample);
}

double limited_shelf_gain(double gain) {
  return gain > kLeastShelfGain ? std::min(gain, 1 / kLeastShelfGain) : kLeastShelfGain;
}

double warped_frequency(double hertz, int rate) {
  const auto [sin, cos] = portable::sincos_turns(std::min(hertz / rate, kHighestShelf) / 2);
  return sin / cos;
}

/// Returns zero for a state that is inaudibly small, or that bad input has made infinite or NaN.
double flushed_state(double state) {
  return std::abs(state) > 1e-30 && std::isfinite(state) ? state : 0;
}

}  // namespace

// At a warped frequency w, in units of 5 kHz, a high shelf with the gain g passes the power
// (1 + g^2 w^4) / (1 + w^4 / g^2).
ShelfGains mean_high_shelf(std::span<const ShelvedShare> shares) {
  double whole = 0;
  for (const ShelvedShare& share : shares) whole += share.power;
  if (!(whole > 0)) return {};
  // The fraction of the power that all the shares pass. `w4` is w^4.
  const auto power_at = [&](double w4) {
    double passed = 0;
    for (const auto [power, hf] : shares) {
      const double g2 = limited_shelf_gain(hf) * limited_shelf_gain(hf);
      passed += power * (1 + g2 * w4) / (1 + w4 / g2);
    }
    return passed / whole;
  };
  // Half the decibels at which the shares level out, far above 5 kHz.
  const double half_way = std::sqrt(power_at(1e30));
  // Find the w^4 at which they pass that much, by bisection in octaves from 50 Hz to 50 kHz.
  double low = 1e-8;
  double high = 1e4;
  for (int step = 0; step < 16; ++step) {
    const double middle = std::sqrt(low * high);
    (power_at(middle) > half_way ? low : high) = middle;
  }
  return {.hf = std::sqrt(half_way), .hf_shift = std::sqrt(std::sqrt(low))};
}

Shelves::Shelves(int rate, const ShelfGains& gains)
    : aimed_(gains),
      high_(Shelf::Side::high, rate, gains.hf, gains.hf_shift),
      low_(Shelf::Side::low, rate, gains.lf, 1) {}

const float* Shelves::process(const float* in, int count, float* out) {
  return low_.process(high_.process(in, count, out), count, out);
}

int Shelves::ring_frames(int rate, const ShelfGains& gains) {
  const Shelves shelves(rate, gains);
  return shelves.high_.ring_frames() + shelves.low_.ring_frames();
}

Shelves::Shelf::Shelf(Side side, int rate, double gain, double shift)
    : side_(side),
      warped_reference_(
          warped_frequency(side == Side::high ? kHighShelfHertz : kLowShelfHertz, rate)),
      shift_(shift),
      target_(tuning_for(limited_shelf_gain(gain))),
      settled_(weights_for(target_)) {}

void Shelves::Shelf::aim(double gain, double shift, int frames) {
  if (limited_shelf_gain(gain) == target_.gain && shift == shift_) return;
  shift_ = shift;
  // The frames of an incomplete block have been played, but are not in the state yet. They enter it
  // under the old weights.
  for (int i = 0; i < held_; ++i) step(settled_, inputs_[i], state_);
  count_frames(std::exchange(held_, 0));
  has_block_ = false;
  const Tuning reached = tuning_before_target(frames_left_);
  target_ = tuning_for(limited_shelf_gain(gain));
  settled_ = weights_for(target_);
  frames_left_ = std::max(frames, 0);
  if (frames > 0)
    slope_ = {(target_.gain - reached.gain) / frames, (target_.corner - reached.corner) / frames};
}

Shelves::Shelf::Tuning Shelves::Shelf::tuning_for(double gain) const {
  const double root = std::sqrt(gain);
  return {gain, side_ == Side::high ? warped_reference_ * root * shift_ : warped_reference_ / root};
}

Shelves::Shelf::Tuning Shelves::Shelf::tuning_before_target(int frames) const {
  return {target_.gain - slope_.gain * frames, target_.corner - slope_.corner * frames};
}

// The shelf is the sum of the state-variable filter's three outputs: the side that passes
// unchanged, the band-pass times the gain, and the shelved side times the gain squared. At a gain
// of 1 that sum is the input, whatever the state.
Shelves::Shelf::Weights Shelves::Shelf::weights_for(const Tuning& tuning) const {
  const auto [gain, corner] = tuning;
  const double direct = 1 / (1 + corner * (corner + kShelfDamping));
  const double once = corner * direct;
  const double twice = corner * once;
  const double top = side_ == Side::high ? gain * gain : 1;
  const double bottom = side_ == Side::high ? 1 : gain * gain;
  // The high-pass output is the input minus the other two outputs.
  const double band = (gain - top) * kShelfDamping;
  const double low = bottom - top;
  const double through = band * once + low * twice;
  return {.band_kept = 2 * direct - 1,
          .across = 2 * once,
          .low_fed = 2 * twice,
          .out_of_input = top + through,
          .out_of_band = band * direct + low * once,
          .out_of_low = low - through};
}

double Shelves::Shelf::step(const Weights& weights, double input, State& state) {
  const auto [band, low] = state;
  // Grouped so that each frame waits for only a product and two sums.
  state = {(weights.across * input + weights.band_kept * band) - weights.across * low,
           (weights.low_fed * input + (1 - weights.low_fed) * low) + weights.across * band};
  return weights.out_of_input * input + weights.out_of_band * band + weights.out_of_low * low;
}

void Shelves::Shelf::design_block() {
  State after_impulse{};
  block_.state_of_state = {{{1, 0}, {0, 1}}};
  for (int i = 0; i < kBlock; ++i) {
    block_.impulse[kBlock + i] = step(settled_, i == 0 ? 1 : 0, after_impulse);
    block_.state_of_input[kBlock - 1 - i] = after_impulse;
    for (int part = 0; part < 2; ++part)
      block_.out_of_state[part][i] = step(settled_, 0, block_.state_of_state[part]);
  }
  has_block_ = true;
}

void Shelves::Shelf::count_frames(int frames) {
  frames_since_flush_ += frames;
  if (frames_since_flush_ < kFramesBetweenFlushes) return;
  frames_since_flush_ = 0;
  state_ = {flushed_state(state_[0]), flushed_state(state_[1])};
}

// The state stays in a register, because each block has to wait for the state from the block
// before.
inline void Shelves::Shelf::pass_blocks(const double* inputs, int blocks, State* befores) {
  using Pair = double __attribute__((vector_size(sizeof(State))));
  const auto pair = [](const State& row) { return std::bit_cast<Pair>(row); };
  Pair state = pair(state_);
  int since_flush = frames_since_flush_;
  for (int block = 0; block < blocks; ++block, inputs += kBlock) {
    std::memcpy(&befores[block], &state, sizeof(state));
    Pair fed = inputs[0] * pair(block_.state_of_input[0]);
#pragma GCC unroll 8
    for (int i = 1; i < kBlock; ++i) fed += inputs[i] * pair(block_.state_of_input[i]);
    state = (fed + state[0] * pair(block_.state_of_state[0])) +
            state[1] * pair(block_.state_of_state[1]);
    if ((since_flush += kBlock) < kFramesBetweenFlushes) continue;
    since_flush = 0;
    state = Pair{flushed_state(state[0]), flushed_state(state[1])};
  }
  frames_since_flush_ = since_flush;
  befores[blocks] = state_ = {state[0], state[1]};
}

inline void Shelves::Shelf::play_block(const double* inputs, const State& before,
                                       double* outputs) const {
  using Doubles = double __attribute__((vector_size(4 * sizeof(double))));
#pragma GCC unroll 2
  for (int half = 0; half < kBlock; half += 4) {
    Doubles sum{};
    const auto add = [&](double factor, const double* row) {
      Doubles values;
      std::memcpy(&values, row + half, sizeof(values));
      sum += factor * values;
    };
#pragma GCC unroll 8
    for (int i = 0; i < half + 4; ++i) add(inputs[i], &block_.impulse[kBlock - i]);
    for (int part = 0; part < 2; ++part) add(before[part], block_.out_of_state[part].data());
    std::memcpy(outputs + half, &sum, sizeof(sum));
  }
}

// Filters at a constant gain. An incomplete block is worked out as a whole one, with zeros for the
// inputs that are yet to come.
EARSHOT_VECTOR_INLINE void Shelves::Shelf::filter_settled(const float* in, int count, float* out) {
  constexpr int kMostFrames = kFramesBetweenFlushes + 2 * kBlock;
  alignas(64) std::array<double, kMostFrames> signal;
  alignas(64) std::array<double, kMostFrames> filtered;
  std::array<State, kMostFrames / kBlock> befores;
  std::memcpy(signal.data(), inputs_.data(), sizeof(inputs_));
  const int first = held_;
  const int end = first + count;
  // An infinite or NaN input counts as silence.
  for (int i = 0; i < count; ++i)
    signal[first + i] = std::abs(in[i]) <= kLargestSample ? in[i] : 0.0F;
  std::fill_n(&signal[end], kBlock, 0);
  pass_blocks(signal.data(), end / kBlock, befores.data());
  for (int i = 0; i < end; i += kBlock) play_block(&signal[i], befores[i / kBlock], &filtered[i]);
  for (int i = 0; i < count; ++i) out[i] = narrowed_sample(filtered[first + i]);
  held_ = end % kBlock;
  std::memcpy(inputs_.data(), &signal[end - held_], sizeof(inputs_));
}

const float* Shelves::Shelf::process(const float* in, int count, float* out) {
  int done = 0;
  while (done < count && !is_neutral()) {
    int part = std::min(count - done, kFramesBetweenFlushes);
    if (frames_left_ > 0) {
      part = std::min({part, frames_left_, kFramesBetweenFlushes - frames_since_flush_});
      State state = state_;
      for (int i = done; i < done + part; ++i)
        out[i] =
            narrowed_sample(step(weights_for(tuning_before_target(--frames_left_)), in[i], state));
      state_ = state;
      count_frames(part);
    } else {
      if (!has_block_) design_block();
      simd::vectorized([&] { filter_settled(in + done, part, out + done); });
    }
    done += part;
  }
  // The state is cleared only when a frame bypasses the filter, so a gain that just touches 1 keeps
  // its state.
  if (done < count) {
    state_ = {};
    frames_since_flush_ = 0;
  }
  if (done == 0) return in;
  if (in != out) std::copy(in + done, in + count, out + done);
  return out;
}

int Shelves::Shelf::ring_frames() const {
  const auto [gain, corner] = target_;
  if (gain == 1) return 0;
  // The share of the ringing's power that is left after each frame.
  const double power_kept =
      (1 + corner * (corner - kShelfDamping)) / (1 + corner * (corner + kShelfDamping));
  // The fall is 120 dB, and 12 dB more because the ringing can begin above the input's peak.
  const double fall = 0.25e-6 / std::max(1.0, gain * gain);
  return static_cast<int>(std::ceil(2 * portable::log(fall) / portable::log(power_kept)));
}

}  // namespace earshot::dsp
