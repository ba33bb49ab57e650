#pragma once

#include <optional>

#include "openal/attributes.h"
#include "simd/target.h"

/// How a device renders: the binaural method and the resampler of ALC_EARSHOT_quality, and the
/// instruction set.
namespace earshot::openal {

/// Each is empty if nothing asks for one.
struct Quality {
  std::optional<spatial::Binaural> binaural;
  std::optional<sound::Interpolation> resampler;
};

/// What the attributes ask for, or else EARSHOT_BINAURAL and EARSHOT_RESAMPLER. Throws a Refusal
/// for a bad attribute. A bad variable is reported on standard error, and ignored.
Quality wanted_quality(const Attributes& attributes);

/// The instruction set that EARSHOT_SIMD names, or else the fastest. The first call reads the
/// variable for the whole process. A bad name is reported on standard error, and ignored.
simd::Target wanted_target();

/// The values of each attribute follow its own token, in the order of the enumerators.
constexpr ALCenum token_of(spatial::Binaural method) {
  return ALC_BINAURAL_EARSHOT + 1 + static_cast<int>(method);
}
constexpr ALCenum token_of(sound::Interpolation resampler) {
  return ALC_RESAMPLER_EARSHOT + 1 + static_cast<int>(resampler);
}

}  // namespace earshot::openal
