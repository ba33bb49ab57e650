#include "bench/openal_loop.h"

#include <numbers>
#include <stdexcept>

#include "inputs/signals.h"

namespace earshot::bench {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;

}  // namespace

OpenAlLoop::OpenAlLoop(const Crowd& crowd, const foreign::OpenAlLibrary& loaded, int period)
    : library(loaded),
      period_(period),
      al_(loaded, {Crowd::kRate, crowd.layout}, crowd.sources),
      buffers_(crowd.buffers()),
      sources_(crowd.sources) {
  fill_buffers();
  al_.alGenSources(crowd.sources, sources_.data());
  al::Properties filtered;
  if (crowd.has_effects) {
    const al::SlotName slot = efx_.emplace(al_).create_slot();
    efx_->set_slot(slot, {.parameters = effects::Parameters(effects::Type::reverb)});
    filtered.set(al::Attribute::filter_gain_hf, Crowd::kGainHf);
    filtered.set(al::send_attribute(0, al::SendProperty::slot), static_cast<double>(slot));
  }
  for (int i = 0; i < crowd.sources; ++i) {
    const Crowd::Orbit orbit = Crowd::orbit_of(i);
    movers_.push_back({orbit, std::polar(1.0, kTurn * orbit.phase / 360),
                       std::polar(1.0, kTurn * period / Crowd::kRate / orbit.period)});
    const ALuint source = sources_[i];
    al_.alSourcei(source, AL_BUFFER, static_cast<ALint>(buffers_[i % crowd.buffers()]));
    al_.alSourcei(source, AL_LOOPING, AL_TRUE);
    al_.alSourcei(source, AL_SOURCE_RESAMPLER_SOFT, al_.find_resampler(crowd.resampler));
    const auto pitch = static_cast<float>(crowd.pitch_of(i));
    al_.alSourcefv(source, AL_PITCH, &pitch);
    if (efx_) {
      efx_->attach(source, al::Attribute::filter_gain, filtered);
      efx_->attach(source, al::send_attribute(0, al::SendProperty::slot), filtered);
    }
    al_.alSourcePlay(source);
  }
}

OpenAlLoop::~OpenAlLoop() {
  alcMakeContextCurrent(context_);
  al_.alDeleteSources(static_cast<ALsizei>(sources_.size()), sources_.data());
  al_.alDeleteBuffers(static_cast<ALsizei>(buffers_.size()), buffers_.data());
}

void OpenAlLoop::fill_buffers() {
  al_.alGenBuffers(static_cast<ALsizei>(buffers_.size()), buffers_.data());
  std::vector<float> noise(std::size_t{2} * Crowd::kBufferRate);
  for (std::size_t i = 0; i < buffers_.size(); ++i) {
    inputs::generate({.shape = inputs::Signal::Shape::noise, .amplitude = 0.1, .seed = i}, 0,
                     noise);
    al_.alBufferData(buffers_[i], AL_FORMAT_MONO_FLOAT32, noise.data(),
                     static_cast<ALsizei>(std::span(noise).size_bytes()), Crowd::kBufferRate);
  }
}

void OpenAlLoop::move_sources() {
  alDeferUpdatesSOFT();
  for (std::size_t i = 0; i < movers_.size(); ++i) {
    auto& [orbit, angle, turn] = movers_[i];
    const std::complex<double> at = (angle *= turn) * orbit.radius;
    const double pace = kTurn / orbit.period;
    const std::array position{static_cast<float>(orbit.x - at.imag()), 0.0F,
                              static_cast<float>(orbit.z - at.real())};
    const std::array velocity{static_cast<float>(-at.real() * pace), 0.0F,
                              static_cast<float>(at.imag() * pace)};
    al_.alSourcefv(sources_[i], AL_POSITION, position.data());
    al_.alSourcefv(sources_[i], AL_VELOCITY, velocity.data());
  }
  alProcessUpdatesSOFT();
}

double OpenAlLoop::play(double seconds, Timer timer) {
  alcMakeContextCurrent(context_);
  std::vector<float> out(std::size_t{2} * period_);
  double frames = 0;
  const double elapsed = timer([&] {
    for (; frames < seconds * Crowd::kRate; frames += period_) {
      move_sources();
      al_.render(period_, out.data());
    }
  });
  if (al_.alGetError() != AL_NO_ERROR) throw std::runtime_error(library.name() + " refused a call");
  return elapsed * seconds * Crowd::kRate / frames;
}

}  // namespace earshot::bench
