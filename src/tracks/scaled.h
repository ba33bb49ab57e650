#pragma once

#include <functional>

#include "tracks/track.h"

namespace earshot::tracks {

/// A factor at any time in seconds. It must be finite, and safe to call from several threads.
using Factor = std::function<double(double seconds)>;

/// The scalar `setting` multiplied by `factor`, as a function of time.
al::Setting scaled(al::Setting setting, Factor factor);

/// The scalar track `gain` multiplied by `factor`. The result has the pieces of `gain`, so a jump
/// of the factor lies inside a piece. The mixer smooths it over one tick, as it does a jump between
/// pieces.
Track scaled(Track gain, Factor factor);

}  // namespace earshot::tracks
