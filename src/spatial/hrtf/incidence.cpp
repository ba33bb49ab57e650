#include "spatial/hrtf/incidence.h"

#include "simd/vectorized.h"

namespace earshot::spatial {

void IncidenceTrack::plan(const Vec3Series& directions, int count, Incidences& incidences) {
  simd::vectorized([&] { find_sweeps(directions, count, incidences); });
}

EARSHOT_VECTOR_INLINE inline void IncidenceTrack::find_sweeps(
    const Vec3Series& __restrict directions, int count, Incidences& __restrict incidences) {
  const Vec3& before = after_.direction;
  const Vec3Series turns{changes(before.x, directions.x, count),
                         changes(before.y, directions.y, count),
                         changes(before.z, directions.z, count)};
  // A turn is the change of direction over one segment. Motion is steady if a turn is under about
  // 0.1 radians, and differs from the turn before it by less than half its own size. The code
  // compares the squares of these sizes.
  const auto note = [&](int i, const Vec3& last_turn) {
    const Vec3 turn = turns[i];
    const Vec3 change = turn - last_turn;
    const double size = dot(turn, turn);
    const double limit = size < 0.01 ? size / 4 : 0;
    incidences.direction.set(i, directions[i]);
    incidences.sweep.set(i, turn * (dot(change, change) < limit ? 1 : 0));
  };
  note(0, turn_);
  for (int i = 1; i < count; ++i) note(i, turns[i - 1]);

  incidences.earlier = before_;
  incidences.first = after_;
  turn_ = turns[count - 1];
}

}  // namespace earshot::spatial
