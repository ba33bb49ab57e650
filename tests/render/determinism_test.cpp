#include <cfenv>
#include <cstring>

#include "support/random_scene.h"
#include "support/sandbox.h"

namespace earshot::test {
namespace {

bool same_bits(const Rendering& a, const Rendering& b) {
  const auto same_row = [](const player::TraceRow& x, const player::TraceRow& y) {
    return x.frame == y.frame && x.source == y.source && x.values == y.values;
  };
  return a.interleaved.size() == b.interleaved.size() &&
         std::memcmp(a.interleaved.data(), b.interleaved.data(),
                     a.interleaved.size() * sizeof(float)) == 0 &&
         std::ranges::equal(a.trace, b.trace, same_row);
}

TEST_CASE("block size and instruction set change no bit") {
  REQUIRE(simd::name_of(simd::supported_targets().back()) == "scalar");
  for (int seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    const std::string scene = random_scene(seed, 40);
    const Rendering first = render(scene);
    REQUIRE(rms(first.interleaved, 0, std::ssize(first.interleaved)) > 0);
    for (const Frame block : {1, 997, 65536})
      CHECK(same_bits(first, render(scene, {.block = block})));
    for (const simd::Target target : simd::supported_targets()) {
      CAPTURE(simd::name_of(target));
      CHECK(same_bits(first, render(scene, {.execution = {.target = target}})));
    }
  }
}

/// The mixer shares out only long runs of many voices, and a random scene's events cut its runs
/// short whatever its size. So a steady crowd joins a small one.
std::string crowded_scene(int seed) {
  std::string crowd;
  for (int i = 1; i <= 200; ++i) {
    crowd += splice(R"({"sound": {"signal": "noise", "seed": $, "duration": 0.02}, "looping": true,
        "position": {"orbit": {"center": [1, 0, 0], "radius": $, "period": 3}}},)",
                    i, i / 20.0);
  }
  std::string scene = random_scene(seed, 8);
  return scene.insert(scene.find('[', scene.find(R"("sources")")) + 1, crowd);
}

TEST_CASE("threads change no bit") {
  // These seeds take every layout and resampler.
  for (int seed = 0; seed < std::ssize(scene::kLayouts); ++seed) {
    CAPTURE(seed);
    const std::string scene = crowded_scene(seed);
    const Rendering first = render(scene);
    audible(first.interleaved);
    for (const int threads : {2, 7})
      CHECK(same_bits(first, render(scene, {.execution = {.threads = threads}})));
  }
}

TEST_CASE_FIXTURE(Sandbox, "--threads changes no byte of such a scene's files") {
  write("s.json", crowded_scene(1));
  must("for n in 1 2 7; do earshot render s.json --threads $n -o $n.wav --trace $n.csv; done");
  for (const char* threads : {"2", "7"}) {
    CHECK(run(splice("cmp 1.wav $.wav && cmp 1.csv $.csv", threads, threads)).status == 0);
  }
}

TEST_CASE("tracing changes no sample") {
  const std::string scene = random_scene(5, 10);
  CHECK(audible(render(scene, {.trace_rate = 0.001}).interleaved) ==
        render(scene, {.trace_rate = 7001}).interleaved);
}

TEST_CASE("the caller's rounding mode changes no sample, and is kept") {
  const std::string scene = random_scene(6, 10);
  const Rendering first = render(scene);
  std::fesetround(FE_UPWARD);
  const Rendering second = render(scene);
  const int mode = std::fegetround();
  std::fesetround(FE_TONEAREST);
  CHECK(mode == FE_UPWARD);
  CHECK(audible(first.interleaved) == second.interleaved);
}

TEST_CASE("random scenes give finite sound no louder than their sources") {
  for (int seed = 100; seed < 400; ++seed) {
    CAPTURE(seed);
    const std::string scene = random_scene(seed, 4);
    const Signal out = render(scene).interleaved;
    // A source that is cut and started overlaps itself, and filtered noise overshoots.
    REQUIRE(max_error(out, 0, std::ssize(out), 0) < 4 * 4);
  }
}

}  // namespace
}  // namespace earshot::test
