// The reverb as it runs: changes, blocks, and tails.

#include <cfenv>
#include <cfloat>

#include "effects/reverb_rig.h"

namespace reverb_test {
namespace {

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

/// The largest fourth difference against the peak, in dB. A tone of 200 Hz has -126, and a step in
/// it of one part in a thousand has -50.
double roughness_of(const Signal& signal) {
  REQUIRE(test_signals::is_all_finite(signal));
  double peak = 0;
  double most = 0;
  for (const float *x = signal.data() + 4, *end = signal.data() + signal.size(); x != end; ++x) {
    peak = std::max(peak, std::abs(1.0 * x[0]));
    most = std::max(most, std::abs(x[0] - 4.0 * x[-1] + 6.0 * x[-2] - 4.0 * x[-3] + x[-4]));
  }
  return 20 * std::log10(most / peak);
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

TEST_CASE("reverb: the tail is 90 dB down at ring_out_seconds, and not long before") {
  constexpr int kLowRate = 16000;
  for (const Parameters& parameters :
       {with({}), with({{"decay_time", 0.1}, {"reflections_delay", 0.3}}),
        with({{"decay_lf_ratio", 2}}), with({{"decay_hf_ratio", 2}}),
        with({{"echo_depth", 1}, {"diffusion", 0}, {"decay_time", 0.5}})}) {
    const auto effect = make_reverb(parameters, kLowRate);
    const double tail = effect->ring_out_seconds();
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
      const int end = frames_in(effect->ring_out_seconds(), rate);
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
