#pragma once

#include <functional>

#include "tracks/track.h"

namespace earshot::tracks {

/// A factor at any time in seconds. It must be finite, and safe to call from several threads.
using Factor = std::function<double(double seconds)>;

/// The scalar `setting` multiplied by `factor`, as a function of time.
al::Setting scaled(al::Setting setting, Factor factor);

/// The scalar track `gain` multiplied by `factor`. A track is a value over time. It is made of
/// continuous pieces, and may jump from one piece to the next.
///
/// The result has the same pieces as `gain`, so a jump of the factor starts no new piece. The mixer
/// still smooths that jump over 64 frames, as it does a jump between pieces.
Track scaled(Track gain, Factor factor);

}  // namespace earshot::tracks
