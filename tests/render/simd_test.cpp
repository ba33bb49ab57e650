// Every instruction set gives the same bits, so no output shows which one ran. These tests watch
// the choice itself on its way from a renderer's options to the code that runs.

#include <latch>
#include <mutex>
#include <set>

#include "mixer/worker_pool.h"
#include "simd/vectorized.h"
#include "support/scenes.h"

namespace earshot::test {
namespace {

using Targets = std::set<simd::Target>;

__attribute__((noinline)) const void* address_in_caller() { return __builtin_return_address(0); }

/// It is inlined into each copy that `simd::vectorized` makes, and notes an address in the copy.
struct AddressProbe {
  __attribute__((always_inline)) void operator()() const { *address = address_in_caller(); }

  const void** address;
};

/// A fixed position that notes the target under which a renderer reads it.
struct TargetProbe final : al::Automation {
  [[nodiscard]] Motion at(double /*seconds*/) const override { return {{1, 0, -1}, {}}; }

  void at_each(const Series<double>& seconds, int count, MotionSeries& motions) const override {
    Automation::at_each(seconds, count, motions);
    seen.insert(simd::current_target());
  }

  mutable Targets seen;
};

TEST_CASE("a vectorised lambda runs as the copy that was compiled for the chosen target") {
  const void* address = nullptr;
  const AddressProbe probe{&address};
  for (const simd::Target target : simd::supported_targets()) {
    const std::string name = simd::name_of(target);
    CAPTURE(name);
    CHECK(simd::find_target(name) == target);
    simd::run_baseline(probe);
#if HWY_ARCH_X86
    const void* const baseline = address;
    if (name == "avx2") simd::run_avx2(probe);
    if (name.starts_with("avx3")) simd::run_avx3(probe);
    CHECK((address != baseline) == name.starts_with("avx"));
#endif
    const void* const expected = std::exchange(address, nullptr);
    const simd::ScopedTarget scope(target);
    simd::vectorized(probe);
    CHECK(address == expected);
  }
}

TEST_CASE("a scope overrides the default target, and gives way to the outer choice at its end") {
  const simd::Target fastest = simd::supported_targets().front();
  const simd::Target scalar = simd::supported_targets().back();
  CHECK(simd::find_target("auto") == fastest);
  CHECK(simd::current_target() == fastest);
  simd::set_default_target(scalar);
  CHECK(simd::current_target() == scalar);
  {
    const simd::ScopedTarget outer(fastest);
    {
      const simd::ScopedTarget inner(scalar);
      CHECK(simd::current_target() == scalar);
    }
    CHECK(simd::current_target() == fastest);
  }
  CHECK(simd::current_target() == scalar);
  simd::set_default_target(fastest);
}

TEST_CASE("each renderer in a process works under its own target") {
  auto prepared = load(R"({"output": {"duration": 0.01},
                           "sources": [{"sound": {"signal": "sine"}, "position": [1, 0, -1]}]})");
  for (const simd::Target target : simd::supported_targets()) {
    CAPTURE(simd::name_of(target));
    const auto probe = std::make_shared<TargetProbe>();
    prepared.scene.sources[0].settings.assign(al::Attribute::position,
                                              tracks::Track(al::Setting(probe)));
    output::render_blocks(prepared, {.execution = {.target = target}},
                          [](std::span<const float> /*block*/) {});
    CHECK(probe->seen == Targets{target});
  }
}

TEST_CASE("worker threads take the target of the thread that hands out the jobs") {
  constexpr int kThreads = 3;
  mixer::WorkerPool pool(kThreads);
  for (const simd::Target target : simd::supported_targets()) {
    CAPTURE(simd::name_of(target));
    const simd::ScopedTarget scope(target);
    std::latch all_started(kThreads);  // so that each thread has to take one job
    std::mutex mutex;
    Targets seen;
    pool.run(kThreads, [&](int /*job*/) {
      all_started.arrive_and_wait();
      const std::lock_guard lock(mutex);
      seen.insert(simd::current_target());
    });
    CHECK(seen == Targets{target});
  }
}

}  // namespace
}  // namespace earshot::test
