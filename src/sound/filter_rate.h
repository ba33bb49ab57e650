#pragma once

#include "sound/samples.h"

namespace earshot::sound {

/// The impulse response of the same filter at another rate, with the same gain and no latency. It
/// is a little longer if it rings on past its last frame.
Samples filter_at_rate(const Samples& response, int rate);

}  // namespace earshot::sound
