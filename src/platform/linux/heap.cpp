// Most distributions give huge pages only to memory that asks for them, and glibc's malloc asks
// only if the user has set a variable. So the heap is grown once by a large block, which is marked
// and freed. Later allocations are cut from it, and it takes no physical memory until they are.

#include "platform/heap.h"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <cstdlib>

namespace earshot::platform {

void prefer_huge_pages() {
#ifdef __GLIBC__
  constexpr int kHugePageBytes = 2 << 20;
  constexpr int kBlockBytes = 256 << 20;
  /// The block's start keeps ordinary pages, so that a small job's memory is not rounded up.
  constexpr int kOrdinaryBytes = 8 << 20;
  // The block would count against these limits, even while it is unused.
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return;
  }
  // Without these settings, the block would be a mapping of its own, and `free` would give it back.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, 2 * kBlockBytes);
  char* const block = static_cast<char*>(std::aligned_alloc(kHugePageBytes, kBlockBytes));
  if (block != nullptr)
    madvise(block + kOrdinaryBytes, kBlockBytes - kOrdinaryBytes, MADV_HUGEPAGE);
  std::free(block);
  mallopt(M_MMAP_MAX, 65536);  // the default
  // Any call of `mallopt` stops this threshold from rising by itself, so it is set to its top.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
#endif
}

}  // namespace earshot::platform
