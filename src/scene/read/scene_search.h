#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "errors/errors.h"
#include "files/search.h"

/// Tells the scenes in a folder from its other JSON files.
namespace earshot::scene {

/// Removes from a search the JSON files that are plainly no scenes, and returns a note on each. A
/// file that is itself among `paths`, the files and folders that were searched, stays.
std::vector<files::Gap> pass_over_other_json(files::Search& search,
                                             const std::vector<std::string>& paths);

/// The error for a folder that the user named, and that has no scenes.
InputError no_scenes_in(const std::filesystem::path& folder);

}  // namespace earshot::scene
