#include "golden/orphans.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "files/reading.h"
#include "golden/fingerprint.h"
#include "golden/stored_golden.h"

namespace earshot::golden {
namespace {

namespace fs = std::filesystem;

/// For each .inputs, .levels or .trace.csv file with no scene beside it, the path that the scene
/// would have.
std::set<fs::path> missing_scenes(const files::Search& search) {
  std::set<fs::path> missing;
  for (const files::FoundFile& file : search.others) {
    if (auto name = golden_name_of(file.path)) missing.insert(*name += ".json");
  }
  std::set<fs::path> owned;
  const auto stem_of = [](const fs::path& scene) {
    return files::place_of(scene).replace_extension();
  };
  for (const files::FoundFile& scene : search.scenes) owned.insert(stem_of(scene.path));
  std::erase_if(missing, [&](const fs::path& scene) { return owned.contains(stem_of(scene)); });
  return missing;
}

}  // namespace

std::vector<files::Gap> add_unverified(const files::Search& search, std::vector<Result>& results) {
  std::set<fs::path> inputs;
  for (const Result& result : results) {
    for (const scene::Input& input : result.inputs) inputs.insert(input.identity);
  }
  const auto is_unused = [&](const fs::path& file) {
    return files::is_there(file) && !inputs.contains(files::identity_of(file));
  };
  std::vector<files::Gap> doubtful;
  for (const fs::path& scene : missing_scenes(search)) {
    const GoldenFiles golden(scene);
    const auto fingerprint = read_fingerprint(golden.inputs);
    const bool has_levels = is_levels_file(golden.levels);
    // Beside a golden that stores levels, a WAV file is the user's own.
    const bool stores_levels = fingerprint ? !fingerprint->levels.empty() : has_levels;
    const bool has_audio = !stores_levels && is_unused(golden.audio);
    const bool has_trace =
        is_unused(golden.trace) && files::begins_with(golden.trace, "time,source,");
    const bool has_inputs = fingerprint.has_value();
    std::vector<std::string> left;
    for (const auto& [is_left, file] :
         {std::pair(has_audio, golden.audio), std::pair(has_levels, golden.levels),
          std::pair(has_trace, golden.trace), std::pair(has_inputs, golden.inputs)}) {
      if (is_left) left.push_back(files::shown(file.filename()));
    }
    const std::string list = fmt::format("{}", fmt::join(left, ", "));
    // Only a golden has a levels file, or a fingerprint beside its audio or its trace.
    if (has_levels || (has_inputs && (has_audio || has_trace))) {
      results.push_back(
          {scene,
           Result::Status::failed,
           {"the scene is gone, so nothing checks its golden; restore it, or delete " + list}});
    } else if (has_inputs || has_trace) {
      doubtful.push_back(
          {scene, "there is no such scene, but its golden seems to be left: " + list});
    }
  }
  for (const auto& [path, cause] : search.errors)
    results.push_back({path, Result::Status::error, {cause}});
  return doubtful;
}

}  // namespace earshot::golden
