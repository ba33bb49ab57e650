// Huge pages would be faster still while the system has some at hand. But a virtual machine gives
// its idle ones back to its host, and a lone render then takes nearly twice as long with them.

#include "platform/pages.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>

namespace earshot::platform {

void populate_pages(void* block, std::size_t bytes) {
  // A smaller block usually reuses pages that the heap has already.
  constexpr std::size_t kLeastBytes = 128 << 10;
  // MADV_POPULATE_WRITE, which older headers lack. Linux before 5.14 refuses it, which does no
  // harm.
  constexpr int kPopulateForWriting = 23;
  if (bytes < kLeastBytes) return;
  const std::size_t into_page = reinterpret_cast<std::uintptr_t>(block) % sysconf(_SC_PAGESIZE);
  madvise(static_cast<char*>(block) - into_page, into_page + bytes, kPopulateForWriting);
}

}  // namespace earshot::platform
