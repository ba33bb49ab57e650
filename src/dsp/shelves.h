#pragma once

#include <array>
#include <span>

namespace earshot::dsp {

/// The settings of the two shelving filters: the gain `hf` at 5 kHz and the gain `lf` at 250 Hz.
/// Far beyond its frequency, each shelf levels out at the square of its gain.
struct ShelfGains {
  double hf = 1;
  double lf = 1;
  double hf_shift = 1;  ///< moves the high shelf: a factor on tan(pi * frequency / rate)

  friend bool operator==(const ShelfGains&, const ShelfGains&) = default;
};

/// A fraction of a sound's power, with the gain of the high shelf that this fraction passes
/// through.
struct ShelvedShare {
  double power;
  double hf;
};

/// Finds one high shelf that passes about as much power at each frequency as all the `shares`
/// together. It levels out at the same gain as they do, and is half way there, in dB, at the same
/// frequency.
ShelfGains mean_high_shelf(std::span<const ShelvedShare> shares);

/// The filters of OpenAL's effects extension (EFX) for one channel: a high and a low second-order
/// shelf of slope 1. Gains are limited to 60 dB either side of 1, as in OpenAL Soft. The output
/// never depends on how the frames are split among calls.
class Shelves {
 public:
  Shelves(int rate, const ShelfGains& gains);

  /// Ramps linearly to `gains` over the next `frames` frames, or jumps there if `frames` is 0.
  void aim(const ShelfGains& gains, int frames) {
    if (gains == aimed_) return;
    aimed_ = gains;
    high_.aim(gains.hf, gains.hf_shift, frames);
    low_.aim(gains.lf, 1, frames);
  }

  /// Filters `count` frames. Returns where the result is: `in` itself while both gains are 1, and
  /// otherwise `out`, which may be `in`.
  const float* process(const float* in, int count, float* out);

  /// Whether both gains have reached 1. Nothing rings then.
  [[nodiscard]] bool is_neutral() const { return high_.is_neutral() && low_.is_neutral(); }

  /// Frames from the end of the input until the ringing is 120 dB down.
  static int ring_frames(int rate, const ShelfGains& gains);

 private:
  /// One shelf, as a state-variable filter with trapezoidal integrators. Unlike a biquad's, its
  /// state keeps its meaning while the gain moves.
  class Shelf {
   public:
    enum class Side { high, low };

    Shelf(Side side, int rate, double gain, double shift);

    void aim(double gain, double shift, int frames);
    const float* process(const float* in, int count, float* out);
    [[nodiscard]] bool is_neutral() const { return target_.gain == 1 && frames_left_ == 0; }
    [[nodiscard]] int ring_frames() const;

   private:
    /// The filter's state-space coefficients: what the input and the two integrators (band-pass and
    /// low-pass) add to the next state and to the output. `step` has the equations.
    struct Weights {
      double band_kept;
      double across;
      double low_fed;
      double out_of_input;
      double out_of_band;
      double out_of_low;
    };

    /// The two values that are ramped linearly. A warped frequency is tan(pi * frequency / rate).
    /// The corner has its own ramp because, if it were derived from the ramped gain, it would leap
    /// as the gain nears 0.
    struct Tuning {
      double gain;
      double corner;  ///< the warped frequency of the poles
    };

    /// Once the gain has settled, the filter takes this many frames in one step. One frame at a
    /// time, each frame would have to wait for the one before.
    static constexpr int kBlock = 8;
    using Lanes = std::array<double, kBlock>;
    using State = std::array<double, 2>;  ///< the band-pass and low-pass integrators

    /// What the inputs and the state of a block add to its outputs and to the next state.
    struct Block {
      /// The impulse response, after kBlock zeros.
      std::array<double, std::size_t{2} * kBlock> impulse;
      std::array<Lanes, 2> out_of_state;
      std::array<State, kBlock> state_of_input;
      std::array<State, 2> state_of_state;
    };

    static double step(const Weights& weights, double input, State& state);
    /// Fills in `block_`.
    void design_block();
    /// Advances the state over whole blocks. `befores` gets the state before each block and after
    /// the last.
    void pass_blocks(const double* inputs, int blocks, State* befores);
    /// Computes the outputs of one block, from its inputs and the state before it.
    void play_block(const double* inputs, const State& before, double* outputs) const;
    void filter_settled(const float* in, int count, float* out);
    /// Counts filtered frames, and at fixed intervals flushes the state: it zeroes any value that
    /// is tiny or not finite.
    void count_frames(int frames);
    [[nodiscard]] Tuning tuning_for(double gain) const;
    /// The tuning when the ramp still has `frames` frames to go.
    [[nodiscard]] Tuning tuning_before_target(int frames) const;
    [[nodiscard]] Weights weights_for(const Tuning& tuning) const;

    Side side_;
    double warped_reference_;  ///< tan(pi * f / rate), for f = 5 kHz or 250 Hz
    double shift_;             ///< the ShelfGains::hf_shift of `target_`
    Tuning target_;
    Weights settled_;      ///< for `target_`
    Tuning slope_{};       ///< the change in each frame of a ramp
    int frames_left_ = 0;  ///< until the ramp ends
    int frames_since_flush_ = 0;
    State state_{};
    int held_ = 0;  ///< the frames of an incomplete block in `inputs_`, not yet in `state_`
    bool has_block_ = false;  ///< whether `block_` is up to date
    Lanes inputs_{};
    Block block_{};  ///< for `settled_`
  };

  ShelfGains aimed_;
  Shelf high_;
  Shelf low_;
};

}  // namespace earshot::dsp
