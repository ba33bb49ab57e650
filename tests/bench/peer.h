#pragma once

#include "bench/measure.h"

namespace earshot::bench {

/// The game as whole processes, start-up included: `earshot render`, and one program on our library
/// and on the peer.
void whole_jobs(const Bench& bench);

/// That program. It moves every source each `period` frames.
void play_game(const std::string& library, int period, double seconds);

/// Our scenes against the same sources on the peer.
void against_peer(const Bench& bench);
/// One program on our OpenAL library and on the peer.
void through_c_api(const Bench& bench);

}  // namespace earshot::bench
