#include "saving/take_files.h"

#include <fmt/core.h>

#include <vector>

#include "files/reading.h"

namespace earshot::saving {

namespace fs = std::filesystem;

TakeFiles::TakeFiles(const fs::path& first, int number) {
  const std::string stem = (first.parent_path() / first.stem()).string() +
                           (number > 1 ? fmt::format("-{}", number) : "");
  scene = stem + first.extension().string();
  calls = stem + ".calls.jsonl";
  sounds = stem + ".sounds";
}

bool TakeFiles::any_exists() const {
  return files::is_there(scene) || files::is_there(calls) || files::is_there(sounds);
}

void TakeFiles::remove() const try {
  if (fs::is_directory(sounds)) {
    for (const fs::path& file : std::vector<fs::path>(fs::directory_iterator(sounds), {})) {
      const std::string name = file.filename().string();
      if (name.ends_with(".wav") && (name.starts_with("sound-") || name.starts_with("stream-")))
        fs::remove(file);
    }
    fs::remove(sounds);
  }
  fs::remove(calls);
  fs::remove(scene);
} catch (const fs::filesystem_error& error) {
  throw OutputError(
      fmt::format("cannot remove {}: {}", files::shown(error.path1()), error.code().message()));
}

}  // namespace earshot::saving
