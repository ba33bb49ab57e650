#include "cli/take_names.h"

#include <fmt/format.h>

#include "cli/console.h"
#include "files/output_file.h"
#include "files/reading.h"
#include "naming/kept_streams.h"
#include "saving/kept_sounds.h"
#include "scene/limits.h"
#include "scene/read/read_scene.h"

namespace earshot::cli {

scene::JsonText read_take_text(const std::filesystem::path& file) try {
  return scene::JsonText(files::read_text(file, scene::kMaxSceneBytes));
} catch (const scene::Fault& fault) {
  throw InputError(fmt::format("{}:{}:{}: {}", files::shown(file), fault.location.line,
                               fault.location.column, fault.what()));
}

std::optional<scene::Scene> read_take_to_name(const std::filesystem::path& file) {
  scene::JsonText json = read_take_text(file);
  if (json.find({"calls"}) == nullptr)
    throw InputError(
        fmt::format("{} is not a take; save one with: earshot launch --save", files::shown(file)));
  for (const std::string_view section : {"sounds", "sources", "expect"}) json.erase({section});
  inputs::SoundLibrary library;
  scene::Diagnostics diagnostics(files::shown(file));
  std::optional<scene::Scene> take =
      scene::parse_scene(json.text(), file, {}, library, diagnostics);
  print_message(diagnostics.text());
  return take;
}

void restore_stream_names(const saving::TakeFiles& files) try {
  if (!files::is_there(files.calls)) return;
  for (const saving::TakeFiles& each : saving::scenes_of(files)) {
    scene::JsonText json = read_take_text(each.scene);
    if (!naming::names_kept_streams(json)) continue;
    const std::optional<scene::Scene> take = read_take_to_name(each.scene);
    if (!take) continue;
    naming::find_kept_streams(*take, json);
    files::write_file(each.scene, json.text());
    saving::remove_unnamed_kept_streams(files);
  }
} catch (const std::runtime_error& error) {
  print_message(fmt::format("earshot: warning: the streams of {} may lack their names: {}\n",
                            files::shown(files.scene), error.what()));
}

}  // namespace earshot::cli
