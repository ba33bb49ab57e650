#include "files/folders.h"

#include <fmt/format.h>

#include <system_error>

#include "errors/errors.h"
#include "files/reading.h"
#include "platform/folders.h"

namespace earshot::files {

namespace fs = std::filesystem;

void make_folder(const fs::path& path) {
  std::error_code error;
  if (is_link(path)) {
    // The folders above the link's target are not made: they may be on a disk that is not mounted.
    fs::create_directory(identity_of(path), error);
  } else if (!path.empty()) {
    fs::create_directories(path, error);
  }
  if (error)
    throw OutputError(fmt::format("cannot make the folder {}: {}", shown(path), error.message()));
}

ScratchFolder::ScratchFolder() {
  std::error_code error;
  path_ = platform::create_temporary_folder(error);
  if (error)
    throw OutputError(
        fmt::format("cannot make a temporary folder: {}; set TMPDIR", error.message()));
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace earshot::files
