#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "rays/echogram.h"
#include "rays/walls.h"

namespace earshot::rays {

/// No ray is followed for more than this many mean free paths.
inline constexpr double kMostBounces = 20000;

/// Calls `job` for 0 to `count - 1`, in any order and on any threads, and returns when all are
/// done.
using Workers = std::function<void(int count, const std::function<void(int)>& job)>;

/// What to trace. Places and lengths are in the scene's units.
struct Request {
  Vec3 source;
  std::span<const Vec3> receivers;
  /// Paths of up to this many bounces, none of which scattered, are left out. The image sources
  /// stand for them.
  int image_order;
  double longest_detour;  ///< see Echogram
  std::uint64_t seed;
  /// Each batch starts with 256 rays. With this many batches, T30 strays from seed to seed by 1%
  /// in an ordinary room and by 4% in a corridor, and the energy by about 0.1 dB.
  int batches = 8;
  bool wants_directions = true;  ///< if not, the echograms have only energies, which is faster
};

/// Traces rays from a source that radiates equally in all directions, and returns an echogram for
/// each receiver. No bit of one depends on the other receivers, or on `workers`, which may be
/// empty.
std::vector<Echogram> trace(const Walls& walls, const Request& request, const Workers& workers);

}  // namespace earshot::rays
