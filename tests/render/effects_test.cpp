// Filters and effects in scenes. tests/effects has what each effect does to a signal.

#include <cmath>
#include <complex>

#include "output/playhead.h"

#include "support/random_scene.h"
#include "support/sandbox.h"

#include "support/stems.h"

namespace earshot::test {
namespace {

constexpr const char* kImpulse = R"("sound": {"signal": "impulse", "duration": 0.001})";

double energy_db(const Signal& signal) {
  return decibels(rms(signal, 0, std::ssize(signal)) *
                  std::sqrt(static_cast<double>(signal.size())));
}

TEST_CASE("a filter whose gains are all 1 changes no bit") {
  const auto played = [](const char* filter) {
    return render(
               splice(R"({"sources": [{"sound": {"signal": "noise", "rate": 44100, "duration": 0.1},
        "position": {"orbit": {"radius": 2, "period": 1}}, "filter": $}]})",
                      filter))
        .interleaved;
  };
  CHECK(audible(played("{}")) ==
        played(R"({"gain": 1, "gain_hf": {"keys": [[0, 1], [1, 1], [2, 0]]}, "gain_lf": "0 dB"})"));
}

TEST_CASE("a filter that sweeps leaves artefacts under -90 dB") {
  for (const auto& [key, hertz] : {std::pair{"gain_hf", 5000.0}, {"gain_lf", 250.0}}) {
    const Signal out = render_mono(
        splice(R"("sources": [{"sound": {"signal": "sine", "frequency": $}, "looping": true,
        "filter": {"$": {"keys": [[0, 1], [1, 0.1], [2, 1]], "interpolation": "spline", "loop": true}}}])",
               hertz, key),
        3 * kRate);
    CHECK(rms(out, kRate - 960, kRate + 960) * std::sqrt(2) ==
          doctest::Approx(0.1).epsilon(0.02).scale(0));
    CHECK(figure(key, worst_out_of_band_db(out, 4800, 3 * kRate, hertz - 100, hertz + 100)) < -90);
  }
}

/// The response of a default reverb with no loss at the top, alone.
Rendering reverb_in(const std::string& layout) {
  return render(
      splice(R"({"output": {"layout": $}, "effects": {"hall": {"type": "reverb", "gain_hf": 1}},
      "sources": [{$, "filter": {"gain": 0}, "sends": [{"effect": "hall"}]}]})",
             layout, kImpulse));
}

TEST_CASE("a reverb has the ruled level in every layout, and a scene ends when it is 90 dB down") {
  const Signal mono = reverb_in(R"("mono")").interleaved;
  CHECK(std::abs(energy_db(mono) + 14) < 0.5);
  const double end =
      decibels(rms(mono, std::ssize(mono) - 2400, std::ssize(mono)) / rms(mono, 1200, 3600));
  CHECK(end < -88);
  CHECK(end > -115);
  for (const char* layout :
       {R"("stereo")", R"("quad")", R"("7.1.4")", R"([{"azimuth": 10}, {"azimuth": 170}])"})
    CHECK_MESSAGE(std::abs(energy_db(reverb_in(layout).interleaved) + 14) < 0.5, layout);
  const Rendering field = reverb_in(R"("ambix1")");
  CHECK(energy_db(field.channel(0)) == doctest::Approx(energy_db(mono)));
  // In a diffuse field, each of the three directions has a third of the energy.
  for (const int axis : {1, 2, 3})
    CHECK(std::abs(energy_db(field.channel(axis)) - energy_db(mono) + 4.77) < 1.5);
  const Rendering ears = reverb_in(R"("binaural")");
  CHECK(std::abs(energy_db(ears.channel(0)) - energy_db(ears.channel(1))) < 1);
  CHECK(std::abs(energy_db(ears.interleaved) + 14) < 4);
}

TEST_CASE("an event changes an effect, and a send travels with its sound") {
  const Signal out = render_mono(splice(R"("world": {"distance_delay": true, "speed_of_sound": 100},
      "effects": {"e": {"type": "echo", "delay": 0.05, "lr_delay": 0.02, "feedback": 0, "damping": 0}},
      "sources": [{"name": "a", $, "position": [10, 0, 0], "filter": {"gain": 0}, "sends": [{"effect": "e", "gain": 0.5}]}],
      "events": [{"at": 0.3, "effect": "e", "set": {"delay": 0.1, "slot_gain": "-20 dB"}}, {"at": 0.4, "source": "a", "do": "play"},
                 {"at": 0.45, "source": "a", "set": {"sends": []}}, {"at": 0.7, "source": "a", "do": "play"}])",
                                        kImpulse),
                                 kRate);
  const std::map<double, double> taps{{7200, 0.5}, {8160, 0.5}, {28800, 0.05}, {29760, 0.05}};
  CHECK(max_error(out, 0, kRate,
                  [&](double frame) { return taps.contains(frame) ? taps.at(frame) : 0; }) < 1e-6);
}

