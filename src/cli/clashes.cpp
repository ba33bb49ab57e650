#include "cli/clashes.h"

#include <fmt/format.h>

#include "errors/errors.h"
#include "files/output_file.h"
#include "files/reading.h"
#include "platform/file_access.h"
#include "platform/paths.h"
#include "saving/take_scene.h"
#include "scene/saved_sounds.h"
#include "text/words.h"

namespace earshot::cli {
namespace {

bool is_scene_of_take(const std::filesystem::path& file) try {
  return text::equal_ignoring_case(file.extension().string(), ".json") &&
         saving::TakeScene::read(saving::TakeFiles(file)).has_value();
} catch (const InputError&) {
  // The user may be in the middle of an edit.
  return files::is_there(saving::TakeFiles(file).calls);
}

/// A take cannot be made again as a render can, so no output may replace a file of any take.
void refuse_file_of_take(const std::filesystem::path& output) {
  const std::filesystem::path file = files::identity_of(output);
  if (!files::is_there(file)) return;
  if (scene::is_saved_sound(file) || file.filename().string().ends_with(".calls.jsonl") ||
      is_scene_of_take(file)) {
    throw InputError(
        fmt::format("{} belongs to a take, so it cannot be an output; choose another name",
                    files::shown(output)));
  }
}

}  // namespace

void Clashes::add_input(const std::filesystem::path& path) {
  inputs_.insert(platform::path_key(files::identity_of(path)));
}

void Clashes::add_inputs(const scene::Scene& scene) {
  add_input(scene.file);
  for (const scene::Input& input : scene.inputs) add_input(input.path);
}

void Clashes::refuse_input(const std::filesystem::path& output) const {
  if (output.empty() || !inputs_.contains(platform::path_key(files::identity_of(output)))) return;
  throw InputError(
      fmt::format("{} is an input of the scene, so it cannot be an output; choose another name",
                  files::shown(output)));
}

void Clashes::add_outputs(const std::vector<std::filesystem::path>& paths) {
  for (const std::filesystem::path& path : paths) {
    // A device or a pipe may take several outputs, but standard output may take only one.
    if (path.empty() || (path != "-" && files::OutputFile::is_stream(path))) continue;
    refuse_input(path);
    refuse_file_of_take(path);
    if (!outputs_.insert(platform::path_key(files::identity_of(path))).second) {
      throw InputError(fmt::format("two results would go to {}; send one elsewhere",
                                   path == "-" ? "standard output" : files::shown(path)));
    }
  }
}

void remove_earlier_results(const std::filesystem::path& file) {
  if (files::OutputFile::is_stream(file) || !files::begins_with(file, "<")) return;
  // `check_writable` returns an error, so the file is removed only if it may be written.
  if (std::error_code ignored; !platform::check_writable(file))
    std::filesystem::remove(files::identity_of(file), ignored);
}

}  // namespace earshot::cli
