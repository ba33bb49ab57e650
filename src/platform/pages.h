#pragma once

#include <cstddef>

namespace earshot::platform {

/// Asks the system to supply the pages of an allocated block now, because all of it is about to be
/// written. One request costs less than a page fault for each page. This changes no byte, and may
/// do nothing.
void populate_pages(void* block, std::size_t bytes);

}  // namespace earshot::platform
