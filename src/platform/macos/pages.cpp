// On macOS, each page is supplied when it is first written.

#include "platform/pages.h"

namespace earshot::platform {

void populate_pages(void* /*block*/, std::size_t /*bytes*/) {}

}  // namespace earshot::platform
