#include "effects/effect.h"

#include "effects/circuits.h"
#include "effects/convolution.h"
#include "effects/reverb.h"

namespace earshot::effects {

std::unique_ptr<Effect> make_effect(const Parameters& parameters, int rate,
                                    const dsp::Kernels& kernels) {
  switch (parameters.type) {
    case Type::none: break;
    case Type::standard_reverb:
    case Type::reverb: return make_reverb(parameters, rate);
    case Type::convolution: return make_convolution(parameters, kernels);
    case Type::autowah: return make_autowah(parameters, rate);
    case Type::flanger:
    case Type::chorus: return make_chorus(parameters, rate);
    case Type::compressor: return make_compressor(parameters, rate);
    case Type::distortion: return make_distortion(parameters, rate);
    case Type::echo: return make_echo(parameters, rate);
    case Type::equalizer: return make_equalizer(parameters, rate);
    case Type::frequency_shifter: return make_frequency_shifter(parameters, rate);
    case Type::pitch_shifter: return make_pitch_shifter(parameters, rate);
    case Type::ring_modulator: return make_ring_modulator(parameters, rate);
    case Type::vocal_morpher: return make_vocal_morpher(parameters, rate);
  }
  return nullptr;
}

}  // namespace earshot::effects
