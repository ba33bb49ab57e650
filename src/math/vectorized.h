#pragma once

/// Marks a function whose plain loops the compiler should also build for AVX2 and AVX-512, chosen
/// when the program loads. Each lane does the same IEEE operations, so no bit changes.
#if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12 && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__) && !defined(__SANITIZE_ADDRESS__)
#define EARSHOT_VECTORIZED \
  __attribute__((target_clones("arch=x86-64-v4", "avx2", "default"), flatten))
#else
#define EARSHOT_VECTORIZED
#endif

namespace earshot {

/// Inside such a function, builds `work` a second time for a `count` of 1, where its loops vanish.
/// A program that renders a tick at a time would spend more on setting them up than in them.
template <class Work>
auto also_for_one(const int& count, const Work& work) {
  if (count == 1) return work();  // NOLINT(bugprone-branch-clone)
  return work();
}

}  // namespace earshot
