#pragma once

#include "acoustics/decay.h"

namespace earshot::acoustics {

/// The absorption that comes nearest to a decay when all walls have it, and the T30 that it gives.
struct FittedAbsorption {
  Octaves absorption;
  Octaves t30;
};

/// For one T30 over all frequencies up to `highest_hertz`, with an absorption that is flat.
FittedAbsorption fit_absorption(const Room& room, const Medium& medium, double t30,
                                double highest_hertz);

/// For a T30 in each octave.
FittedAbsorption fit_absorption(const Room& room, const Medium& medium, const Octaves& t30);

}  // namespace earshot::acoustics
