// What each of the reverb's parameters does to its response.

#include "effects/reverb_rig.h"
#include "spatial/panner.h"

namespace reverb_test {
namespace {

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

}  // namespace
}  // namespace reverb_test
