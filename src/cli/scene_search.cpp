#include "cli/scene_search.h"

#include "cli/console.h"
#include "scene/read/scene_search.h"

namespace earshot::cli {

void print_gaps(const std::vector<files::Gap>& gaps, std::string_view severity) {
  print_message(files::describe(gaps, severity));
}

files::Search find_scenes(const std::vector<std::string>& paths) {
  files::Search search = files::find_scenes(paths);
  print_gaps(search.warnings, "warning");
  print_gaps(scene::pass_over_other_json(search, paths), "note");
  return search;
}

files::Search search_for_scenes(const std::vector<std::string>& paths) {
  files::Search search = find_scenes(paths);
  if (!search.without_scenes.empty()) throw scene::no_scenes_in(search.without_scenes.front());
  return search;
}

}  // namespace earshot::cli
