#include "simd/target.h"

#include <hwy/targets.h>

#include <cctype>
#include <utility>

namespace earshot::simd {
namespace {

/// The bits of the targets that the CPU and the build share. A lower bit is a faster target.
std::int64_t supported_bits() { return hwy::SupportedTargets() & HWY_TARGETS; }

/// The target of the lowest bit that is set.
Target fastest_of(std::int64_t bits) { return Target{bits & -bits}; }

/// The default target. The first call finds the fastest, and also turns on the `only_target`
/// shortcut.
std::atomic<Target>& process_default() {
  static std::atomic<Target> target = detail::only_target = fastest_of(supported_bits());
  return target;
}

/// The target of this thread's innermost ScopedTarget.
constinit thread_local Target scoped_target = detail::kNoTarget;

/// If `target` differs from the default, turns off the `only_target` shortcut for good, so that
/// every thread calls `look_up_target`.
void note_choice(Target target) {
  if (target != default_target()) detail::only_target = detail::kNoTarget;
}

}  // namespace

std::vector<Target> supported_targets() {
  std::vector<Target> targets;
  for (std::int64_t bits = supported_bits(); bits != 0; bits &= bits - 1)
    targets.push_back(fastest_of(bits));
  return targets;
}

std::string name_of(Target target) {
  if (target == Target{HWY_SCALAR} || target == Target{HWY_EMU128}) return "scalar";
  std::string name = hwy::TargetName(static_cast<std::int64_t>(target));
  for (char& letter : name) letter = static_cast<char>(std::tolower(letter));
  return name;
}

std::optional<Target> find_target(std::string_view name) {
  for (const Target target : supported_targets()) {
    if (name == "auto" || name == name_of(target)) return target;
  }
  return std::nullopt;
}

Target default_target() { return process_default(); }

void set_default_target(Target target) {
  Target old = process_default().exchange(target);
  // The shortcut follows the default, unless it has been turned off.
  detail::only_target.compare_exchange_strong(old, target);
}

ScopedTarget::ScopedTarget(Target target) : outer_(std::exchange(scoped_target, target)) {
  note_choice(target);
}

ScopedTarget::~ScopedTarget() { scoped_target = outer_; }

Target detail::look_up_target() {
  return scoped_target != kNoTarget ? scoped_target : default_target();
}

}  // namespace earshot::simd
