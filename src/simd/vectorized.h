#pragma once

#include <hwy/detect_compiler_arch.h>
#if HWY_ARCH_X86
#include <hwy/ops/set_macros-inl.h>  // for HWY_TARGET_STR_AVX2 and HWY_TARGET_STR_AVX3
#endif

#include "simd/target.h"

/// Marks a function whose loops belong to the `simd::vectorized` code that calls it. A function
/// gets its caller's instruction set only by being inlined. GCC's `flatten` inlines calls at every
/// depth, but Clang's inlines only the outermost, so Clang needs this on the others.
#if HWY_COMPILER_CLANG
#define EARSHOT_VECTOR_INLINE __attribute__((always_inline))
#else
#define EARSHOT_VECTOR_INLINE
#endif

namespace earshot::simd {

// One copy of `work` for each width of vector. They are never inlined, as vectorised code that
// calls other vectorised code would then hold every copy of it.

template <class Work>
__attribute__((flatten, noinline)) auto run_baseline(const Work& work) {
  return work();
}

#if HWY_ARCH_X86
template <class Work>
__attribute__((flatten, noinline, target(HWY_TARGET_STR_AVX2))) auto run_avx2(const Work& work) {
  return work();
}

template <class Work>
__attribute__((flatten, noinline, target(HWY_TARGET_STR_AVX3))) auto run_avx3(const Work& work) {
  return work();
}
#endif

/// Calls the lambda `work`, compiled for `current_target()`, and returns its result. This lets the
/// compiler vectorise plain loops with AVX2 or AVX-512 in a program that also runs without them.
/// The 128-bit targets and "scalar" share the copy that is built for every CPU of the architecture.
///
/// No bit depends on the target: each lane does the same IEEE operations, and the build forbids
/// fused multiply-adds and reordered sums.
///
/// A lambda's captures lose `__restrict`. Loops that need it go in a function that `work` calls.
template <class Work>
auto vectorized(const Work& work) {
#if HWY_ARCH_X86
  const Target target = current_target();
  // Highway calls AVX-512 "AVX3", and gives a faster target a lower value.
  if (target <= Target{HWY_AVX3}) return run_avx3(work);
  if (target == Target{HWY_AVX2}) return run_avx2(work);
#endif
  return run_baseline(work);
}

/// Calls `work(count)`, and has the compiler build a second copy of `work` for a `count` of 1, in
/// which its loops over the count vanish. A program that renders 64 frames at a time gives those
/// loops one element each, and would spend more on setting up vector loops than in them. For use
/// inside `vectorized`. The loops must be bounded by the argument of `work`: a count in memory is
/// read again after every call.
template <class Work>
EARSHOT_VECTOR_INLINE __attribute__((flatten)) inline auto also_for_one(int count,
                                                                        const Work& work) {
  if (count == 1) return work(1);
  return work(count);
}

}  // namespace earshot::simd
