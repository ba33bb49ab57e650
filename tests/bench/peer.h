#pragma once

#include "bench/measure.h"

namespace earshot::bench {

/// Our scenes against the same sources on the peer.
void against_peer(const Bench& bench);
/// One program on our OpenAL library and on the peer.
void through_c_api(const Bench& bench);

}  // namespace earshot::bench
