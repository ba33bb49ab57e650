#include "cli/batch.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "cli/interruption.h"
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

int share_threads(output::RendererOptions& options, std::size_t jobs) {
  const auto at_once =
      static_cast<int>(std::clamp<std::size_t>(jobs, 1, options.execution.threads));
  options.execution.threads /= at_once;
  return at_once;
}

output::Progress BatchProgress::of_job(int index) {
  return [this, index](double share) {
    throw_if_interrupted();
    const std::lock_guard lock(mutex_);
    total_ += share - std::exchange(shares_[index], share);
    bar_.show(total_ / static_cast<double>(shares_.size()));
  };
}

void Clashes::add_input(const std::filesystem::path& path) {
  inputs_.insert(files::identity_of(path));
}

void Clashes::add_inputs(const scene::Scene& scene) {
  add_input(scene.file);
  for (const scene::Input& input : scene.inputs) add_input(input.path);
}

void Clashes::refuse_input(const std::filesystem::path& output) const {
  if (output.empty() || !inputs_.contains(files::identity_of(output))) return;
  throw InputError(
      fmt::format("{} is an input of the scene, so it cannot be an output; choose another name",
                  files::shown(output)));
}

void Clashes::add_outputs(const std::vector<std::filesystem::path>& paths) {
  for (const std::filesystem::path& path : paths) {
    if (path.empty() || (path != "-" && files::OutputFile::is_stream(path))) continue;
    refuse_input(path);
    if (!outputs_.insert(files::identity_of(path)).second) {
      throw InputError(fmt::format("two results would go to {}; send one elsewhere",
                                   path == "-" ? "standard output" : files::shown(path)));
    }
  }
}

}  // namespace earshot::cli
