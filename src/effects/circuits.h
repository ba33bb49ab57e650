#pragma once

#include "effects/effect.h"

/// The effects that work frame by frame, each in the file of its name. A chorus is also a flanger.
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
