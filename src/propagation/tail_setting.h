// Reads from a source and its surroundings what the source's traced tail depends on. A tail is a
// room's late reverberation.

#pragma once

#include "propagation/surroundings.h"
#include "propagation/tail_tracer.h"

namespace earshot::propagation {

/// The listener's stance at any time.
Stance stance_at(const Surroundings& surroundings, double seconds);

/// The setting of a source's tail at any time. It may point to the source's distance curve.
TailSetting tail_setting_at(std::uint64_t seed, const al::Properties& source,
                            const Surroundings& surroundings, double seconds);

/// The gain with which a source's sound goes into its traced tail. It leaves out the distance
/// model, which is part of the tail's response, the listener's gain, which acts on the tail's
/// output, and the fader, which is applied later.
double traced_send_gain(const al::Properties& source, const Surroundings& surroundings);

}  // namespace earshot::propagation
