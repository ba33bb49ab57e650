#include "files/folders.h"

#include <fmt/core.h>

#include <cerrno>
#include <cstdlib>
#include <string>

#include "files/reading.h"
#include "text/errors.h"

namespace earshot::files {

namespace fs = std::filesystem;

void make_folder(const fs::path& path) {
  std::error_code error;
  if (!path.empty()) fs::create_directories(path, error);
  if (!error) return;
  const bool dangles = is_link(path) && !is_there(path);
  throw OutputError(fmt::format("cannot make the folder {}: {}", shown(path),
                                dangles ? "it is a link that leads nowhere" : error.message()));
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
