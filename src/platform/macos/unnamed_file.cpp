// macOS cannot create a file with no name, so the callers of these fall back to a named one.

#include "platform/file.h"

namespace earshot::platform {

File File::create_unnamed(const std::filesystem::path& /*folder*/) { return {}; }

std::error_code File::give_name(const std::filesystem::path& /*path*/) const {
  return std::make_error_code(std::errc::not_supported);
}

}  // namespace earshot::platform
