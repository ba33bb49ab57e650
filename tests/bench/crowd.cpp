#include "bench/crowd.h"

#include <fmt/core.h>

#include <chrono>
#include <complex>
#include <numbers>

#include "player/foreign_effects.h"

namespace earshot::bench {
namespace {

constexpr double kGainHf = 0.5;
constexpr int kBufferRate = 44100;
constexpr double kTurn = 2 * std::numbers::pi;

struct Orbit {
  double x, z, radius, period, phase;
};

Orbit orbit_of(int source) {
  return {source % 5 - 1.5, source % 3 - 0.75, 3.0 + source % 17, 4.0 + source % 7, source * 137.5};
}

std::string event_of(const Crowd& crowd, int index) {
  const int source = index % crowd.sources;
  const int turn = index / crowd.sources;
  const double share = 1 - 0.01 * (turn % 7);
  const std::array<std::string, 4> actions{fmt::format(R"("set": {{"gain": {:.2f}}})", share),
                                           fmt::format(R"("set": {{"pitch": {:.2f}}})", share),
                                           fmt::format(R"("set": {{"offset": {:.2f}}})", share),
                                           R"("do": "play")"};
  return fmt::format(R"({{"at": {:.5f}, "source": "source{}", {}}},)",
                     (index + 0.5) / (crowd.sources * crowd.events_a_second), source + 1,
                     actions[(source + turn) % 4]);
}

}  // namespace

std::string Crowd::scene() const {
  std::string json = fmt::format(
      R"({{"output": {{"duration": {}, "layout": "{}", "resampler": "{}", "binaural": "{}"}},
      "world": {{"distance_delay": {}}}, {}"defaults": {{{}"looping": true, "gain": {}}}, "sounds": {{)",
      seconds, scene::name_of(layout), text::name_in(scene::kResamplers, resampler),
      text::name_in(scene::kBinauralMethods, binaural), delay,
      has_effects ? R"("effects": {"hall": {"type": "reverb"}}, )" : "",
      has_effects ? fmt::format(R"("filter": {{"gain_hf": {}}}, "sends": [{{"effect": "hall"}}], )",
                                kGainHf)
                  : "",
      gain);
  for (int i = 0; i < buffers(); ++i) {
    json += fmt::format(
        R"("n{0}": {{"signal": "noise", "seed": {0}, "rate": {1}, "duration": 2, "amplitude": 0.1}},)",
        i, kBufferRate);
  }
  json += R"(}, "sources": [)";
  for (int i = 0; i < sources; ++i) {
    const Orbit orbit = orbit_of(i);
    json += fmt::format(
        R"({{"sound": "n{}", "pitch": {}, "position": {{"orbit": {{"center": [{}, 0, {}], "radius": {}, "period": {}, "phase": {}}}}}}},)",
        i % buffers(), pitch_of(i), orbit.x, orbit.z, orbit.radius, orbit.period, orbit.phase);
  }
  json += R"(], "events": [)";
  for (int i = 0; i < sources * events_a_second * seconds; ++i) json += event_of(*this, i);
  return json + "]}";
}

double Crowd::time_loop(const player::OpenAlLibrary& library, int period) const {
  player::ForeignDevice al(library, {48000, layout}, sources);
  const auto defer = reinterpret_cast<LPALDEFERUPDATESSOFT>(library.function("alDeferUpdatesSOFT"));
  const auto process =
      reinterpret_cast<LPALPROCESSUPDATESSOFT>(library.function("alProcessUpdatesSOFT"));
  std::vector<ALuint> sounds(buffers());
  std::vector<ALuint> names(sources);
  al.alGenBuffers(buffers(), sounds.data());
  al.alGenSources(sources, names.data());
  std::vector<float> noise(2 * kBufferRate);
  for (int i = 0; i < buffers(); ++i) {
    scene::generate({.shape = scene::Signal::Shape::noise,
                     .amplitude = 0.1,
                     .seed = static_cast<std::uint64_t>(i)},
                    0, noise);
    al.alBufferData(sounds[i], AL_FORMAT_MONO_FLOAT32, noise.data(), 4 * 2 * kBufferRate,
                    kBufferRate);
  }
  std::optional<player::ForeignEffects> efx;
  al::Properties filtered;
  if (has_effects) {
    const al::SlotName slot = efx.emplace(al).create_slot();
    efx->set_slot(slot, {.parameters = effects::Parameters(effects::Type::reverb)});
    filtered.set(al::Attribute::filter_gain_hf, kGainHf);
    filtered.set(al::send_attribute(0, al::SendPart::slot), static_cast<double>(slot));
  }
  // Each source's angle is a complex number that is turned, so the loop calls no sine.
  std::vector<Orbit> orbits;
  std::vector<std::array<std::complex<double>, 2>> angles;
  for (int i = 0; i < sources; ++i) {
    const Orbit& orbit = orbits.emplace_back(orbit_of(i));
    angles.push_back({std::polar(1.0, kTurn * orbit.phase / 360),
                      std::polar(1.0, kTurn * period / 48000 / orbit.period)});
    al.alSourcei(names[i], AL_BUFFER, static_cast<ALint>(sounds[i % buffers()]));
    al.alSourcei(names[i], AL_LOOPING, AL_TRUE);
    al.alSourcei(names[i], AL_SOURCE_RESAMPLER_SOFT, al.find_resampler(resampler));
    const auto pitch = static_cast<float>(pitch_of(i));
    al.alSourcefv(names[i], AL_PITCH, &pitch);
    if (efx) {
      efx->attach(names[i], al::Attribute::filter_gain, filtered);
      efx->attach(names[i], al::send_attribute(0, al::SendPart::slot), filtered);
    }
    al.alSourcePlay(names[i]);
  }
  std::vector<float> out(2 * period);
  const auto start = std::chrono::steady_clock::now();
  for (int frame = 0; frame < seconds * 48000; frame += period) {
    defer();
    for (int i = 0; i < sources; ++i) {
      const Orbit& orbit = orbits[i];
      const std::complex<double> at = (angles[i][0] *= angles[i][1]) * orbit.radius;
      const double pace = kTurn / orbit.period;
      const std::array position{static_cast<float>(orbit.x - at.imag()), 0.0F,
                                static_cast<float>(orbit.z - at.real())};
      const std::array velocity{static_cast<float>(-at.real() * pace), 0.0F,
                                static_cast<float>(at.imag() * pace)};
      al.alSourcefv(names[i], AL_POSITION, position.data());
      al.alSourcefv(names[i], AL_VELOCITY, velocity.data());
    }
    process();
    al.render(period, out.data());
  }
  const double elapsed =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  if (al.alGetError() != AL_NO_ERROR) throw std::runtime_error(library.name() + " refused a call");
  al.alDeleteSources(sources, names.data());
  al.alDeleteBuffers(buffers(), sounds.data());
  return elapsed;
}

}  // namespace earshot::bench
