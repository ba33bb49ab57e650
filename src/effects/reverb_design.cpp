#include "effects/reverb_design.h"

#include <algorithm>
#include <numeric>

#include "math/portable.h"
#include "math/random.h"

namespace earshot::effects::reverb {
namespace {

using Times = std::array<double, kLines>;

/// Brings the default response, with `gain_hf` 1, to an energy of -14 dB.
constexpr double kLevel = 0.535;

/// At `density` 1. They rise by about 8%, unevenly, so that their sums seldom coincide.
constexpr Times kLineLengths{0.0293, 0.0319, 0.0338, 0.0371, 0.0397, 0.0436, 0.0461, 0.0507,
                             0.0541, 0.0593, 0.0629, 0.0688, 0.0751, 0.0797, 0.0873, 0.0941};
constexpr std::array kDiffuserSpans{0.0083, 0.0031};
constexpr double kOutputSpan = 0.0047;
constexpr double kReflectionsSpan = 0.027;
constexpr std::uint64_t kPatternSeed = 1;

/// The change of pitch at `modulation_depth` 1: half a semitone.
constexpr double kMostDetuning = 0.03;
/// In metres a second, as EFX has it.
constexpr double kSoundSpeed = 343.3;

int whole_frames(double seconds, int rate) {
  return static_cast<int>(portable::nearest_whole(seconds * rate));
}

int prime_from(int number) {
  for (int divisor = 2; divisor * divisor <= number; ++divisor) {
    if (number % divisor == 0) return prime_from(number + 1);
  }
  return number;
}

/// A frequency as the shelves take it, held below half the rate.
double warped(double hertz, int rate) {
  const auto [sin, cos] = portable::sincos_turns(std::min(hertz / rate, 0.45) / 2);
  return sin / cos;
}

/// The irregular times and signs of taps, which are the same for every design.
class Pattern {
 public:
  /// One number from each sixteenth of [0, 1), in no order but that the first is 0.
  Times shares() {
    Times all{};
    for (int i = 1; i < kLines; ++i) {
      all[i] = (i + random_.between(-0.4, 0.4)) / kLines;
      std::swap(all[i], all[1 + random_.below(i)]);
    }
    return all;
  }

  float with_sign(double gain) { return static_cast<float>(random_.below(2) == 0 ? gain : -gain); }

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

/// What sound loses as time passes, in three bands.
class Decay {
 public:
  Decay(const Parameters& parameters, int rate)
      : rate_(rate),
        low_corner_(warped(parameters.number("lf_reference"), rate) * kLowReach),
        high_corner_(warped(parameters.number("hf_reference"), rate) / kHighReach),
        middle_(60 / parameters.number("decay_time")) {
    double high = middle_ / parameters.number("decay_hf_ratio");
    if (parameters.number("decay_hf_limit") != 0) {
      const double per_metre = parameters.number("air_absorption_gain_hf");
      high = std::max(high, -portable::gain_to_decibels(per_metre) * kSoundSpeed);
    }
    low_extra_ = (middle_ / parameters.number("decay_lf_ratio") - middle_) / reached(kLowReach);
    high_extra_ = (high - middle_) / reached(kHighReach);
    // Shelves that overlapped could together give back more than the middle band loses.
    if (low_corner_ > high_corner_ && low_extra_ < 0 && high_extra_ < 0)
      low_corner_ = high_corner_ = std::sqrt(low_corner_ * high_corner_);
  }

  /// Of the middle band.
  [[nodiscard]] double gain_after(int frames) const { return gain_of(middle_, frames); }

  /// Gives a lane what the other bands lose beyond that.
  template <int Lanes>
  void shape(ShelfPair<Lanes, 4>& shelves, int lane, int frames) const {
    // A deeper shelf would also be wider, and reach into the middle band.
    constexpr double kDeepest = 1e-3;
    shelves.low.design(lane, Side::low, low_corner_,
                       std::max(gain_of(low_extra_, frames), kDeepest));
    shelves.high.design(lane, Side::high, high_corner_,
                        std::max(gain_of(high_extra_, frames), kDeepest));
  }

  /// For the slowest band.
  [[nodiscard]] double seconds_to_fall(double decibels) const {
    return decibels / (middle_ + std::min({0.0, low_extra_, high_extra_}));
  }

 private:
  /// How far inside its reference frequency each shelf has its corner. At the default references,
  /// that is between their bands and the octaves from 500 to 2000 Hz.
  static constexpr double kLowReach = 1.4;
  static constexpr double kHighReach = 1.55;

