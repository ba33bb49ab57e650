#include "scene/read/scene_search.h"

#include <set>

#include "files/reading.h"
#include "scene/read/read_scene.h"

namespace earshot::scene {

std::vector<files::Gap> pass_over_other_json(files::Search& search,
                                             const std::vector<std::string>& paths) {
  const std::set<std::filesystem::path> named(paths.begin(), paths.end());
  std::vector<files::Gap> notes;
  std::erase_if(search.scenes, [&](const files::FoundFile& file) {
    if (named.contains(file.path) || !is_other_json(file.path)) return false;
    notes.push_back({file.path, "this is no scene, so it is passed over"});
    return true;
  });
  if (!notes.empty() && search.scenes.empty()) search.without_scenes.emplace_back(paths.front());
  return notes;
}

InputError no_scenes_in(const std::filesystem::path& folder) {
  return InputError("there are no scenes (.json files) in " + files::shown(folder));
}

}  // namespace earshot::scene
