#pragma once

#include "bench/measure.h"

namespace earshot::bench {

/// The game as whole processes, start-up included: `earshot render`, and one program on our library
/// and on the peer. Our side runs with the fastest instruction set, and with AVX2 alone.
void whole_jobs(const Bench& bench);

/// That program. It moves every source each `period` frames.
void play_game(const std::string& library, int period, double seconds);

}  // namespace earshot::bench
