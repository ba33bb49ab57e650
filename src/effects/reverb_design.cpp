// Turns the reverb's parameters into delays, gains and filters. Each line of the feedback delay
// network has a gain that loses, in one pass, what the wanted decay loses in that time. Two
// shelving filters correct that loss for low and high frequencies. The other taps have
// pseudo-random times and signs. The network's input is scaled to make up for the energy that
// circulates, so a longer decay is not louder in total.

#include "effects/reverb_design.h"

#include <algorithm>
#include <numeric>

#include "math/portable.h"
#include "math/random.h"

namespace earshot::effects::reverb {
namespace {

using Times = std::array<double, kLines>;

/// The overall gain. With it, the impulse response at the default parameters, but with `gain_hf` 1,
/// has an energy of -14 dB.
constexpr double kLevel = 0.535;

/// The network's delays in seconds, at `density` 1. Each is about 8% longer than the last, but
/// unevenly, so that sums of them seldom coincide.
constexpr Times kLineLengths{0.0293, 0.0319, 0.0338, 0.0371, 0.0397, 0.0436, 0.0461, 0.0507,
                             0.0541, 0.0593, 0.0629, 0.0688, 0.0751, 0.0797, 0.0873, 0.0941};
/// The seconds over which the taps of each stage are spread.
constexpr std::array kDiffuserSpans{0.0083, 0.0031};
constexpr double kOutputSpan = 0.0047;
constexpr double kReflectionsSpan = 0.027;
constexpr std::uint64_t kPatternSeed = 1;

/// The change of pitch at `modulation_depth` 1: half a semitone.
constexpr double kMaxDetuning = 0.03;
/// The speed of sound that EFX assumes, in metres per second.
constexpr double kSoundSpeed = 343.3;

int whole_frames(double seconds, int rate) {
  return static_cast<int>(portable::nearest_whole(seconds * rate));
}

/// The first prime at or above `number`. Lines of prime lengths share no period.
int next_prime(int number) {
  for (int divisor = 2; divisor * divisor <= number; ++divisor) {
    if (number % divisor == 0) return next_prime(number + 1);
  }
  return number;
}

/// A frequency prewarped for the bilinear transform, tan(pi f / rate), as Shelves::design takes it.
/// It is first limited to below the Nyquist frequency.
double prewarped_corner(double hertz, int rate) {
  const auto [sin, cos] = portable::sincos_turns(std::min(hertz / rate, 0.45) / 2);
  return sin / cos;
}

/// Pseudo-random times and signs for taps. The seed is fixed, so every design gets the same
/// pattern.
class Pattern {
 public:
  /// One number from each sixteenth of [0, 1), shuffled, except that the first is always 0.
  Times shares() {
    Times all{};
    for (int i = 1; i < kLines; ++i) {
      all[i] = (i + random_.between(-0.4, 0.4)) / kLines;
      std::swap(all[i], all[1 + random_.below(i)]);
    }
    return all;
  }

  /// `gain`, with a random sign.
  float with_sign(double gain) { return static_cast<float>(random_.below(2) == 0 ? gain : -gain); }

  /// Taps spread over a delay of `frames`, each with `gain` and a random sign.
  Taps taps(double frames, double gain) {
    const Times times = shares();
    Taps all{};
    for (int i = 0; i < kLines; ++i)
      all[i] = {static_cast<int>(times[i] * frames), with_sign(gain)};
    return all;
  }

