#pragma once

#include <array>
#include <span>

namespace earshot::dsp {

/// The gains at 5 kHz and at 250 Hz. Each shelf ends at the square of its gain.
struct ShelfGains {
  double hf = 1;
  double lf = 1;
  double hf_shift = 1;  ///< moves the high shelf: a factor on its 5 kHz, as that is warped

  friend bool operator==(const ShelfGains&, const ShelfGains&) = default;
};

/// A share of some sound's power, which passes a high shelf of its own.
struct ShelvedShare {
  double power;
  double hf;
};

/// One high shelf that passes about as much power at each frequency as all of those together. It
/// ends where they end, and is half way there, in dB, at the same frequency.
ShelfGains mean_high_shelf(std::span<const ShelvedShare> shares);

/// EFX's filters for one channel: a high and a low second-order shelf of slope 1. Gains are held
/// within 60 dB of 1, as in OpenAL Soft. The output never depends on how `process` is split.
class Shelves {
 public:
  Shelves(int rate, const ShelfGains& gains);

  /// Reaches `gains` in a straight line over the next `frames`; at once if that is 0.
  void aim(const ShelfGains& gains, int frames) {
    if (gains == aimed_) return;
    aimed_ = gains;
    high_.aim(gains.hf, gains.hf_shift, frames);
    low_.aim(gains.lf, 1, frames);
  }

  /// Returns `in` itself while neutral, and otherwise `out`, which may be `in`.
  const float* process(const float* in, int count, float* out);

  /// Whether both gains have reached 1. Nothing rings then.
  [[nodiscard]] bool is_neutral() const { return high_.is_neutral() && low_.is_neutral(); }

  /// Frames from the end of the input until the ringing is 120 dB down.
  static int ring_frames(int rate, const ShelfGains& gains);

 private:
  /// A state-variable filter with trapezoidal integrators. Unlike a biquad's, its state keeps its
  /// meaning as the gain moves.
  class Shelf {
   public:
    enum class Side { high, low };

    Shelf(Side side, int rate, double gain, double shift);

    void aim(double gain, double shift, int frames);
    const float* process(const float* in, int count, float* out);
    [[nodiscard]] bool is_neutral() const { return target_.gain == 1 && frames_left_ == 0; }
    [[nodiscard]] int ring_frames() const;

   private:
    /// What the input and the two integrators add to the next state and to the output.
    struct Weights {
      double band_kept;
      double across;
      double low_fed;
      double out_of_input;
      double out_of_band;
      double out_of_low;
    };

    /// Each moves in a straight line. A corner that followed the gain would leap as that nears 0.
    struct Tuning {
      double gain;
      double corner;  ///< of the poles, warped
    };

    /// Once the gain has settled, the filter takes this many frames at a step. Frame by frame, each
    /// would wait for the one before.
    static constexpr int kBlock = 8;
    using Lanes = std::array<double, kBlock>;
    using State = std::array<double, 2>;  ///< the band's integrator, and the low one

    /// What the inputs and the state of a block add to its outputs and to the next state.
    struct Block {
      std::array<double, std::size_t{2} * kBlock>
          impulse;  ///< its response, after a block of zeros
      std::array<Lanes, 2> out_of_state;
      std::array<State, kBlock> state_of_input;
      std::array<State, 2> state_of_state;
    };

    static double step(const Weights& weights, double input, State& state);
    void design_block();
    /// Moves the state on, and notes it before each block and after the last.
    void pass_blocks(const double* inputs, int blocks, State* befores);
    void play_block(const double* inputs, const State& before, double* outputs) const;
    void filter_settled(const float* in, int count, float* out);
    void count_frames(int frames);
    [[nodiscard]] Tuning tuning_for(double gain) const;
    [[nodiscard]] Tuning tuning_before_target(int frames) const;
    [[nodiscard]] Weights weights_for(const Tuning& tuning) const;

    Side side_;
    double warped_reference_;  ///< the tangent of half the angle a frame
    double shift_;             ///< of `target_`
    Tuning target_;
    Weights settled_;  ///< for `target_`
    Tuning slope_{};   ///< a frame
    int frames_left_ = 0;
    int frames_since_flush_ = 0;
    State state_{};
    int held_ = 0;  ///< frames of `inputs_`, which `state_` has yet to take in
    bool has_block_ = false;
    Lanes inputs_{};
    Block block_{};  ///< for `settled_`
  };

  ShelfGains aimed_;
  Shelf high_;
  Shelf low_;
};

}  // namespace earshot::dsp
