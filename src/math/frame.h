#pragma once

#include <cstdint>
#include <limits>

namespace earshot {

/// A count of, or an index into, sample frames: one sample of every channel.
using Frame = std::int64_t;

/// The frame of something that does not happen: it is later than every other frame.
inline constexpr Frame kNever = std::numeric_limits<Frame>::max();

}  // namespace earshot
