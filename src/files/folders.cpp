#include "files/folders.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <set>

#include "files/reading.h"
#include "text/errors.h"
#include "text/words.h"

namespace earshot::files {
namespace {

namespace fs = std::filesystem;

std::vector<FoundFile> scenes_in(const fs::path& folder) {
  std::vector<FoundFile> found;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const fs::path& path = entry->path();
    if (path.filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (text::equal_ignoring_case(path.extension().string(), ".json")) {
      found.push_back({path, path.lexically_relative(folder)});
    }
  }
  if (error) throw InputError(fmt::format("cannot search {}: {}", shown(folder), error.message()));
  if (found.empty())
    throw InputError(fmt::format("there are no scenes (.json files) in {}", shown(folder)));
  std::ranges::sort(found, {}, [](const FoundFile& file) { return file.path.string(); });
  return found;
}

}  // namespace

std::vector<FoundFile> find_scenes(const std::vector<std::string>& paths) {
  std::vector<FoundFile> found;
  std::set<fs::path> seen;
  for (const fs::path path : paths) {
    std::error_code ignored;
    for (const FoundFile& file : fs::is_directory(path, ignored)
                                     ? scenes_in(path)
                                     : std::vector{FoundFile{path, path.filename()}}) {
      if (seen.insert(fs::absolute(file.path, ignored).lexically_normal()).second)
        found.push_back(file);
    }
  }
  return found;
}

void make_folder(const fs::path& path) {
  std::error_code error;
  if (!path.empty()) fs::create_directories(path, error);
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