 private:
  Random random_{kPatternSeed};
};

/// The decay rates of the low, middle and high bands, and the gains and shelves that achieve them.
class Decay {
 public:
  Decay(const Parameters& parameters, int rate)
      : rate_(rate),
        low_corner_(prewarped_corner(parameters.number("lf_reference"), rate) * kLowReach),
        high_corner_(prewarped_corner(parameters.number("hf_reference"), rate) / kHighReach),
        middle_(60 / parameters.number("decay_time")) {
    double high = middle_ / parameters.number("decay_hf_ratio");
    // With `decay_hf_limit`, high frequencies decay at least as fast as the air alone absorbs them.
    if (parameters.number("decay_hf_limit") != 0) {
      const double per_metre = parameters.number("air_absorption_gain_hf");
      high = std::max(high, -portable::gain_to_decibels(per_metre) * kSoundSpeed);
    }
    low_extra_ = (middle_ / parameters.number("decay_lf_ratio") - middle_) / reached(kLowReach);
    high_extra_ = (high - middle_) / reached(kHighReach);
    // If both shelves boost and they overlap, together they could add more than the middle band
    // loses, and the network would be unstable.
    if (low_corner_ > high_corner_ && low_extra_ < 0 && high_extra_ < 0)
      low_corner_ = high_corner_ = std::sqrt(low_corner_ * high_corner_);
  }

  /// The gain by which the middle band decays in `frames`.
  [[nodiscard]] double gain_after(int frames) const { return gain_of(middle_, frames); }

  /// Designs one lane of `shelves`, which is the pair of filters for one signal, to apply what the
  /// low and high bands lose in `frames`, relative to the middle band.
  template <int Lanes>
  void shape(ShelfPair<Lanes, 4>& shelves, int lane, int frames) const {
    // A deeper shelf would also be wider, and reach into the middle band.
    constexpr double kDeepest = 1e-3;
    shelves.low.design(lane, Side::low, low_corner_,
                       std::max(gain_of(low_extra_, frames), kDeepest));
    shelves.high.design(lane, Side::high, high_corner_,
                        std::max(gain_of(high_extra_, frames), kDeepest));
  }

  /// The time in which the slowest band decays by `decibels`.
  [[nodiscard]] double seconds_to_fall(double decibels) const {
    return decibels / (middle_ + std::min({0.0, low_extra_, high_extra_}));
  }

 private:
  /// Each shelf's corner is moved from its reference frequency towards the middle band, by this
  /// ratio. At the default references, the corners then lie just outside the range from 500 to 2000
  /// Hz.
  static constexpr double kLowReach = 1.4;
  static constexpr double kHighReach = 1.55;

  /// The fraction of its full gain, in decibels, that a fourth-order shelf reaches at this
  /// frequency ratio beyond its corner.
  static constexpr double reached(double ratio) {
    const double fourth = ratio * ratio * ratio * ratio;
    return 1 - 1 / (1 + fourth * fourth);
  }

  [[nodiscard]] double gain_of(double loss, int frames) const {
    return loss == 0 ? 1 : portable::decibels_to_gain(-loss * frames / rate_);
  }

