#pragma once

#include "errors/cancellation.h"
#include "sound/samples.h"

namespace earshot::sound {

/// Converts a filter's impulse response to another sample rate, keeping its gain and adding no
/// latency. The result lasts a little longer if the resampler rings past the response's last frame.
/// It throws Cancelled if `cancellation` is requested.
Samples filter_at_rate(const Samples& response, int rate, const Cancellation& cancellation);

}  // namespace earshot::sound
