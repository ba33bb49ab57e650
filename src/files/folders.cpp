#include "files/folders.h"

#include <fmt/core.h>

#include <cerrno>
#include <cstdlib>
#include <string>

#include "errors/errors.h"
#include "files/reading.h"

namespace earshot::files {

namespace fs = std::filesystem;

void make_folder(const fs::path& path) {
  std::error_code error;
  if (is_link(path)) {
    // Not the folders above its target, which may be a disk that is not mounted.
    fs::create_directory(identity_of(path), error);
  } else if (!path.empty()) {
    fs::create_directories(path, error);
  }
  if (error)
    throw OutputError(fmt::format("cannot make the folder {}: {}", shown(path), error.message()));
}

ScratchFolder::ScratchFolder() {
  std::error_code error;
  std::string name = (fs::temp_directory_path(error) / "earshot-XXXXXX").string();
  if (!error && mkdtemp(name.data()) == nullptr) error.assign(errno, std::generic_category());
  if (error)
    throw OutputError(
        fmt::format("cannot make a temporary folder: {}; set TMPDIR", error.message()));
  path_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace earshot::files