TEST_CASE_FIXTURE(Sandbox, "a convolution is the direct sum, with no latency") {
  for (const auto& [layout, channels] : {std::pair{"mono", 1}, {"stereo", 2}, {"ambix2", 9}}) {
    write(
        "r.json",
        splice(
            R"({"output": {"layout": "$"}, "defaults": {"sound": {"signal": "noise", "duration": 0.1, "amplitude": 0.05}},
        "sources": [{"position": [1, 0.3, -0.4]}, {"position": [-1, 0, 0.2], "start": 0.01}]})",
            layout));
    const std::string file = splice("$.wav", layout);
    must("earshot render r.json -q -o " + file);
    const Audio response = decode(file);
    const std::string source = R"("sound": {"signal": "noise", "seed": 9, "duration": 0.01})";
    const Signal dry = render_mono(splice(R"("sources": [{$}])", source));
    const Rendering wet = render(splice(
        R"({"output": {"layout": "$"}, "effects": {"c": {"type": "convolution", "file": "$"}},
        "sources": [{$, "filter": {"gain": 0}, "sends": [{"effect": "c"}]}]})",
        layout, path(file).string(), source));
    REQUIRE(wet.frames() >= response.frames());
    for (const int channel : {0, channels - 1}) {
      const Signal taps = response.channel(channel);
      CHECK(null_db(wet.channel(channel), 0, wet.frames(), [&](double frame) {
              double sum = 0;
              for (auto i = Frame{0}, at = static_cast<Frame>(frame);
                   i < std::ssize(dry) && at >= 0; ++i, --at)
                sum += at < std::ssize(taps) ? double{dry[i]} * taps[at] : 0;
              return sum;
            }) < -120);
    }
  }
}

TEST_CASE_FIXTURE(Sandbox, "a response at another rate keeps its gain and its time") {
  write(
      "r.json",
      R"({"output": {"rate": 16000, "layout": "mono", "duration": 0.02}, "sources": [{"sound": {"signal": "impulse"}, "start": 0.01}]})");
  must("earshot render r.json -q");
  const Signal out =
      render_mono(splice(R"("effects": {"c": {"type": "convolution", "file": "$"}}, "sources": [
      {"sound": {"signal": "sine", "frequency": 1010}, "filter": {"gain": 0}, "sends": [{"effect": "c"}]}])",
                         path("r.wav").string()),
                  9600);
  CHECK(null_db(out, 2000, 9600, [](double frame) {
          return std::sin(2 * kPi * 1010 * (frame / kRate - 0.01));
        }) < -100);
}

/// A random scene whose sources are filtered, and send to a reverb and to an effect of `type`.
std::string with_effects(int seed, int sources, std::string_view type) {
  return random_scene(seed, sources)
      .insert(1, splice(R"("effects": {"a": {"type": "reverb"}, "b": {"type": "$"}},
      "defaults": {"air_absorption_factor": 5, "radius": 1, "cone_outer_gain_hf": 0.5, "filter": {"gain_lf": {"keys": [[0.1, 1], [0.2, 0.2]]}},
                   "sends": [{"effect": "a", "gain_hf": 0.5}, {"effect": "b", "gain": {"keys": [[0, 0], [0.2, 1]]}}]},)",
                        type));
}

TEST_CASE("with every effect, threads, block size and instruction set change no bit") {
  int seed = 0;
  for (const effects::TypeInfo& type : effects::types()) {
    if (type.name.empty() || type.type == effects::Type::convolution) continue;
    CAPTURE(type.name);
    const std::string scene = with_effects(seed++, 24, type.name);
    const Signal first = audible(render(scene).interleaved);
    CHECK((first == render(scene, {.execution = {.threads = 3}, .trace_rate = 1}).interleaved));
    CHECK((first ==
           render(scene, {.execution = {.target = simd::supported_targets().back()}, .block = 37})
               .interleaved));
  }
}

TEST_CASE("a stem holds its source's share of each linear effect") {
  for (int seed = 0; seed < 4; ++seed) {
    const preflight::PreparedScene program =
        load(with_effects(seed, 3, seed % 2 == 0 ? "chorus" : "echo"));
    CHECK_MESSAGE(stems_error(program) < 1e-5, "seed ", seed);
  }
}

TEST_CASE("playing from the middle gives the render's samples, tails and limiter included") {
  std::string scene = with_effects(1, 6, "flanger");
  scene.insert(scene.find(R"("duration")", scene.find(R"("output")")), R"("limiter": true, )");
  const Signal whole = render(scene).interleaved;
  CHECK(max_error(whole, 0, std::ssize(whole), 0) == doctest::Approx(1));
  output::Playhead playhead(load(scene), {});
  playhead.skip_to(9001);
  Signal rest(whole.size() - std::size_t{2} * 9001);
  playhead.render(rest);
  CHECK(std::equal(rest.begin(), rest.end(), whole.end() - std::ssize(rest)));
}

