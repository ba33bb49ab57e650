#pragma once

#include <cstdint>
#include <limits>

namespace earshot {

/// A count of, or an index into, sample frames: one sample of every channel.
using Frame = std::int64_t;

inline constexpr Frame kNever = std::numeric_limits<Frame>::max();

}  // namespace earshot
