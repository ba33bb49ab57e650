#include "platform/sanitizer.h"

namespace earshot::platform {

bool has_address_sanitizer() {
#ifdef __SANITIZE_ADDRESS__
  return true;
#else
  return false;
#endif
}

}  // namespace earshot::platform
