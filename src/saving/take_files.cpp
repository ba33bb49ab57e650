#include "saving/take_files.h"

#include <fmt/format.h>

#include <vector>

#include "files/reading.h"
#include "platform/paths.h"
#include "scene/saved_sounds.h"

namespace earshot::saving {

namespace fs = std::filesystem;

namespace {

std::vector<fs::path> saved_sounds_in(const fs::path& folder) {
  std::vector<fs::path> sounds;
  std::error_code no_folder;
  for (const fs::path& file : fs::directory_iterator(folder, no_folder)) {
    if (scene::is_saved_sound(file)) sounds.push_back(file);
  }
  return sounds;
}

void remove_saved_file(const fs::path& file) {
  std::error_code error;
  fs::remove(file, error);
  if (error)
    throw OutputError(fmt::format("cannot remove {}: {}", files::shown(file), error.message()));
}

}  // namespace

TakeFiles::TakeFiles(const fs::path& first, int number) {
  const std::string stem = platform::path_text(first.parent_path() / first.stem()) +
                           (number > 1 ? fmt::format("-{}", number) : "");
  scene = stem + first.extension().string();
  calls = stem + ".calls.jsonl";
  sounds = stem + ".sounds";
}

std::vector<fs::path> TakeFiles::saved_sounds() const { return saved_sounds_in(sounds); }

bool TakeFiles::has_sounds() const { return !saved_sounds_in(sounds).empty(); }

void TakeFiles::remove_scene() const { remove_saved_file(scene); }

void TakeFiles::remove_calls() const { remove_saved_file(calls); }

void TakeFiles::remove_sounds(const std::function<bool(const fs::path&)>& is_unwanted) const {
  for (const fs::path& file : saved_sounds_in(sounds)) {
    if (is_unwanted(file)) remove_saved_file(file);
  }
  // Removing the folder fails, as it should, if any file is left in it.
  if (std::error_code has_other_files; !files::is_link(sounds)) fs::remove(sounds, has_other_files);
}

}  // namespace earshot::saving