TEST_CASE("a source's gain bounds may pass 1") {
  CHECK(
      render_mono(
          R"("sources": [{"sound": {"signal": "constant", "amplitude": 0.25}, "gain": 4, "max_gain": 2}])")
          [9] == 0.5);
}

TEST_CASE("faults in filters and effects are named") {
  const auto fault = [](const std::string& effect, const std::string& source = "",
                        const std::string& event = "") {
    return diagnose(splice(R"({"effects": {"hall": $}, "sources": [{$, $}], "events": [$]})",
                           effect, kImpulse, source, event));
  };
  const std::string reverb = R"({"type": "reverb"})";
  CHECK_CONTAINS(fault(R"({"type": "reverbe"})"), "unknown effect type `reverbe`");
  CHECK_CONTAINS(fault("{}"), "an effect needs a type");
  CHECK_CONTAINS(fault(R"({"type": "reverb", "decay_time": 21})"), "it must be from 0.1 to 20");
  CHECK_CONTAINS(fault(R"({"type": "echo", "decay_time": 1})"), "unknown key `decay_time`");
  CHECK_CONTAINS(fault(R"({"type": "chorus", "waveform": "square"})"), "unknown waveform `square`");
  CHECK_CONTAINS(fault(R"({"type": "convolution"})"), "`file` is missing");
  CHECK_CONTAINS(fault(reverb, R"("sends": [{"effect": "hal"}])"), "unknown effect `hal`");
  CHECK_CONTAINS(fault(reverb, R"("sends": [{}, {}, {}, {}, {}])"),
                 "more than the limit of 4 sends");
  CHECK_CONTAINS(fault(reverb, R"("filter": {"gain_hf": 2})"), "it must be from 0 to 1");
  CHECK_CONTAINS(fault(reverb, "", R"({"at": 0, "effect": "hall", "do": "play"})"),
                 "an effect takes only `set`");
  CHECK_CONTAINS(fault(reverb, "", R"({"at": 0, "effect": "hall", "set": {"type": "echo"}})"),
                 "unknown key `type`");
}

/// A source's response at a frequency, in dB.
double response_db(const Signal& response, double hertz) {
  std::complex<double> sum;
  for (std::size_t i = 0; i < response.size(); ++i)
    sum += std::polar(1.0, 2 * kPi * hertz * static_cast<double>(i) / kRate) * double{response[i]};
  return decibels(std::abs(sum));
}

TEST_CASE_FIXTURE(Sandbox, "OpenAL Soft gets a scene's filters, and has their response to 0.1 dB") {
  const auto both = [&](const std::string& filter) {
    write("s.json",
          splice(R"({"output": {"layout": "mono", "duration": 0.5}, "sources": [{"filter": $,
        "sound": {"signal": "sweep", "from": 0, "to": 24000, "duration": 0.1}, "start": 0.01}]})",
                 filter));
    must(
        "earshot render s.json -q -o ours.wav; earshot render s.json -q -o peer.wav --openal "
        "libopenal.so.1");
    return std::pair(audible(decode("ours.wav").interleaved),
                     audible(decode("peer.wav").interleaved));
  };
  const auto [our_plain, peer_plain] = both("{}");
  for (const char* filter : {R"({"gain_hf": 0.1})", R"({"gain": 0.5, "gain_lf": 0.2})",
                             R"({"gain_hf": 0.5, "gain_lf": 0.7})"}) {
    const auto [ours, peers] = both(filter);
    double worst = 0;
    for (int step = 0; step <= 30; ++step) {
      const double hertz = 20 * std::pow(10, step / 10.0);
      worst = std::max(worst, std::abs(response_db(ours, hertz) - response_db(our_plain, hertz) -
                                       response_db(peers, hertz) + response_db(peer_plain, hertz)));
    }
    CHECK(figure(filter, worst) < 0.1);
  }
}

TEST_CASE_FIXTURE(Sandbox,
                  "OpenAL Soft gets a scene's effects, and convolution is named as lacking") {
  must("earshot render \"$SOURCE/golden/rulings/cones.json\" -q -o r.wav");
  write("s.json", R"({"output": {"layout": "mono", "duration": 0.3},
      "effects": {"c": {"type": "convolution", "file": "r.wav"}, "e": {"type": "echo", "delay": 0.2}},
      "sources": [{"sound": {"signal": "sine", "duration": 0.05}, "sends": [{"effect": "c"}, {"effect": "e"}]}]})");
  CHECK_CONTAINS(run("earshot render s.json -q --openal libopenal.so.1").err,
                 "lacks the convolution effect");
  const Signal out = decode("s.wav").interleaved;
  CHECK(rms(out, 4800, 9500) < 1e-4);
  CHECK(rms(out, 9700, 11900) > 0.3);
}

}  // namespace
}  // namespace earshot::test
