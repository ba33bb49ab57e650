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
/// folder above it, such as a whole checkout. So ever shorter endings of `here` are tried in
/// `other`: for golden/cars, first other/golden/cars and then other/cars. The result is:
///  1. the first of those folders that exists;
///  2. or else the first whose top folder exists, such as other/golden, as `here` is then new;
///  3. or else `other` itself.
fs::path counterpart(const fs::path& here, const fs::path& other) {
  std::vector<fs::path> parts;
  for (const fs::path& part : here.lexically_normal().relative_path()) {
    if (!part.empty() && part != "." && part != "..") parts.push_back(part);
  }
  std::optional<fs::path> new_folder;
  for (auto first = parts.begin(); first != parts.end(); ++first) {
    // std::divides joins the parts with the `/` of paths.
    fs::path found = std::accumulate(first, parts.end(), other, std::divides());
    // A subfolder of `here` may have the name that is being tried, as in cars/cars. Then `found`
    // could be the copy of that subfolder, so `found` must have such a subfolder too.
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
    const fs::path scene_file = (folder / *name).concat(".json");
    const StoredGolden golden = find_golden(scene_file, /*assumed=*/scene::Store::audio);
    // A WAV file and a trace could be ordinary output of `render`. They count as a golden only if
    // the scene is beside them, or a fingerprint, which is the .inputs file that `verify` writes.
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
  // The endings make both paths end in a slash, and make an empty `here_` the current folder.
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
    // A link may lead to a folder of goldens whatever its name is, unless it leads to a file now.
    if (std::error_code ignored;
        entry.is_link && (name || !fs::is_regular_file(here_ / entry.path, ignored))) {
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

std::string Baseline::with_revision_paths(std::string message) const {
  if (!scratch_) return message;
  const std::string temporary = files::shown(there_ / "");
  const std::string shown = text::printable(revision_ + ':' + platform::path_text(here_ / ""));
  for (std::size_t at = 0; (at = message.find(temporary, at)) != std::string::npos;
       at += shown.size())
    message.replace(at, temporary.size(), shown);
  return message;
}

}  // namespace earshot::golden
