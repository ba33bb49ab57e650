#pragma once

#include <memory>

#include "effects/effect.h"

namespace earshot::effects {

/// Makes the algorithmic reverb of EFX, OpenAL's effects extension, for Type::reverb and
/// Type::standard_reverb. Its first eight channels are the late reverberation, and the other four
/// are the early reflections.
std::unique_ptr<Effect> make_reverb(const Parameters& parameters, int rate);

}  // namespace earshot::effects
