#include "platform/sanitizer.h"

namespace earshot::platform {

bool has_address_sanitizer() { return false; }

}  // namespace earshot::platform
