#include "cli/clashes.h"

#include <fmt/format.h>

#include "errors/errors.h"
#include "files/output_file.h"
#include "files/reading.h"
#include "platform/file_access.h"
#include "platform/paths.h"

namespace earshot::cli {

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
    // A device or a pipe may take several outputs, but standard output may take only one.
    if (path.empty() || (path != "-" && files::OutputFile::is_stream(path))) continue;
    refuse_input(path);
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