  int rate_;
  double low_corner_;
  double high_corner_;
  double middle_;          ///< the decay rate, in dB per second
  double low_extra_ = 0;   ///< added to `middle_` at the far end of the low shelf
  double high_extra_ = 0;  ///< added to `middle_` at the far end of the high shelf
};

/// Suppose that a signal fills all the lines evenly, and that nothing is fed back. This returns the
/// seconds until the fraction `share` of that signal has come out. Feeds at these times mimic a
/// network that is already full.
double time_to_drain(double share) {
  double left = share * std::accumulate(kLineLengths.begin(), kLineLengths.end(), 0.0);
  int empty = 0;
  while (left > kLineLengths[empty] * (kLines - empty)) left -= kLineLengths[empty++];
  return left / (kLines - empty);
}

/// The factor on the lines' lengths for a `density`, from 5/32 to 1 in steps of 1/32. A room's
/// modal density grows with its volume, hence the cube root. The factor is quantised because each
/// change of length costs the late reverberation a little energy, so a gradual change of `density`
/// would drain it.
double size_for(double density) {
  return portable::nearest_whole(5 + 27 * portable::pow(density, 1.0 / 3)) / 32;
}

/// The values that the functions below share while they build one Design.
struct Plan {
  const Parameters& parameters;
  int rate;
  Decay decay{parameters, rate};
  double size = size_for(parameters.number("density"));
  int early_start = whole_frames(parameters.number("reflections_delay"), rate);
  int late_start = early_start + whole_frames(parameters.number("late_reverb_delay"), rate);
  double early_gain = kLevel * parameters.number("gain") * parameters.number("reflections_gain");
  double late_gain = kLevel * parameters.number("gain") * parameters.number("late_reverb_gain");
  /// The fraction of the late energy that goes to the echo.
  double echo_share = parameters.number("echo_depth") * parameters.number("echo_depth") / 2;
  Pattern pattern{};
};

/// Each of `gain_lf` and `gain_hf` applies at its reference frequency. That is the shelf's midpoint
/// in decibels, so the shelf ends at the gain squared.
void design_tone(const Plan& plan, ShelfPair<1, 2>& tone) {
  const auto end_of = [&](std::string_view name) {
    const double gain = std::max(plan.parameters.number(name), 1e-3);
    return gain * gain;
  };
  tone.low.design(0, Side::low, prewarped_corner(plan.parameters.number("lf_reference"), plan.rate),
                  end_of("gain_lf"));
  tone.high.design(0, Side::high,
                   prewarped_corner(plan.parameters.number("hf_reference"), plan.rate),
                   end_of("gain_hf"));
}

/// Scales taps so that their energies add up to the square of `gain`.
void scale_to(double gain, Taps& taps) {
  double energy = 0;
  for (const Tap& tap : taps) energy += static_cast<double>(tap.gain) * tap.gain;
  for (Tap& tap : taps) tap.gain = static_cast<float>(tap.gain * gain / std::sqrt(energy));
}

/// The early reflections. As in a real room, later ones are closer together and weaker.
Taps design_reflections(Plan& plan) {
  const Times shares = plan.pattern.shares();
  Taps taps{};
  for (int i = 0; i < kLines; ++i) {
    const double time = shares[i] * (1.5 - shares[i] / 2);
    taps[i] = {plan.early_start + whole_frames(time * kReflectionsSpan * plan.size, plan.rate),
               plan.pattern.with_sign(1 / (1 + time))};
  }
  scale_to(plan.early_gain, taps);
  return taps;
}

void design_network(Plan& plan, Design& design) {
  // At a `diffusion` of 1, the mixing matrix rotates by an eighth of a turn, which mixes evenly.
  const auto [sin, cos] = portable::sincos_turns(plan.parameters.number("diffusion") / 8);
  design.mixing = static_cast<float>(sin / cos);
  // The factor that makes the four stages of rotations in the mixing matrix orthogonal.
  const double mix_scale = cos * cos * cos * cos;

  double kept = 0;  // the fraction of energy left after one pass through the lines
  for (int i = 0, length = 1; i < kLines; ++i) {
    length = next_prime(std::max(length + 1, whole_frames(kLineLengths[i] * plan.size, plan.rate)));
    const double gain = plan.decay.gain_after(length);
    design.lines[i] = {length, plan.pattern.with_sign(gain * mix_scale)};
    plan.decay.shape(design.line_absorption, i, length);
    kept += gain * gain / kLines;
  }

  const Times shares = plan.pattern.shares();
  for (int i = 0; i < kLines; ++i) {
    const int delay = whole_frames(time_to_drain(shares[i]) * plan.size, plan.rate);
    design.feeds[i] = {plan.late_start + delay,
                       plan.pattern.with_sign(plan.decay.gain_after(delay))};
    plan.decay.shape(design.feed_absorption, i, delay);
  }
  scale_to(std::sqrt(1 - kept) * mix_scale, design.feeds);

  for (std::size_t i = 0; i < kDiffuserSpans.size(); ++i)
    design.diffusers[i] = plan.pattern.taps(kDiffuserSpans[i] * plan.rate, mix_scale);
  design.outputs =
      plan.pattern.taps(kOutputSpan * plan.rate, plan.late_gain * std::sqrt(1 - plan.echo_share));
}

void design_echo(Plan& plan, CyclicEcho& echo) {
  const int period = whole_frames(plan.parameters.number("echo_time"), plan.rate);
  // With more diffusion, the echo fades sooner than the rest of the reverberation.
  const double gain =
      plan.decay.gain_after(period) * (1 - 0.2 * plan.parameters.number("diffusion"));
  echo.feed = {plan.late_start, static_cast<float>(std::sqrt(plan.echo_share * (1 - gain * gain)))};
  echo.loop = {period, static_cast<float>(gain)};
  if (!echo.is_on()) return;
  plan.decay.shape(echo.absorption, 0, period);
  const Taps taps =
      plan.pattern.taps(kOutputSpan * plan.rate, plan.late_gain / std::sqrt(1.0 * kLateChannels));
  std::copy_n(taps.begin(), kLateChannels, echo.outputs.begin());
}

/// A delay that changes at some rate shifts the pitch by that fraction. So the swing is chosen to
/// make the cosine's steepest slope equal to the wanted detuning.
Vibrato design_vibrato(const Plan& plan) {
  const double period = plan.parameters.number("modulation_time") * plan.rate;
  const double detuning = kMaxDetuning * plan.parameters.number("modulation_depth");
  return {detuning * period / (2 * std::numbers::pi),
          static_cast<std::uint32_t>(portable::nearest_integer(0x1p32 / period)), 0};
}

/// Converts an EFX pan vector, which has +Z ahead, to OpenAL's axes, and limits its length to 1.
Vec3 pan_from(const Vec3& vector) {
  // Scale down first, as the square of a huge component could overflow.
  const Vec3 pan = Vec3{vector.x, vector.y, -vector.z} /
                   std::max({1.0, std::abs(vector.x), std::abs(vector.y), std::abs(vector.z)});
  return pan / std::max(1.0, length(pan));
}

/// Moves a direction over the unit sphere towards `pan`: not at all if `pan` is zero, and all the
/// way if `pan` has length 1.
Vec3 pulled_towards(const Vec3& pan, const Vec3& direction) {
  const Vec3 sum = direction + pan;
  return normalized(pan + sum * ((1 - dot(pan, pan)) / std::max(dot(sum, sum), 1e-9)));
}

}  // namespace

Design::Design(const Parameters& parameters, int rate)
    : reflections_pan(pan_from(parameters.vector("reflections_pan"))),
      late_pan(pan_from(parameters.vector("late_reverb_pan"))) {
  Plan plan{parameters, rate};
  design_tone(plan, tone);
  design_network(plan, *this);
  reflections = design_reflections(plan);
  design_echo(plan, echo);
  vibrato = design_vibrato(plan);
  const double delays = plan.late_start + lines.back().delay + 2 * vibrato.swing;
  const double ringing = tone.ring_out_frames() + line_absorption.ring_out_frames();
  ring_out_seconds = (delays + ringing) / rate + plan.decay.seconds_to_fall(90);
}

void Design::continue_from(const Design& other) {
  tone.continue_from(other.tone);
  feed_absorption.continue_from(other.feed_absorption);
  line_absorption.continue_from(other.line_absorption);
  echo.absorption.continue_from(other.echo.absorption);
  vibrato.phase = other.vibrato.phase;
}

void Design::flush() {
  tone.flush();
  feed_absorption.flush();
  line_absorption.flush();
  echo.absorption.flush();
}

std::array<Vec3, kChannels> directions_for(const Vec3& late_pan, const Vec3& reflections_pan) {
  const auto sign = [](int bit) { return bit != 0 ? 1.0 : -1.0; };
  std::array<Vec3, kChannels> all;
  // Late channels come from the corners of a cube. Early ones come from the front and back on each
  // side, in the horizontal plane.
  for (int i = 0; i < kLateChannels; ++i)
    all[i] = pulled_towards(late_pan, normalized({sign(i & 1), sign(i & 2), sign(i & 4)}));
  for (int i = 0; i < kEarlyChannels; ++i)
    all[kLateChannels + i] =
        pulled_towards(reflections_pan, {0.8 * sign(i & 1), 0, 0.6 * sign(i & 2)});
  return all;
}

}  // namespace earshot::effects::reverb
