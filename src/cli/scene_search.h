#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "files/search.h"

/// Finds the scenes that a command line names, and tells the user what the search left out.
namespace earshot::cli {

/// Prints "PATH: SEVERITY: cause" for each path that a search left out.
void print_gaps(const std::vector<files::Gap>& gaps, std::string_view severity);

/// Expands the files and folders of a command line into scenes, and prints the search's warnings. A
/// JSON file in a folder is skipped if it is plainly not a scene.
files::Search find_scenes(const std::vector<std::string>& paths);

/// Like find_scenes(), but it throws InputError for a folder with no scenes.
files::Search search_for_scenes(const std::vector<std::string>& paths);

}  // namespace earshot::cli
