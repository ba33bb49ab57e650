#include "cli/scene_search.h"

#include <fmt/format.h>

#include <set>

#include "cli/console.h"
#include "files/reading.h"
#include "scene/read/read_scene.h"

namespace earshot::cli {

void print_gaps(const std::vector<files::Gap>& gaps, std::string_view severity) {
  for (const auto& [path, cause] : gaps)
    print_message(fmt::format("{}: {}: {}\n", files::shown(path), severity, cause));
}

InputError no_scenes_in(const std::filesystem::path& folder) {
  return InputError("there are no scenes (.json files) in " + files::shown(folder));
}

files::Search find_scenes(const std::vector<std::string>& paths) {
  files::Search search = files::find_scenes(paths);
  print_gaps(search.warnings, "warning");
  const std::set<std::filesystem::path> named(paths.begin(), paths.end());
  const auto others = std::erase_if(search.scenes, [&](const files::FoundFile& file) {
    if (named.contains(file.path) || !scene::is_other_json(file.path)) return false;
    print_gaps({{file.path, "this is no scene, so it is passed over"}}, "note");
    return true;
  });
  if (others > 0 && search.scenes.empty()) search.without_scenes.emplace_back(paths.front());
  return search;
}

files::Search search_for_scenes(const std::vector<std::string>& paths) {
  files::Search search = find_scenes(paths);
  if (!search.without_scenes.empty()) throw no_scenes_in(search.without_scenes.front());
  return search;
}

}  // namespace earshot::cli
