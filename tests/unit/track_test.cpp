#include <cmath>

#include "support/scenes.h"
#include "tracks/angle_tracks.h"
#include "tracks/key_track.h"

namespace earshot::test {
namespace {

using tracks::Key;
using tracks::key_track;
using tracks::Track;
using enum acoustics::DistanceCurve::Interpolation;

Motion motion(const Track& track, double t) { return track.piece_at(t).setting.at(t); }

std::vector<Key> uneven() {
  return {{1, {0, 1, 2}}, {1.5, {4, -1, 0}}, {4, {-3, 2, 5}}, {4.25, {1, 1, 1}}, {6, {0, 1, 2}}};
}

TEST_CASE("linear keys interpolate, and hold their ends") {
  const Track track = key_track({{1, {2}}, {3, {6}}}, linear, false);
  CHECK(motion(track, 0).value.x == 2);
  CHECK(motion(track, 0).rate.x == 0);
  CHECK(motion(track, 1.5).value.x == 3);
  CHECK(motion(track, 1.5).rate.x == 2);
  CHECK(motion(track, 9).value.x == 6);
  CHECK(motion(track, 9).rate.x == 0);
}

TEST_CASE("steps, equal times and open loops are jumps, with no velocity of their own") {
  const Track steps = key_track({{0, {1}}, {1, {5}}, {2, {5}}, {3, {7}}}, step, false);
  CHECK(steps.piece_at(0.5).end == 1);
  CHECK(steps.piece_at(1).end == 3);
  CHECK(motion(steps, 2.9).value.x == 5);
  CHECK(motion(steps, 1).rate.x == 0);
  const Track cut = key_track({{0, {0}}, {1, {1}}, {1, {10}}, {2, {12}}}, linear, false);
  CHECK(cut.piece_at(0.2).end == 1);
  CHECK(motion(cut, 1).value.x == 10);
  CHECK(motion(cut, 1).rate.x == 2);
  const Track saw = key_track({{1, {0}}, {3, {4}}}, linear, true);
  CHECK(saw.piece_at(7.5).end == 9);
  CHECK(motion(saw, 7.5).value.x == 1);
}

TEST_CASE("a spline passes through its keys with continuous velocity and acceleration") {
  constexpr double kNudge = 1e-6;
  for (const bool loop : {false, true}) {
    const Track track = key_track(uneven(), spline, loop);
    CHECK(std::isinf(track.piece_at(0).end));
    for (const Key& key : uneven()) {
      CHECK(length(track.value_at(key.time) - key.value) < 1e-12);
      if (key.time == 1 || (key.time == 6 && !loop)) continue;
      const Vec3 rate = motion(track, key.time).rate;
      const Vec3 before = (rate - motion(track, key.time - kNudge).rate) / kNudge;
      const Vec3 after = (motion(track, key.time + kNudge).rate - rate) / kNudge;
      CHECK(length(after - before) < 1e-3);
    }
  }
}

TEST_CASE("a track's rate is the derivative of its value") {
  const Track angle = key_track({{0, {-30}}, {9, {400}}}, linear, false);
  const Track distance = key_track({{0, {1}}, {9, {20}}}, linear, false);
  for (const Track& track :
       {key_track(uneven(), spline, true), tracks::orbit_track({1, 2, 3}, 4, -3, 25),
        tracks::polar_track(angle, distance, distance)}) {
    for (const double t : {1.2, 3.3, 7.7}) {
      const Vec3 difference = (track.value_at(t + 1e-6) - track.value_at(t - 1e-6)) / 2e-6;
      CHECK(length(motion(track, t).rate - difference) < 1e-6);
    }
  }
}

TEST_CASE("an orbit starts ahead and turns left") {
  const Track orbit = tracks::orbit_track({1, 2, 3}, 2, 4, 0);
  CHECK(orbit.value_at(0) == Vec3{1, 2, 1});
  CHECK(orbit.value_at(1) == Vec3{-1, 2, 3});
  CHECK(tracks::orbit_track({}, 2, 4, 180).value_at(1) == Vec3{2, 0, 0});
}

TEST_CASE("a spline's overshoot is held to the attribute's range") {
  const Signal out = render_mono(R"("listener": {"gain": {"interpolation": "spline",
      "keys": [[0, 1], [0.1, 0], [0.5, 0], [0.6, 1]]}}, "sources": [{"sound": {"signal": "constant"}}])");
  CHECK(max_error(out, 6000, 22000, 0) == 0);
}

}  // namespace
}  // namespace earshot::test
