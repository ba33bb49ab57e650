#include "effects/reverb.h"

#include <doctest/doctest.h>

#include <cfenv>
#include <cfloat>
#include <functional>
#include <utility>

#include "effects/reverb_measures.h"
#include "effects/test_signals.h"
#include "math/random.h"
#include "spatial/panner.h"

namespace reverb_test {
namespace {

using earshot::Random;
using earshot::Vec3;
using earshot::dsp::kMaxRun;
using earshot::effects::Effect;
using earshot::effects::make_reverb;
using earshot::effects::ParameterInfo;
using earshot::effects::Parameters;
using earshot::effects::Type;
using test_signals::magnitude_at;
using test_signals::white_noise;
using Channels = std::vector<Signal>;
using Settings = std::initializer_list<std::pair<std::string_view, double>>;

constexpr int kRate = 48000;
constexpr int kLate = 8;

Parameters with(Settings settings, Type type = Type::reverb) {
  Parameters parameters(type);
  for (const auto& [name, value] : settings) parameters.set(name, {value});
  return parameters;
}

std::span<const ParameterInfo> all_parameters() {
  return earshot::effects::find_type(Type::reverb)->parameters;
}

/// Each value is as likely to be at either end of its range as between them.
Parameters any_parameters(Random& random) {
  Parameters parameters(Type::reverb);
  for (const ParameterInfo& info : all_parameters()) {
    const auto draw = [&](int choices) {
      return std::array{info.min, info.max, random.between(info.min, info.max)}.at(
          random.below(choices));
    };
    if (info.kind == ParameterInfo::Kind::vector) {
      parameters.set(info.name, {draw(2), random.between(-1, 1), 0});
    } else {
      parameters.set(info.name, {draw(info.kind == ParameterInfo::Kind::flag ? 2 : 3)});
    }
  }
  return parameters;
}

int frames_in(double seconds, int rate = kRate) {
  return static_cast<int>(std::lround(seconds * rate));
}

Signal impulse(double seconds, int rate = kRate) {
  Signal signal(frames_in(seconds, rate));
  signal[0] = 1;
  return signal;
}

Signal tone(double hertz, double seconds) {
  Signal signal(frames_in(seconds));
  for (std::size_t i = 0; i < signal.size(); ++i) {
    const double time = static_cast<double>(i) / kRate;
    const double rise = std::sin(std::min(time / 0.05, 1.0) * std::numbers::pi / 2);
    signal[i] = static_cast<float>(rise * rise * std::sin(2 * std::numbers::pi * hertz * time));
  }
  return signal;
}

/// `before` is told the frame at which each run begins.
Channels play(Effect& effect, const Signal& in, const std::function<void(int)>& before = {},
              int run = kMaxRun) {
  const int size = static_cast<int>(in.size());
  Signal planes(effect.directions().size() * size);
  for (int i = 0; i < size; i += run) {
    if (before) before(i);
    effect.process(&in[i], std::min(run, size - i), {&planes[i], size});
  }
  Channels channels;
  for (auto from = planes.begin(); from != planes.end(); from += size)
    channels.emplace_back(from, from + size);
  return channels;
}

Signal sum_of(std::span<const Signal> channels) {
  Signal sum(channels[0].size());
  for (const Signal& channel : channels) {
    const float* in = channel.data();
    for (float *out = sum.data(), *end = out + sum.size(); out != end; ++out) *out += *in++;
  }
  return sum;
}

double total_energy(std::span<const Signal> channels, std::size_t from = 0,
                    std::size_t to = SIZE_MAX) {
  double sum = 0;
  for (const Signal& channel : channels) sum += energy_of(channel, from, to);
  return sum;
}

Channels response(Settings settings, double seconds, int rate = kRate) {
  return play(*make_reverb(with(settings), rate), impulse(seconds, rate));
}

Signal mono(Settings settings, double seconds, int rate = kRate) {
  return sum_of(response(settings, seconds, rate));
}

double error_of(double value, double expected) { return std::abs(value / expected - 1); }

std::ptrdiff_t onset_of(const Signal& signal) {
  return std::ranges::find_if(signal, [](float x) { return x != 0; }) - signal.begin();
}

/// The largest fourth difference against the peak, in dB. A tone of 200 Hz has -126, and a step in
/// it of one part in a thousand has -50.
double roughness_of(const Signal& signal) {
  double peak = 0;
  double most = 0;
  for (const float *x = signal.data() + 4, *end = signal.data() + signal.size(); x != end; ++x) {
    peak = std::max(peak, std::abs(1.0 * x[0]));
    most = std::max(most, std::abs(x[0] - 4.0 * x[-1] + 6.0 * x[-2] - 4.0 * x[-3] + x[-4]));
  }
  return 20 * std::log10(most / peak);
}

TEST_CASE("reverb: the measures read decaying noise rightly") {
  Signal signal = white_noise(2 * kRate, 1);
  Random random(2);
  for (std::size_t i = 0; i < signal.size(); ++i) {
    for (int term = 0; term < 7; ++term) signal[i] += static_cast<float>(random.between(-1, 1));
    signal[i] *= static_cast<float>(std::pow(1e-3, static_cast<double>(i) / (2 * kRate)));
  }
  CHECK(error_of(middle_t30_of(signal, kRate), 2) < 0.03);
  CHECK(error_of(echo_density_of(signal, kRate, 0.1), 1) < 0.1);
  const Signal octave = band_of(impulse(0.1), 1000.0 / kRate, 1);
  CHECK(error_of(energy_of(octave), 707.0 / (kRate / 2.0)) < 0.05);
}

TEST_CASE("reverb: the middle octaves and the high reference decay in their times") {
  for (const double time : {0.4, 0.8, 1.49, 4.0, 10.0}) {
    for (const double ratio : {0.5, 0.83, 1.5}) {
      CAPTURE(time);
      CAPTURE(ratio);
      const Signal signal =
          mono({{"decay_time", time}, {"decay_hf_ratio", ratio}, {"decay_hf_limit", 0}},
               0.1 + 0.85 * time * std::max(1.0, ratio));
      CHECK(error_of(middle_t30_of(signal, kRate), time) < 0.05);
      CHECK(error_of(t30_at(signal, kRate, 5000), time * ratio) < 0.1);
    }
  }
}

TEST_CASE("reverb: the low reference decays in its time") {
  for (const double time : {0.8, 3.0}) {
    for (const double ratio : {0.5, 1.5, 2.0}) {
      CAPTURE(time);
      CAPTURE(ratio);
      const Channels channels = response({{"decay_time", time}, {"decay_lf_ratio", ratio}},
                                         0.1 + 0.85 * time * std::max(1.0, ratio));
      CHECK(error_of(middle_t30_of(sum_of(channels), kRate), time) < 0.05);
      // One response scatters too widely in so narrow a band.
      double low = 0;
      for (int i = 0; i < kLate; ++i) low += t30_at(channels[i], kRate, 250, 1.0 / 3) / kLate;
      CHECK(error_of(low, time * ratio) < 0.1);
    }
  }
}

TEST_CASE("reverb: the references move the bands") {
  const Signal signal = mono({{"decay_time", 2},
                              {"decay_hf_ratio", 0.5},
                              {"hf_reference", 12000},
                              {"decay_lf_ratio", 1.5},
                              {"lf_reference", 1000}},
                             2.7);
  CHECK(error_of(t30_at(signal, kRate, 1000, 1.0 / 3), 3) < 0.1);
  CHECK(error_of(t30_at(signal, kRate, 4000), 2) < 0.05);
  CHECK(error_of(t30_at(signal, kRate, 12000, 1.0 / 3), 1) < 0.1);
}

TEST_CASE("reverb: the limit holds high frequencies to what the air allows") {
  for (const auto& [time, air] : {std::pair{10.0, 0.994}, {2.0, 0.98}}) {
    const Signal signal = mono({{"decay_time", time}, {"air_absorption_gain_hf", air}}, time);
    const double allowed = -60 / (20 * std::log10(air) * 343.3);
    CHECK(error_of(t30_at(signal, kRate, 5000, 1.0 / 3), allowed) < 0.1);
    CHECK(error_of(middle_t30_of(signal, kRate), time) < 0.05);
  }
}

TEST_CASE("reverb: level, decay and echo density hold at any common rate") {
  for (const int rate : {22050, 44100, 48000, 96000}) {
    CAPTURE(rate);
    const Channels channels = response({{"gain_hf", 1}}, 1.4, rate);
    const Signal signal = sum_of(channels);
    CHECK(std::abs(power_decibels(energy_of(signal)) + 14) < 0.5);
    CHECK(std::abs(power_decibels(total_energy(channels)) + 14) < 0.5);
    CHECK(error_of(middle_t30_of(signal, rate), 1.49) < 0.05);
    CHECK(error_of(middle_t30_of(mono({{"decay_time", 0.4}}, 0.5, rate), rate), 0.4) < 0.05);
    const Signal plain = mono({}, 0.2, rate);
    for (const double time : {0.06, 0.08, 0.1, 0.15})
      CHECK(echo_density_of(plain, rate, time) > 0.9);
  }
}

TEST_CASE("reverb: gains set the energy, whatever the room") {
  const auto level = [](Settings settings) {
    Parameters parameters = with(settings);
    parameters.set("gain_hf", {1});
    parameters.set("decay_hf_ratio", {1});
    const Channels channels = play(*make_reverb(parameters, kRate), impulse(1.2));
    return std::pair{power_decibels(total_energy(std::span(channels).first(kLate))),
                     power_decibels(total_energy(std::span(channels).subspan(kLate)))};
  };
  const auto [late, early] = level({});
  CHECK(std::abs(late - early - 20 * std::log10(1.26 / 0.05)) < 0.3);
  for (const auto& setting : Settings{{"decay_time", 0.1},
                                      {"decay_time", 3},
                                      {"density", 0},
                                      {"diffusion", 0},
                                      {"echo_depth", 1}}) {
    CAPTURE(setting.first);
    CHECK(std::abs(level({setting}).first - late) < 0.5);
  }
  const auto [new_late, new_early] =
      level({{"gain", 0.032}, {"late_reverb_gain", 0.126}, {"reflections_gain", 0.5}});
  CHECK(std::abs(new_late - late + 40) < 0.01);
  CHECK(std::abs(new_early - early) < 0.01);
}

TEST_CASE("reverb: gain_hf and gain_lf are the gains at their references") {
  const auto gain_at = [](double hertz, Settings settings) {
    const auto energy = [&](Settings these) {
      Parameters parameters = with(these);
      parameters.set("decay_time", {0.1});
      parameters.set("decay_hf_ratio", {1});
      return total_energy(play(*make_reverb(parameters, kRate), tone(hertz, 0.4)), frames_in(0.3));
    };
    return power_decibels(energy(settings) / energy({{"gain_hf", 1}}));
  };
  CHECK(std::abs(gain_at(5000, {{"gain_hf", 0.1}}) + 20) < 0.1);
  CHECK(std::abs(gain_at(1000, {{"gain_hf", 0.1}}) + 0.57) < 0.1);
  CHECK(std::abs(gain_at(2000, {{"gain_hf", 0.1}, {"hf_reference", 2000}}) + 20) < 0.1);
  CHECK(std::abs(gain_at(250, {{"gain_hf", 1}, {"gain_lf", 0.1}}) + 20) < 0.1);
  CHECK(std::abs(gain_at(5000, {{"gain_hf", 1}, {"gain_lf", 0.1}})) < 0.1);
}

TEST_CASE("reverb: delays fall on their frames") {
  for (const int rate : {44100, 48000}) {
    for (const auto& [early, late] : {std::pair{0.0, 0.0}, {0.007, 0.011}, {0.3, 0.1}}) {
      const Channels channels =
          response({{"reflections_delay", early}, {"late_reverb_delay", late}}, 0.41, rate);
      CHECK(onset_of(sum_of(std::span(channels).subspan(kLate))) == frames_in(early, rate));
      CHECK(onset_of(sum_of(std::span(channels).first(kLate))) ==
            frames_in(early, rate) + frames_in(late, rate));
    }
  }
}

TEST_CASE("reverb: the tail is smooth, and its channels are equal and unrelated") {
  const Channels channels = response({{"decay_time", 3}, {"decay_hf_ratio", 1}}, 1.5);
  for (int i = 0; i < kLate; ++i) {
    const double energy = energy_of(channels[i]);
    CHECK(error_of(energy, energy_of(channels[0])) < 0.1);
    for (int j = 0; j < i; ++j)
      CHECK(std::abs(product_of(channels[i], channels[j])) < 0.05 * energy);
  }
  // Flutter would be a ripple in the decay of 20 dB a second.
  const auto level = [&](double time) {
    return power_decibels(total_energy(channels, frames_in(time), frames_in(time + 0.01))) +
           20 * time;
  };
  for (int step = 4; step < 140; ++step) CHECK(std::abs(level(step * 0.01) - level(1)) < 1);
}

/// The mean square of a late spectrum's power, against its squared mean. Noise has 2, and a few
/// ringing modes have more.
double ringing_of(const Signal& signal) {
  constexpr int kBins = 400;
  double power = 0;
  double square = 0;
  for (int bin = 0; bin < kBins; ++bin) {
    const double here =
        std::pow(magnitude_at(std::span(signal).subspan(4000), (500 + 3.7 * bin) / 8000), 2);
    power += here / kBins;
    square += here * here / kBins;
  }
  return square / (power * power);
}

TEST_CASE("reverb: low density colours the tail, and low diffusion makes it grainy") {
  CHECK(ringing_of(mono({{"decay_time", 4}}, 1, 8000)) < 3);
  CHECK(ringing_of(mono({{"decay_time", 4}, {"density", 0}}, 1, 8000)) > 5);
  const auto density = [](double diffusion) {
    return echo_density_of(mono({{"diffusion", diffusion}}, 0.12), kRate, 0.1);
  };
  CHECK(density(0) < 0.3);
  CHECK(density(0) < density(0.3));
  CHECK(density(0.3) < density(0.7));
  for (const auto& setting : Settings{{"density", 0}, {"density", 0.3}, {"diffusion", 0.3}})
    CHECK(error_of(middle_t30_of(mono({setting}, 1.4), kRate), 1.49) < 0.05);
}

TEST_CASE("reverb: the echo repeats at its time, and diffusion washes it out") {
  const auto prominence = [](double depth, double diffusion, double period, int repeat) {
    const Channels channels = response(
        {{"echo_depth", depth}, {"echo_time", period}, {"diffusion", diffusion}, {"decay_time", 3}},
        0.6);
    const int at = frames_in(0.018 + repeat * period);
    const int span = frames_in(0.005);
    return power_decibels(total_energy(channels, at, at + span) /
                          (total_energy(channels, at - 8 * span, at) / 8));
  };
  for (const double period : {0.075, 0.25}) {
    CHECK(std::abs(prominence(0, 1, period, 2)) < 1);
    CHECK(prominence(0.5, 1, period, 2) > 3);
    CHECK(prominence(1, 1, period, 2) > prominence(0.5, 1, period, 2) + 3);
  }
  CHECK(prominence(1, 1, 0.075, 7) < prominence(1, 0.5, 0.075, 7) - 2);
}

TEST_CASE("reverb: modulation bends the pitch by its depth, once in its time") {
  for (const auto& [depth, period] : {std::pair{1.0, 0.4}, {0.5, 0.8}}) {
    const Parameters parameters =
        with({{"modulation_depth", depth}, {"modulation_time", period}, {"decay_time", 0.1}});
    const Signal signal = play(*make_reverb(parameters, kRate), tone(1000, 2 * period))[0];
    for (const double turn : {1.0, 1.25, 1.5, 1.75}) {
      // For a sinusoid, x[n - 1] + x[n + 1] = 2 cos(w) x[n].
      const int from = frames_in(turn * period) - 96;
      double sum = 0;
      for (int i = from; i < from + 192; ++i)
        sum += signal[i] * (1.0 * signal[i - 1] + signal[i + 1]);
      const double hertz =
          std::acos(sum / 2 / energy_of(signal, from, from + 192)) * kRate / (2 * std::numbers::pi);
      CHECK(std::abs(hertz - 1000 * (1 - 0.03 * depth * std::sin(2 * std::numbers::pi * turn))) <
            2);
    }
  }
}

Vec3 mean_of(std::span<const Vec3> directions) {
  Vec3 sum;
  for (const Vec3& direction : directions) {
    CHECK(length(direction) == doctest::Approx(1));
    sum = sum + direction;
  }
  return sum / static_cast<double>(directions.size());
}

TEST_CASE("reverb: it comes from all around, until a pan draws it to one side") {
  Parameters parameters(Type::reverb);
  const auto effect = make_reverb(parameters, kRate);
  const auto late = [&] { return mean_of(effect->directions().first(kLate)); };
  const auto early = [&] { return mean_of(effect->directions().subspan(kLate)); };
  CHECK(length(late()) < 1e-9);
  CHECK(length(early()) < 1e-9);
  double balance = 0;
  for (const Vec3& direction : effect->directions()) {
    const auto [left, right] = earshot::spatial::pan_stereo(direction.x, 1);
    CHECK(std::abs(power_decibels(left / right)) > 5);
    balance += left - right;
  }
  CHECK(std::abs(balance) < 1e-6);

  parameters.set("late_reverb_pan", {0, 0, 1});
  parameters.set("reflections_pan", {-0.3, 0, 0});
  effect->set(parameters);
  CHECK(length(late() - Vec3{0, 0, -1}) < 1e-9);
  CHECK(early().x < -0.2);
  CHECK(early().x > -0.5);

  // Once it has sounded, the directions glide.
  play(*effect, Signal(1));
  parameters.set("late_reverb_pan", {0, 1e30, 0});
  effect->set(parameters);
  Vec3 last = late();
  play(*effect, Signal(frames_in(0.04)),
       [&](int) { CHECK(length(late() - std::exchange(last, late())) < 0.2); });
  CHECK(length(late() - Vec3{0, 1, 0}) < 1e-9);
}

TEST_CASE("reverb: no change of a parameter clicks") {
  const Signal in = tone(200, 0.8);
  for (const ParameterInfo& info : all_parameters()) {
    if (info.kind == ParameterInfo::Kind::vector) continue;
    CAPTURE(info.name);
    // So that the parameters which depend on others are heard.
    Parameters parameters = with({{"reflections_gain", 1},
                                  {"gain_lf", 0.7},
                                  {"echo_depth", 0.5},
                                  {"modulation_depth", 0.2},
                                  {"decay_time", 5}});
    const auto effect = make_reverb(parameters, kRate);
    const Channels channels = play(*effect, in, [&](int frame) {
      if (frame != 200 * kMaxRun && frame != 301 * kMaxRun) return;
      parameters.set(info.name, {frame == 200 * kMaxRun ? info.min : info.max});
      effect->set(parameters);
    });
    CHECK(roughness_of(sum_of(channels)) < -80);
  }
}

TEST_CASE("reverb: whole presets do not click, however often they come") {
  for (const int runs_between : {1, 12, 150}) {
    Random random(runs_between);
    const auto effect = make_reverb(with({}), kRate);
    const Channels channels = play(*effect, tone(200, 2), [&](int frame) {
      if (frame % (runs_between * kMaxRun) == 0) effect->set(any_parameters(random));
    });
    CHECK(roughness_of(sum_of(channels)) < -80);
  }
}

TEST_CASE("reverb: a morph keeps the tail, and ends at its last parameters") {
  const auto room = [](double share) {
    return with({{"density", 1 - 0.6 * share},
                 {"diffusion", 1 - 0.3 * share},
                 {"decay_time", 3},
                 {"decay_hf_ratio", 1},
                 {"reflections_delay", 0.05 * share}});
  };
  const auto morphed = [&](const Signal& in) {
    auto effect = make_reverb(room(0), kRate);
    const auto morph = [&](int frame) {
      if (frame % 800 == 0) effect->set(room(std::min(1.0, 1.0 * frame / kRate)));
    };
    return play(*effect, in, morph, 50);
  };
  CHECK(roughness_of(sum_of(morphed(tone(200, 1.2)))) < -80);
  const Channels still = play(*make_reverb(room(0), kRate), impulse(1.2));
  CHECK(std::abs(power_decibels(total_energy(morphed(impulse(1.2)), kRate) /
                                total_energy(still, kRate))) < 8);

  Signal later(frames_in(1.5));
  later[frames_in(1.2)] = 1;
  const Signal after = sum_of(morphed(later));
  CHECK(Signal(after.begin() + frames_in(1.2), after.end()) ==
        sum_of(play(*make_reverb(room(1), kRate), impulse(0.3))));
}

TEST_CASE("reverb: it is linear and time-invariant") {
  const Parameters parameters = with({{"echo_depth", 0.5}, {"decay_lf_ratio", 1.3}});
  Signal in = impulse(0.4);
  const Signal once = sum_of(play(*make_reverb(parameters, kRate), in));
  constexpr std::size_t kLater = 1237;
  in[kLater] = -0.3F;
  Signal rest = sum_of(play(*make_reverb(parameters, kRate), in));
  for (std::size_t i = 0; i < rest.size(); ++i)
    rest[i] -= once[i] + (i < kLater ? 0 : -0.3F * once[i - kLater]);
  CHECK(power_decibels(energy_of(rest) / energy_of(once)) < -110);
}

TEST_CASE("reverb: its bits do not depend on how it is run") {
  for (const int rate : {1000, kRate}) {
    const auto in_runs_of = [&](int run) {
      Random random(5);
      Signal in = white_noise(4000, 1);
      in.resize(24000);
      const auto effect = make_reverb(any_parameters(random), rate);
      const auto change = [&](int frame) {
        if (frame % (21 * kMaxRun) == 0) effect->set(any_parameters(random));
      };
      return play(*effect, in, change, run);
    };
    const Channels whole = in_runs_of(kMaxRun);
    CHECK(total_energy(whole) > 0);
    for (const int run : {1, 7, 48}) CHECK(in_runs_of(run) == whole);
  }
}

TEST_CASE("reverb: the standard reverb is the same, with fewer parameters") {
  const Settings settings{{"decay_time", 0.7}, {"density", 0.4}, {"gain_hf", 0.5}};
  CHECK(play(*make_reverb(with(settings, Type::standard_reverb), kRate), impulse(0.2)) ==
        response(settings, 0.2));
}

TEST_CASE("reverb: the tail is 90 dB down at tail_seconds, and not long before") {
  constexpr int kLowRate = 16000;
  for (const Parameters& parameters :
       {with({}), with({{"decay_time", 0.1}, {"reflections_delay", 0.3}}),
        with({{"decay_lf_ratio", 2}}), with({{"decay_hf_ratio", 2}}),
        with({{"echo_depth", 1}, {"diffusion", 0}, {"decay_time", 0.5}})}) {
    const auto effect = make_reverb(parameters, kLowRate);
    const double tail = effect->tail_seconds();
    const Channels channels = play(*effect, impulse(1.2 * tail, kLowRate));
    const auto left_at = [&](double seconds) {
      return power_decibels(total_energy(channels, frames_in(seconds, kLowRate)) /
                            total_energy(channels));
    };
    CHECK(left_at(tail) < -90);
    CHECK(left_at(0.7 * tail) > -90);
  }
}

TEST_CASE("reverb: any parameters at any rate die away") {
  Random random(3);
  for (const int rate : {1000, 4000}) {
    for (int trial = 0; trial < (rate == 1000 ? 150 : 20); ++trial) {
      CAPTURE(rate);
      CAPTURE(trial);
      const auto effect = make_reverb(any_parameters(random), rate);
      const int end = frames_in(effect->tail_seconds(), rate);
      Signal in = white_noise(1, 1);
      in.resize(end + rate / 2);
      const Signal signal = sum_of(play(*effect, in));
      CHECK(energy_of(signal) < 100);
      CHECK(energy_of(signal, end) <= 1e-8 * energy_of(signal));
    }
  }
  for (int trial = 0; trial < 4; ++trial) {
    const auto effect = make_reverb(any_parameters(random), 768000);
    CHECK(energy_of(sum_of(play(*effect, impulse(0.55, 768000)))) < 100);
  }
}

TEST_CASE("reverb: after the largest input it falls to exact silence, without denormals") {
  const auto effect = make_reverb(with({{"decay_time", 0.2},
                                        {"decay_lf_ratio", 1.2},
                                        {"gain_lf", 0.5},
                                        {"echo_depth", 1},
                                        {"echo_time", 0.075},
                                        {"modulation_depth", 1}}),
                                  kRate);
  Signal in(1000, FLT_MAX);
  in.resize(frames_in(2.5));
  const Signal signal = sum_of(play(*effect, in));
  CHECK(std::ranges::all_of(signal, [](float x) { return x == 0 || std::isnormal(x); }));
  const Signal silence(kRate / 4);
  std::feclearexcept(FE_ALL_EXCEPT);
  const Channels rest = play(*effect, silence);
  CHECK(std::fetestexcept(FE_UNDERFLOW) == 0);
  CHECK(total_energy(rest) == 0);
  CHECK(total_energy(play(*effect, impulse(0.1))) > 1e-3);
}

}  // namespace
}  // namespace reverb_test
