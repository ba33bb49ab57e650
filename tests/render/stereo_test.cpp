#include <cmath>

#include "math/random.h"
#include "support/scenes.h"

namespace earshot::test {
namespace {

Rendering place(const std::string& source, const std::string& listener = "") {
  return render(
      splice(R"({"world": {"distance_model": "none", "doppler_factor": 0}, "listener": {$},
      "sources": [{"sound": {"signal": "constant"}, $}]})",
             listener, source));
}

Rendering place_at(const Vec3& position, const std::string& listener = "") {
  return place(R"("stop": 0.01, "position": )" + json(position), listener);
}

bool is_only_in(const Rendering& out, int channel) {
  return std::abs(out.interleaved[channel] - 1) < 1e-7 &&
         std::abs(out.interleaved[1 - channel]) < 1e-7;
}

TEST_CASE("ahead, behind, overhead and at the listener are equal in both channels") {
  for (const Vec3& position : {Vec3{0, 0, -3}, Vec3{0, 0, 3}, Vec3{0, 3, 0}, Vec3{}}) {
    const Rendering out = place_at(position);
    CHECK(out.interleaved[0] == out.interleaved[1]);
    CHECK(out.interleaved[0] == doctest::Approx(std::sqrt(0.5)));
  }
}

TEST_CASE("a source at the side is in that channel alone") {
  CHECK(is_only_in(place_at({2, 0, 0}), 1));
  CHECK(is_only_in(place_at({-0.2, 0, 0}), 0));
  CHECK(is_only_in(place(R"("position": {"azimuth": 90, "distance": 3})"), 0));
}

TEST_CASE("the listener's orientation turns the world, but not a relative source") {
  CHECK(is_only_in(place_at({0, 0, -2}, R"("orientation": {"yaw": 90})"), 1));
  CHECK(
      is_only_in(place_at({0, 0, -2}, R"("orientation": {"at": [5, 0, 0], "up": [1, 1, 0]})"), 0));
  CHECK(is_only_in(place_at({0, -2, 0}, R"("orientation": {"roll": 90})"), 1));
  CHECK(place_at({0, 2, -2}, R"("orientation": {"pitch": 30})").traced(0, "elevation") ==
        doctest::Approx(15));
  CHECK(is_only_in(place(R"("relative": true, "position": [1, 0, 0])",
                         R"("position": [9, 9, 9], "orientation": {"yaw": 135})"),
                   1));
}

TEST_CASE("panning keeps power everywhere") {
  Random random(3);
  for (int i = 0; i < 100; ++i) {
    const double size = i % 2 == 0 ? 0.2 : 20;
    const Rendering out = place_at(
        {random.between(-size, size), random.between(-size, size), random.between(-size, size)});
    CHECK(std::abs(std::hypot(out.interleaved[0], out.interleaved[1]) - 1) < 1e-6);
  }
}

TEST_CASE("panning is continuous around, over and through the listener") {
  for (const char* path : {R"({"orbit": {"radius": 2, "period": 1}})",
                           R"({"azimuth": 90, "elevation": {"keys": [[0, 0], [1, 180]]}})",
                           R"({"keys": [[0, [-1, 0, 0]], [1, [1, 0, 0]]]})"}) {
    const Rendering out = place(splice(R"("position": $)", path));
    CHECK(largest_step(audible(out.channel(0))) < 3e-4);
    CHECK(largest_step(audible(out.channel(1))) < 3e-4);
  }
}

TEST_CASE("the trace gives the formula's values at its own frames, for sounding sources only") {
  const Rendering out =
      render(R"({"listener": {"gain": 0.5, "orientation": {"yaw": {"keys": [[0, 0], [1, 40]]}}},
      "sources": [{"sound": {"signal": "sine"}, "start": 0.1, "stop": 0.5, "gain": "-20 dB",
                   "position": {"orbit": {"radius": 4, "period": 2, "phase": 10}}}]})");
  REQUIRE(out.trace.size() == 40);
  CHECK(out.trace.front().frame == 4800);
  for (const player::TraceRow& row : out.trace) {
    const double t = static_cast<double>(row.frame) / kRate;
    CHECK(std::abs(out.traced(row.frame, "azimuth") - (10 + 180 * t - 40 * t)) < 1e-9);
    CHECK(std::abs(out.traced(row.frame, "gain") - 0.1 * 0.25 * 0.5) < 1e-12);
    CHECK(std::abs(out.traced(row.frame, "doppler") - 1) < 1e-12);
  }
}

}  // namespace
}  // namespace earshot::test
