#pragma once

#include "effects/effect.h"

/// Makers of the effects that process one frame at a time (see framewise.h). Each is defined in the
/// file of its name. `make_chorus` also makes the flanger.
namespace earshot::effects {

std::unique_ptr<Effect> make_autowah(const Parameters& parameters, int rate);
std::unique_ptr<Effect> make_chorus(const Parameters& parameters, int rate);
std::unique_ptr<Effect> make_compressor(const Parameters& parameters, int rate);
std::unique_ptr<Effect> make_distortion(const Parameters& parameters, int rate);
std::unique_ptr<Effect> make_echo(const Parameters& parameters, int rate);
std::unique_ptr<Effect> make_equalizer(const Parameters& parameters, int rate);
std::unique_ptr<Effect> make_frequency_shifter(const Parameters& parameters, int rate);
std::unique_ptr<Effect> make_pitch_shifter(const Parameters& parameters, int rate);
std::unique_ptr<Effect> make_ring_modulator(const Parameters& parameters, int rate);
std::unique_ptr<Effect> make_vocal_morpher(const Parameters& parameters, int rate);

}  // namespace earshot::effects
