// Windows gives large pages only to a user with a special privilege.

#include "platform/heap.h"

namespace earshot::platform {

void prefer_huge_pages() {}

}  // namespace earshot::platform
