// The part of File that makes files with no name. macOS has no such files, so both functions fail,
// and their callers fall back on a named file.

#include "platform/file.h"

namespace earshot::platform {

File File::create_unnamed(const std::filesystem::path& /*folder*/) { return {}; }

std::error_code File::give_name(const std::filesystem::path& /*path*/) const {
  return std::make_error_code(std::errc::not_supported);
}

}  // namespace earshot::platform
