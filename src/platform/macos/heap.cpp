// macOS has no huge pages that a heap can ask for.

#include "platform/heap.h"

namespace earshot::platform {

void prefer_huge_pages() {}

}  // namespace earshot::platform
