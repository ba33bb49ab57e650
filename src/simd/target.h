#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// The choice of instruction set. It governs both kinds of vector code: the kernels that are
/// written with Highway (dsp/kernels.h) and the plain loops that the compiler vectorises
/// (simd/vectorized.h). Every choice gives the same bits, so it changes only the speed.
namespace earshot::simd {

/// An instruction set that this CPU has and this build has code for. The value is Highway's bit for
/// it, such as HWY_AVX2.
enum class Target : std::int64_t {};

/// Every such instruction set, from the fastest to "scalar".
std::vector<Target> supported_targets();

/// The name that `--simd` takes: Highway's name in lower case, or "scalar".
std::string name_of(Target target);

/// The supported target with this name, if there is one. "auto" names the fastest.
std::optional<Target> find_target(std::string_view name);

/// The target for work that no ScopedTarget covers, such as reading a scene. It is the fastest
/// until `set_default_target` changes it for the whole process. No ScopedTarget may exist then.
Target default_target();
void set_default_target(Target target);

/// Chooses the target for the calling thread while it lives. Each renderer makes one around its
/// work, so two renderers in a process can differ.
class ScopedTarget {
 public:
  explicit ScopedTarget(Target target);
  ~ScopedTarget();
  ScopedTarget(const ScopedTarget&) = delete;
  ScopedTarget& operator=(const ScopedTarget&) = delete;

 private:
  Target outer_;
};

namespace detail {

inline constexpr Target kNoTarget{};

/// A shortcut for `current_target`. It starts as kNoTarget. The first use of the default target
/// sets it to that target. A ScopedTarget for any other resets it to kNoTarget for good. Most
/// processes never choose another, and the shortcut spares them reading a thread-local variable. In
/// a shared library such a read is a function call, which adds 1% to the work of rendering 64-frame
/// blocks.
inline std::atomic<Target> only_target = kNoTarget;

/// The target of the calling thread's innermost ScopedTarget, or else the default target.
__attribute__((cold)) Target look_up_target();

}  // namespace detail

/// The target that vector code on the calling thread must use.
inline Target current_target() {
  const Target only = detail::only_target.load(std::memory_order_relaxed);
  return only != detail::kNoTarget ? only : detail::look_up_target();
}

}  // namespace earshot::simd
