// The benchmark of commands that read a long take.

#pragma once

#include "bench/measure.h"

namespace earshot::bench {

/// Plays a busy game on a loopback device, for EARSHOT_SAVE to save. A pool of 32 sources plays 300
/// one-shot sounds, 15 a second, so about 14 at once. Four more sources loop, and one streams
/// stereo music. The listener and every playing source move 60 times a second.
void play_busy_game(double seconds);

/// Times `earshot info` and `verify --expect-only` on an hour's take of that game.
void reading_takes(const Bench& bench);

}  // namespace earshot::bench
