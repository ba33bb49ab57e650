#pragma once

#include <functional>

#include "acoustics/decay.h"

namespace earshot::acoustics {

/// The result of fitting a room's walls to a wanted reverberation time. That time, the RT60, is how
/// long sound takes to decay by 60 dB. It is measured as T30, which extrapolates from the decay
/// between -5 and -35 dB.
struct FittedAbsorption {
  Octaves absorption;  ///< the same for all six walls
  Octaves t30;  ///< the seconds achieved, which differ from the wanted time if it is out of reach
  std::shared_ptr<const Decay> decay;  ///< with that absorption
};

/// A way to predict the decay of a room whose walls all absorb alike.
struct DecayModel {
  std::function<Decay(const Room&)> predict;
  /// A quicker and rougher prediction, for a fit's first round. It may be empty.
  std::function<Decay(const Room&)> predict_roughly{};
};

/// Finds one absorption for all octaves, so that the broadband T30, up to `highest_hertz`, is `t30`
/// seconds.
FittedAbsorption fit_absorption(const Room& room, const Medium& medium, const DecayModel& model,
                                double t30, double highest_hertz);

/// Finds an absorption for each octave, so that each octave band has its own `t30`.
FittedAbsorption fit_absorption(const Room& room, const Medium& medium, const DecayModel& model,
                                const Octaves& t30);

}  // namespace earshot::acoustics
