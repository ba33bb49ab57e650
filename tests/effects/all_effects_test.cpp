#include <cfloat>

#include "allocations/counter.h"
#include "effects/bench.h"

namespace bench {
namespace {

using earshot::Random;
using earshot::effects::ParameterInfo;
using earshot::effects::TypeInfo;

std::vector<TypeInfo> types_with_parameters() {
  std::vector<TypeInfo> found;
  for (const TypeInfo& info : earshot::effects::types()) {
    if (!info.name.empty() && !info.parameters.empty()) found.push_back(info);
  }
  REQUIRE(!found.empty());
  return found;
}

/// Two values in three are at an end of their range.
Parameters random_parameters(const TypeInfo& type, Random& random) {
  Parameters parameters(type.type);
  for (const ParameterInfo& info : type.parameters) {
    const auto draw = [&] {
      const double values[] = {info.min, info.max, random.between(info.min, info.max)};
      return values[random.below(3)];
    };
    if (info.kind == ParameterInfo::Kind::vector) {
      parameters.set(info.name, {draw(), random.between(-1, 1), random.between(-1, 1)});
    } else {
      parameters.set(info.name,
                     {info.kind == ParameterInfo::Kind::number ? draw() : std::round(draw())});
    }
  }
  return parameters;
}

std::string describe(const Parameters& parameters) {
  const TypeInfo& type = *find_type(parameters.type);
  std::string text(type.name);
  for (const ParameterInfo& info : type.parameters)
    text += " " + std::string(info.name) + "=" + std::to_string(parameters.number(info.name));
  return text;
}

/// The peak of all channels, or infinity if a sample is denormal or not finite.
double sound_peak(const Channels& channels) {
  float most = 0;
  for (const Signal& signal : channels) {
    for (const float sample : signal) {
      const float size = sample < 0 ? -sample : sample;
      if (size != 0 && !(size >= FLT_MIN && size <= FLT_MAX)) return INFINITY;
      if (size > most) most = size;
    }
  }
  return most;
}

double peak_in_silence(Effect& effect, double frames) {
  return sound_peak(run(effect, Signal(static_cast<int>(frames) + 1)));
}

/// The largest second difference of any channel, which a click has and a low tone has not.
double roughness(const Channels& channels, int first, int last) {
  double most = 0;
  for (const Signal& signal : channels) {
    for (int i = first; i < last; ++i)
      most = std::fmax(most, std::fabs(signal[i] - 2 * signal[i - 1] + signal[i - 2]));
  }
  return most;
}

/// With these, each of the other parameters makes a difference to a low tone.
Parameters lively(Type type) {
  if (type == Type::equalizer)
    return with(type, {{"low_gain", 3},
                       {"mid1_gain", 4},
                       {"mid1_center", 210},
                       {"mid2_gain", 0.2},
                       {"high_gain", 2}});
  if (type == Type::frequency_shifter) return with(type, {{"frequency", 33}});
  if (type == Type::ring_modulator)
    return with(type, {{"frequency", 33}, {"highpass_cutoff", 100}});
  if (type == Type::reverb) return with(type, {{"decay_time", 0.4}, {"reflections_gain", 1}});
  return with(type);
}

void check_no_click(const Parameters& before, const Parameters& after) {
  constexpr int kLowRate = 16000;
  constexpr int kChange = 7013;
  constexpr int kFrames = 10000;
  const Signal in = [] {
    // Faded in, so that no echo brings its start back as a corner.
    Signal signal = tone(207, 0.1, kFrames, kLowRate);
    for (int i = 0; i < 400; ++i) signal[i] *= static_cast<float>(i) / 400;
    return signal;
  }();
  const auto effect = make(before, kLowRate);
  Channels out = run(*effect, part(in, 0, kChange));
  effect->set(after);
  const Channels rest = run(*effect, part(in, kChange, kFrames - kChange));
  for (std::size_t i = 0; i < out.size(); ++i)
    out[i].insert(out[i].end(), rest[i].begin(), rest[i].end());
  const double steady =
      std::max(roughness(out, 2, kChange), roughness(run(*make(after, kLowRate), in), 2, kFrames));
  INFO(describe(before), " to ", describe(after));
  REQUIRE(std::isfinite(sound_peak(out)));
  CHECK(roughness(out, kChange, kFrames) <= 2 * steady + 0.02 * sound_peak(out));
}

}  // namespace

TEST_CASE("there is no effect of type none") { CHECK(make(with(Type::none)) == nullptr); }

TEST_CASE("any parameters give bounded sound, which ends with the tail") {
  Random random(15);
  for (const TypeInfo& type : types_with_parameters()) {
    int tails = 0;
    for (const int rate :
         {1000, 1000, 1000, 1000, 1000, 1000, 2000, 4000, 8000, 8000, 44100, 768000}) {
      const Parameters parameters = random_parameters(type, random);
      INFO(describe(parameters), " at ", rate);
      const auto effect = make(parameters, rate);
      const double tail = effect->ring_out_seconds() * rate;
      const double loudest = sound_peak(run(*effect, noise(1, std::clamp(rate, 4000, 20000))));
      CHECK(loudest < 1000);
      if (tail > 40000) continue;
      ++tails;
      const double ringing = peak_in_silence(*effect, tail);
      CHECK(ringing < 1000);
      CHECK(peak_in_silence(*effect, 5 * tail) <= std::max({loudest, ringing, 1.0}) * 3.2e-5);
      CHECK(peak_in_silence(*effect, 1000) == 0);
    }
    CHECK(tails >= 3);
  }
}

TEST_CASE("the strongest feedback does not run away, however the delay sweeps") {
  for (const Type type : {Type::chorus, Type::flanger}) {
    for (const auto& [waveform, feedback] : {std::pair{0, 1}, {0, -1}, {1, 1}, {1, -1}}) {
      for (const double delay : {0.0, 0.0003, type == Type::chorus ? 0.016 : 0.004}) {
        const Settings settings = {{"waveform", waveform},
                                   {"feedback", feedback},
                                   {"delay", delay},
                                   {"depth", 1},
                                   {"rate", 10}};
        CHECK(sound_peak(run(type, settings, noise(1, 24000), 8000)) < 101);
      }
    }
  }
  const Settings shortest = {{"delay", 0}, {"lr_delay", 0}, {"feedback", 1}, {"damping", 0}};
  check_near(sound_peak(run(Type::echo, shortest, Signal(8000, 1))), 100, 0.01);
}

TEST_CASE("every effect recovers from the largest input") {
  constexpr int kLowRate = 4000;
  for (const TypeInfo& type : types_with_parameters()) {
    INFO(std::string(type.name));
    const auto effect = make(with(type.type), kLowRate);
    CHECK(std::isfinite(sound_peak(run(*effect, noise(FLT_MAX, 2000)))));
    CHECK(
        std::isfinite(peak_in_silence(*effect, (15 * effect->ring_out_seconds() + 1) * kLowRate)));
    CHECK(peak_in_silence(*effect, 100) == 0);
    const Signal in = noise(0.1, 2 * kLowRate);
    const double fresh = rms(run(*make(with(type.type), kLowRate), in)[0]);
    check_near(decibels(rms(run(*effect, in)[0]) / fresh), 0, 1.5);
  }
}

TEST_CASE("no split into blocks changes a bit, while parameters change at any pace") {
  for (const TypeInfo& type : types_with_parameters()) {
    INFO(std::string(type.name));
    const auto render = [&](int block) {
      Random random(3);
      const auto effect = make(with(type.type), 8000);
      std::vector<Channels> pieces;
      for (int change = 0; change < 24; ++change) {
        pieces.push_back(
            run(*effect, noise(0.5, 1 + random.below(change % 3 == 0 ? 1500 : 90)), block));
        CHECK(sound_peak(pieces.back()) < 1000);
        effect->set(random_parameters(type, random));
      }
      return pieces;
    };
    const auto whole = render(earshot::dsp::kMaxRun);
    for (const int block : {1, 37}) CHECK((render(block) == whole));
  }
}

TEST_CASE("parameters that are set before the first frame hold at once") {
  Random random(4);
  for (const TypeInfo& type : types_with_parameters()) {
    const Parameters parameters = random_parameters(type, random);
    INFO(describe(parameters));
    const auto effect = make(with(type.type), 8000);
    effect->set(parameters);
    CHECK((run(*effect, noise(1, 4000)) == run(*make(parameters, 8000), noise(1, 4000))));
  }
}

TEST_CASE("no parameter clicks when it jumps to an end of its range") {
  for (const TypeInfo& type : types_with_parameters()) {
    const Parameters before = lively(type.type);
    for (const ParameterInfo& info : type.parameters) {
      for (const double value : {info.min, info.max}) {
        if (value == before.number(info.name)) continue;
        Parameters after = before;
        after.set(info.name, {value});
        check_no_click(before, after);
      }
    }
  }
}

TEST_CASE("no effect allocates once it is made") {
  Random random(6);
  const Signal in = noise(1, earshot::dsp::kMaxRun);
  Signal out(Effect::kMostChannels * in.size());
  for (const TypeInfo& type : types_with_parameters()) {
    INFO(std::string(type.name));
    const auto at_first = earshot::test::allocations_of_this_thread();
    const auto effect = make(with(type.type), 8000);
    const auto when_made = earshot::test::allocations_of_this_thread();
    for (int i = 0; i < 200; ++i) {
      if (i % 20 == 10) effect->set(random_parameters(type, random));
      effect->process(in.data(), earshot::dsp::kMaxRun, {out.data(), earshot::dsp::kMaxRun});
    }
    const auto at_last = earshot::test::allocations_of_this_thread();
    CHECK(when_made > at_first);
    CHECK(at_last == when_made);
  }
}

}  // namespace bench
