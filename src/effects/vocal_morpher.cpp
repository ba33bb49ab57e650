// The vocal morpher of EFX, OpenAL's effects extension. Framewise (framewise.h) makes an Effect of
// the class below. It calls `next` for each frame, and `set` with new parameters and the number of
// frames over which to ramp to them. From stability.h, `clamped_turns` converts hertz to cycles per
// frame.

#include "effects/circuits.h"
#include "effects/framewise.h"
#include "effects/glide.h"
#include "effects/oscillator.h"
#include "effects/phonemes.h"
#include "effects/state_variable.h"

namespace earshot::effects {
namespace {

/// EFX's vocal morpher: two banks of band-pass filters, each tuned to the formants (the vocal
/// tract's resonances) of one phoneme, and a low-frequency oscillator that crossfades between them.
/// It starts halfway, moving towards the second phoneme.
class VocalMorpher {
 public:
  static constexpr auto kDirections = kNoDirection;

  explicit VocalMorpher(int rate) : rate_(rate) {}

  void set(const Parameters& parameters, int frames) {
    tune(banks_[0], parameters.number("phoneme_a"), parameters.number("phoneme_a_coarse_tuning"),
         frames);
    tune(banks_[1], parameters.number("phoneme_b"), parameters.number("phoneme_b_coarse_tuning"),
         frames);
    waveform_.choose(parameters.number("waveform"), frames);
    morph_.set_step(parameters.number("rate") / rate_);
  }

  std::array<double, 1> next(double sample) {
    const auto filtered = [&](Bank& bank) {
      double sum = 0;
      for (StateVariable& formant : bank) sum += formant.next(sample);
      return sum;
    };
    const double phase = morph_.next();
    const double wave =
        waveform_.next({sine_wave(phase), triangle_wave(phase), sawtooth_wave(phase)});
    return {((1 - wave) * filtered(banks_[0]) + (1 + wave) * filtered(banks_[1])) / 2};
  }

  [[nodiscard]] double ring_out_seconds() const {
    double frames = 0;
    for (const Bank& bank : banks_) {
      for (const StateVariable& formant : bank)
        frames = std::max(frames, formant.ring_out_frames());
    }
    return frames / rate_;
  }

 private:
  using Bank = std::array<StateVariable, std::tuple_size_v<Phoneme>>;

  static constexpr double kDamping = 0.1;  ///< 1/Q of each formant's filter
  /// Make-up gain for what the filters remove between the formants. It matches OpenAL Soft's level.
  static constexpr double kGainDecibels = 14;

  /// A sawtooth whose drop takes a twentieth of the cycle, because a jump would click.
  static double sawtooth_wave(double turns) {
    constexpr double kRise = 0.475;  // the cycles in which the wave rises from 0 to 1
    const double centred = turns - portable::nearest_whole(turns);
    const double distance = std::abs(centred);
    return std::copysign(std::min(distance / kRise, (0.5 - distance) / (0.5 - kRise)), centred);
  }

  void tune(Bank& bank, double phoneme, double semitones, int frames) const {
    const double ratio = portable::pow(2, semitones / 12);
    for (std::size_t i = 0; i < bank.size(); ++i) {
      const Formant& formant = kPhonemeFormants[static_cast<std::size_t>(phoneme)][i];
      // Adjacent formants have opposite signs, or they would cancel in the valley between them.
      const double gain =
          (i % 2 == 0 ? 1 : -1) * portable::decibels_to_gain(kGainDecibels + formant.decibels);
      bank[i].aim(StateVariable::Shape::band_pass(clamped_turns(formant.hertz * ratio, rate_),
                                                  kDamping, gain),
                  frames);
    }
  }

  double rate_;
  std::array<Bank, 2> banks_;
  Oscillator morph_;
  Selector<3> waveform_;  ///< chooses sine, triangle or sawtooth, and crossfades on a change
};

}  // namespace

std::unique_ptr<Effect> make_vocal_morpher(const Parameters& parameters, int rate) {
  return std::make_unique<Framewise<VocalMorpher>>(parameters, rate);
}

}  // namespace earshot::effects
