// Predicts how a room's reverberation dies away, by tracing rays between two typical places in it.

#pragma once

#include "acoustics/rt60.h"

namespace earshot::rays {

/// The decay of a closed room. The rays use a fixed seed, and stand for every reflection, even the
/// early ones that a render takes from image sources. So the room's `seed` and its reflection
/// `order` do not affect the result.
acoustics::Decay traced_decay(const acoustics::Room& room, const acoustics::Medium& medium);

/// Predicts decays for acoustics::fit_absorption, which searches for the wall absorption that gives
/// a wanted reverberation time. The model remembers its last trace, so make a new one for each
/// search.
///
/// If a new absorption changes the decay rate by less than 10%, the model rescales the last trace
/// in time instead of tracing again. That is quicker, and the noise of new rays would keep the
/// search from settling.
acoustics::DecayModel traced_decay_model(const acoustics::Medium& medium);

}  // namespace earshot::rays
