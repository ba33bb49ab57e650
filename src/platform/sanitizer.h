#pragma once

namespace earshot::platform {

/// Whether this build has GCC's AddressSanitizer, which tests/deep/sanitize uses.
bool has_address_sanitizer();

}  // namespace earshot::platform
