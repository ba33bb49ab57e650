// The shared library of Highway 1.0.3 measures the resolution of the clock as it loads,
// which takes 5 ms of every process. Earshot calls only two of its functions. A build with that
// version on x86-64 has them from this file, and so does not load the library.

#include <hwy/targets.h>

namespace hwy {

/// Each instruction set needs the one before it, and the extensions that Highway compiles it with.
std::int64_t SupportedTargets() {
  __builtin_cpu_init();  // a program's static initialisers may get here before the compiler's own
  std::int64_t targets = HWY_SCALAR | HWY_EMU128;
  if (!__builtin_cpu_supports("ssse3")) return targets;
  targets |= HWY_SSSE3;
  if (!__builtin_cpu_supports("sse4.2") || !__builtin_cpu_supports("pclmul") ||
      !__builtin_cpu_supports("aes"))
    return targets;
  targets |= HWY_SSE4;
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi") ||
      !__builtin_cpu_supports("bmi2") || !__builtin_cpu_supports("fma"))
    return targets;
  targets |= HWY_AVX2;
  if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512vl") ||
      !__builtin_cpu_supports("avx512dq") || !__builtin_cpu_supports("avx512bw"))
    return targets;
  return targets | HWY_AVX3;
}

/// HWY_EXPORT names this function, though Earshot does not use the choice that it holds.
ChosenTarget& GetChosenTarget() {
  static ChosenTarget chosen;
  return chosen;
}

}  // namespace hwy