  /// The share of its decibels that a shelf of order 4 has at this ratio beyond its corner.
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
  double middle_;  ///< dB a second, as are the next two
  double low_extra_ = 0;
  double high_extra_ = 0;
};

/// The seconds in which `share` of a sound that evenly fills the lines has left them.
double time_to_drain(double share) {
  double left = share * std::accumulate(kLineLengths.begin(), kLineLengths.end(), 0.0);
  int empty = 0;
  while (left > kLineLengths[empty] * (kLines - empty)) left -= kLineLengths[empty++];
  return left / (kLines - empty);
}

/// How long the lines are, against their full length. Modes grow with a room's volume. It has
/// steps because each change of length costs the tail a little energy, which a morph would drain.
double size_for(double density) {
  return portable::nearest_whole(5 + 27 * portable::pow(density, 1.0 / 3)) / 32;
}

/// What the parts of a design are made from.
struct Plan {
  const Parameters& parameters;
  int rate;
  Decay decay{parameters, rate};
  double size = size_for(parameters.number("density"));
  int early_start = whole_frames(parameters.number("reflections_delay"), rate);
  int late_start = early_start + whole_frames(parameters.number("late_reverb_delay"), rate);
  double early_gain = kLevel * parameters.number("gain") * parameters.number("reflections_gain");
  double late_gain = kLevel * parameters.number("gain") * parameters.number("late_reverb_gain");
  /// Of the late energy.
  double echo_share = parameters.number("echo_depth") * parameters.number("echo_depth") / 2;
  Pattern pattern{};
};

/// Each gain holds at its reference frequency, and its shelf ends at the square.
void design_tone(const Plan& plan, ShelfPair<1, 2>& tone) {
  const auto end_of = [&](std::string_view name) {
    const double gain = std::max(plan.parameters.number(name), 1e-3);
    return gain * gain;
  };
  tone.low.design(0, Side::low, warped(plan.parameters.number("lf_reference"), plan.rate),
                  end_of("gain_lf"));
  tone.high.design(0, Side::high, warped(plan.parameters.number("hf_reference"), plan.rate),
                   end_of("gain_hf"));
}

/// Scales taps so that their energies add up to the square of `gain`.
void scale_to(double gain, Taps& taps) {
  double energy = 0;
  for (const Tap& tap : taps) energy += static_cast<double>(tap.gain) * tap.gain;
  for (Tap& tap : taps) tap.gain = static_cast<float>(tap.gain * gain / std::sqrt(energy));
}

/// As in a room, they come ever closer and weaker.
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
  const auto [sin, cos] = portable::sincos_turns(plan.parameters.number("diffusion") / 8);
  design.mixing = static_cast<float>(sin / cos);
  const double unmixed = cos * cos * cos * cos;

  double kept = 0;  // of the energy, in one pass
  for (int i = 0, length = 1; i < kLines; ++i) {
    length = prime_from(std::max(length + 1, whole_frames(kLineLengths[i] * plan.size, plan.rate)));
    const double gain = plan.decay.gain_after(length);
    design.lines[i] = {length, plan.pattern.with_sign(gain * unmixed)};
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
  scale_to(std::sqrt(1 - kept) * unmixed, design.feeds);

  for (std::size_t i = 0; i < kDiffuserSpans.size(); ++i)
    design.diffusers[i] = plan.pattern.taps(kDiffuserSpans[i] * plan.rate, unmixed);
  design.outputs =
      plan.pattern.taps(kOutputSpan * plan.rate, plan.late_gain * std::sqrt(1 - plan.echo_share));
}

void design_echo(Plan& plan, CyclicEcho& echo) {
  const int period = whole_frames(plan.parameters.number("echo_time"), plan.rate);
  // Diffusion washes the echo out before the rest has died away.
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

Vibrato design_vibrato(const Plan& plan) {
  const double period = plan.parameters.number("modulation_time") * plan.rate;
  const double detuning = kMostDetuning * plan.parameters.number("modulation_depth");
  return {detuning * period / (2 * std::numbers::pi),
          static_cast<std::uint32_t>(portable::nearest_integer(0x1p32 / period)), 0};
}

/// EFX's pans have +Z ahead.
Vec3 pan_from(const Vec3& vector) {
  // Its square may not be finite.
  const Vec3 pan = Vec3{vector.x, vector.y, -vector.z} /
                   std::max({1.0, std::abs(vector.x), std::abs(vector.y), std::abs(vector.z)});
  return pan / std::max(1.0, length(pan));
}

/// Slides a direction over the sphere towards the pan, which it reaches when that has length 1.
Vec3 drawn_to(const Vec3& pan, const Vec3& direction) {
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
  const double ringing = tone.ringing_frames() + line_absorption.ringing_frames();
  tail_seconds = (delays + ringing) / rate + plan.decay.seconds_to_fall(90);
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
  // The corners of a cube, and four walls: to the left and right, before and behind.
  for (int i = 0; i < kLateChannels; ++i)
    all[i] = drawn_to(late_pan, normalized({sign(i & 1), sign(i & 2), sign(i & 4)}));
  for (int i = 0; i < kEarlyChannels; ++i)
    all[kLateChannels + i] = drawn_to(reflections_pan, {0.8 * sign(i & 1), 0, 0.6 * sign(i & 2)});
  return all;
}

}  // namespace earshot::effects::reverb
