#pragma once

/// Marks a function whose plain loops the compiler should also build for AVX2, chosen when the
/// program loads. Each lane does the same IEEE operations, so no bit changes.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__) && !defined(__SANITIZE_ADDRESS__)
#define EARSHOT_VECTORIZED __attribute__((target_clones("avx2", "default"), flatten))
#else
#define EARSHOT_VECTORIZED
#endif
