#include "golden/baseline.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <numeric>

#include "files/reading.h"
#include "golden/git_revision.h"
#include "golden/stored_golden.h"
#include "platform/paths.h"
#include "text/escape.h"

namespace earshot::golden {
namespace {

namespace fs = std::filesystem;

bool is_folder(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

/// The folder in `other` that corresponds to `here`. `other` may be a copy of `here`, or of any
/// folder above it, such as a whole checkout. So for golden/cars, this is the first that exists of
/// other/golden/cars and other/cars. If neither does but other/golden exists, `cars` is a new
/// folder, and the result is other/golden/cars. Failing that too, `other` itself is taken for the
/// copy of `here`.
fs::path counterpart(const fs::path& here, const fs::path& other) {
  std::vector<fs::path> parts;
  for (const fs::path& part : here.lexically_normal().relative_path()) {
    if (!part.empty() && part != "." && part != "..") parts.push_back(part);
  }
  std::optional<fs::path> new_folder;
  for (auto first = parts.begin(); first != parts.end(); ++first) {
    // std::divides joins the parts with the `/` of paths.
    fs::path found = std::accumulate(first, parts.end(), other, std::divides());
    // If cars has a subfolder cars/cars, then other/cars may be the copy of that subfolder. It
    // counts as the copy of cars only if it has such a subfolder too.
    if (is_folder(here / *first) && !is_folder(found / *first)) continue;
    if (is_folder(found)) return found;
    if (!new_folder && is_folder(other / *first)) new_folder = found;
  }
  return new_folder.value_or(other);
}

/// The goldens in a folder, by their paths from it, without any extension.
std::set<fs::path> goldens_in(const fs::path& folder, std::vector<files::Gap>& gaps) {
  if (!is_folder(folder)) return {};
  const files::Search search = files::find_scenes({platform::path_text(folder)});
  gaps.insert(gaps.end(), search.errors.begin(), search.errors.end());
  std::set<fs::path> scenes;
  for (const files::FoundFile& scene : search.scenes)
    scenes.insert(fs::path(scene.relative).replace_extension());
  std::set<fs::path> goldens;
  for (const files::FoundFile& file : search.others) {
    const auto name = golden_name_of(file.relative);
    if (!name || goldens.contains(*name)) continue;
    const StoredGolden golden = find_golden(folder / * name += ".json", scene::Store::audio);
    // With neither a scene nor a fingerprint, the files may be ordinary output of `render`.
    if (golden.fingerprint || (golden.exists() && scenes.contains(*name))) goldens.insert(*name);
  }
  return goldens;
}

}  // namespace

Baseline::Baseline(const fs::path& named, const std::string& against) : here_(named) {
  if (!is_folder(named)) {
    here_ = named.parent_path();
    only_ = named.stem();
  }
  is_folder(against) ? use_folder(against) : use_revision(against);
  if (only_) std::erase_if(goldens_, [&](const fs::path& name) { return name != *only_; });
}

void Baseline::use_folder(const fs::path& folder) {
  there_ = counterpart(here_, folder);
  if (files::identity_of(there_ / "") == files::identity_of(here_ / "." / "")) {
    throw InputError(
        fmt::format("--against: the goldens in {} would be compared with themselves; name another "
                    "folder, or a git revision",
                    files::shown(there_)));
  }
  goldens_ = goldens_in(there_, gaps_);
  if (goldens_.empty() && goldens_in(folder, gaps_).empty())
    throw InputError("--against: there are no goldens in " + files::shown(folder));
}

void Baseline::use_revision(const std::string& revision) {
  const GitRevision git(here_.empty() ? "." : here_, revision);
  std::vector<GitRevision::Entry> entries = git.list();
  std::set<fs::path> wanted;
  for (const GitRevision::Entry& entry : entries) {
    const auto name = golden_name_of(entry.path);
    if (only_ && name != only_) continue;
    if (entry.is_link && (name || !entry.path.has_extension())) {
      gaps_.push_back({here_ / entry.path,
                       fmt::format("this is a link or a submodule in {}, so it is not followed",
                                   text::backticked(revision))});
    }
    if (!name) continue;
    const fs::path scene = fs::path(*name) += ".json";
    const GoldenFiles golden(scene);
    wanted.insert({scene, golden.audio, golden.levels, golden.trace, golden.inputs});
  }
  std::erase_if(entries, [&](const GitRevision::Entry& entry) {
    return entry.is_link || !wanted.contains(entry.path);
  });
  revision_ = revision;
  there_ = scratch_.emplace() / "revision";
  git.copy(entries, there_);
  goldens_ = goldens_in(there_, gaps_);
}

std::string Baseline::with_users_names(std::string message) const {
  if (!scratch_) return message;
  const std::string temporary = files::shown(there_ / "");
  if (const std::size_t at = message.find(temporary); at != std::string::npos)
    message.replace(at, temporary.size(),
                    text::printable(revision_ + ':' + platform::path_text(here_ / "")));
  return message;
}

}  // namespace earshot::golden
