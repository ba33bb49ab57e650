#include "files/search.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <map>
#include <set>

#include "files/reading.h"
#include "platform/paths.h"
#include "text/words.h"

namespace earshot::files {
namespace {

namespace fs = std::filesystem;

bool is_scene_name(const fs::path& path) {
  return text::equal_ignoring_case(path.extension().string(), ".json");
}

/// Whether the name has an extension that begins with a letter: "a.wav" has, and "v1.2" has not.
bool has_file_extension(const fs::path& path) {
  const std::string ending = text::lowercase(path.extension().string());
  return ending.size() > 1 && ending[1] >= 'a' && ending[1] <= 'z';
}

bool is_at_or_above(const fs::path& folder, const fs::path& path) {
  return std::ranges::mismatch(folder, path).in1 == folder.end();
}

/// The state of one call of `find_scenes`.
class Searcher {
 public:
  explicit Searcher(const std::vector<std::string>& paths) : roots_(paths.begin(), paths.end()) {}

  Search run() {
    for (Root& root : roots_) {
      if (std::error_code ignored; fs::is_directory(root.path, ignored)) {
        enter(root.path, root);
      } else {
        root.scenes.push_back({root.path, root.path.filename()});
      }
    }
    // Links are followed last, so that a folder is found under its real path if it can be.
    for (; !links_.empty(); links_.pop_front())
      follow(links_.front().first, *links_.front().second);
    std::set<fs::path> seen;
    for (Root& root : roots_) {
      if (root.scenes.empty() && !root.is_partial) search_.without_scenes.push_back(root.path);
      std::ranges::sort(root.scenes, {},
                        [](const FoundFile& file) { return platform::path_text(file.path); });
      for (const FoundFile& file : root.scenes) {
        // A link to a scene is a scene of its own, as its inputs are looked for beside the link.
        if (seen.insert(place_of(file.path)).second) search_.scenes.push_back(file);
      }
    }
    return std::move(search_);
  }

 private:
  /// One of the paths on the command line.
  struct Root {
    explicit Root(const std::string& named) : path(named) {}

    fs::path path;
    std::vector<FoundFile> scenes;
    bool is_partial = false;  ///< another root took some of its folders, or some could not be read
  };

  /// A folder that has been searched: under which path, and for which root.
  struct Visit {
    fs::path name;
    const Root* root;
  };

  void enter(const fs::path& folder, Root& root) {
    const auto [visit, is_new] = visits_.emplace(identity_of(folder), Visit{folder, &root});
    // A folder is searched only once. A link to it that the search came upon gets a warning.
    if (!is_new) {
      root.is_partial |= visit->second.root != &root;
      if (folder == root.path || !is_link(folder)) return;
      search_.warnings.push_back(
          {folder, fmt::format("this is the folder {}, which is searched only once",
                               shown(visit->second.name))});
      return;
    }
    // The folder is closed before those in it are opened, so a deep tree needs few handles.
    std::set<fs::directory_entry> entries;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
      if (!entry->path().filename().string().starts_with('.')) entries.insert(*entry);
    }
    if (error) note_missed({folder, "cannot search the folder: " + error.message()}, root);
    for (const fs::directory_entry& entry : entries) classify(entry, root);
  }

  void classify(const fs::directory_entry& entry, Root& root) {
    const fs::path& path = entry.path();
    std::error_code error;
    if (fs::is_directory(entry.status(error))) {
      if (!is_link(path)) return enter(path, root);
      links_.emplace_back(path, &root);
    } else if (is_scene_name(path)) {
      root.scenes.push_back({path, path.lexically_relative(root.path)});
    } else if (error) {
      note_unreachable(path, error, root);
    } else {
      search_.others.push_back({path, path.lexically_relative(root.path)});
    }
  }

  /// Searches the folder that `link` leads to, unless that folder contains the root, as the search
  /// would then take in files that the user did not name.
  void follow(const fs::path& link, Root& root) {
    const fs::path target = identity_of(link);
    if (visits_.contains(target) || !is_at_or_above(target, identity_of(root.path)))
      return enter(link, root);
    search_.warnings.push_back(
        {link, fmt::format("the link leads to a folder above {}, so it is not followed",
                           shown(root.path))});
  }

  void note_unreachable(const fs::path& path, const std::error_code& error, Root& root) {
    std::error_code no_link;
    const fs::path target = fs::read_symlink(path, no_link);
    const Gap gap{path, no_link ? "cannot read it: " + error.message()
                                : fmt::format("cannot follow the link to {}: {}", shown(target),
                                              error.message())};
    // The entry cannot be examined. Without a file's extension it may be a folder of scenes, which
    // makes this an error and not a warning.
    if (!has_file_extension(path)) return note_missed(gap, root);
    search_.warnings.push_back(gap);
  }

  void note_missed(const Gap& gap, Root& root) {
    search_.errors.push_back(gap);
    root.is_partial = true;
  }

  std::vector<Root> roots_;
  std::map<fs::path, Visit> visits_;              ///< by the folders' identities
  std::deque<std::pair<fs::path, Root*>> links_;  ///< links to folders, yet to be followed
  Search search_;
};

}  // namespace

std::string describe(const std::vector<Gap>& gaps, std::string_view severity) {
  std::string lines;
  for (const auto& [path, cause] : gaps)
    lines += fmt::format("{}: {}: {}\n", shown(path), severity, cause);
  return lines;
}

Search find_scenes(const std::vector<std::string>& paths) { return Searcher(paths).run(); }

}  // namespace earshot::files
