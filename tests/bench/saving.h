#pragma once

#include "bench/measure.h"

namespace earshot::bench {

/// What it costs a game that moves its sources 60 times a second to be saved as a take.
void saving(const Bench& bench);

/// That game, for an hour with 64 sources; `saving` runs it in a process of its own.
void play_an_hour();

}  // namespace earshot::bench
