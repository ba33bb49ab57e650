// The C API's scene: loading it from a file or from text, and asking about it.

#include "api/scene.h"

#include <map>
#include <utility>

#include "api/error.h"
#include "api/options.h"
#include "api/text.h"
#include "files/reading.h"
#include "output/dcase.h"
#include "output/labels.h"
#include "output/stems.h"
#include "scene/read/read_scene.h"
#include "simd/target.h"
#include "text/json_writer.h"

namespace earshot::api {
namespace {

std::string labels_as_json(const scene::Source& source) {
  text::JsonWriter json(text::JsonWriter::Style::spaced);
  output::write_labels(source.labels, json);
  return json.text();
}

std::string labels_as_json(const scene::Scene& scene) {
  text::JsonWriter json(text::JsonWriter::Style::spaced);
  output::write_labels(scene, json);
  return json.text();
}

/// Numbers the items that have labels from 0, and gives the others -1.
template <class Labelled>
std::vector<std::int32_t> number_labelled(const std::vector<Labelled>& all) {
  std::vector<std::int32_t> indices;
  indices.reserve(all.size());
  std::int32_t next = 0;
  for (const Labelled& item : all) indices.push_back(item.labels.empty() ? -1 : next++);
  return indices;
}

/// Loads the scene in `json` or, without that, in `file`. Either way, `file` is the scene's name in
/// messages, and its folder is where relative paths start.
EarshotScene load(std::optional<std::string> json, const std::filesystem::path& file,
                  const EarshotOptions& options, bool may_read_disk) {
  options.levels.check();
  const simd::ScopedTarget target(options.rendering.execution.target);  // a room may trace rays
  scene::ReadOptions reading{options.resolver, &options.cancellation_or_never()};
  if (!may_read_disk) reading.resolver.forbid_disk();
  const auto library = options.library();
  scene::Diagnostics diagnostics(files::shown(file));
  if (options.wants_advice) diagnostics.ask_for_advice();
  auto read = json ? scene::parse_scene(std::move(*json), file, options.overrides, *library,
                                        diagnostics, reading)
                   : scene::read_scene(file, options.overrides, *library, diagnostics, reading);
  auto prepared = preflight::prepare(std::move(read), diagnostics, *reading.cancellation);
  reading.cancellation->throw_if_requested();
  if (!prepared || !scene::check_selection(prepared->scene, options.selection, diagnostics))
    throw FaultyScene(std::move(diagnostics));
  std::vector<std::string> warnings;
  output::ProgressMeter unwatched({}, 1);
  const double gain =
      options.levels.gain_for(*prepared, options.cancellable_rendering(), unwatched, warnings);
  for (const std::string& warning : warnings) diagnostics.warn({}, warning);
  return {std::move(*prepared), diagnostics, options, gain};
}

}  // namespace
}  // namespace earshot::api

EarshotScene::EarshotScene(earshot::preflight::PreparedScene loaded,
                           const earshot::scene::Diagnostics& found, const EarshotOptions& options,
                           double found_gain)
    : prepared(std::make_shared<earshot::preflight::PreparedScene>(std::move(loaded))),
      findings(found),
      selection(options.selection),
      gain(found_gain),
      may_overload(options.levels.loudness.lufs && !options.levels.loudness.true_peak_db),
      labels(earshot::api::labels_as_json(prepared->scene)),
      label_indices(prepared->scene.calls ? earshot::api::number_labelled(prepared->scene.sounds)
                                          : earshot::api::number_labelled(prepared->scene.sources)),
      stems(earshot::output::groups_with_stems(prepared->scene, options.grouping, selection)) {
  using earshot::scene::Grouping;
  const bool is_by_sound = options.grouping == Grouping::sound;
  groups_ =
      earshot::scene::groups_of(prepared->scene, is_by_sound ? Grouping::source : options.grouping);
  labels_.reserve(prepared->scene.sources.size());  // so that the pointers into it stay valid
  for (const earshot::scene::Source& source : prepared->scene.sources) {
    labels_.push_back(earshot::api::labels_as_json(source));
    sources.push_back({source.name.c_str(), labels_.back().c_str(), source.bus.c_str()});
  }
  for (const earshot::scene::Group& group : groups_) {
    for (const int source : group.sources) sources[source].stem = group.name.c_str();
  }
  if (!is_by_sound) return;
  std::map<std::string_view, int> indices;
  for (int index = 0; index < std::ssize(stems); ++index) indices[stems[index].name] = index;
  for (const earshot::scene::Sound& sound : prepared->scene.sounds)
    stems_by_sound.push_back(indices.contains(sound.name) ? indices[sound.name] : -1);
}

earshot::preflight::PreparedScene EarshotScene::stem(const earshot::scene::Group& group) const {
  std::call_once(part_maker_made_, [this] { part_maker_.emplace(prepared->scene); });
  return {part_maker_->part(group), prepared->frames};
}

EarshotError* earshot_scene_load_text(const char* json, size_t size, const char* folder,
                                      const EarshotOptions* options, EarshotScene** scene) {
  using namespace earshot::api;
  return create(scene, "scene", [&] {
    return load(std::string(required(json, "json"), size),
                path_from(folder != nullptr ? folder : "") / "scene", or_defaults(options),
                /*may_read_disk=*/folder != nullptr);
  });
}

EarshotError* earshot_scene_load_file(const char* path, const EarshotOptions* options,
                                      EarshotScene** scene) {
  using namespace earshot::api;
  return create(scene, "scene", [&] {
    return load(std::nullopt, path_from(required(path, "path")), or_defaults(options),
                /*may_read_disk=*/true);
  });
}

void earshot_scene_destroy(EarshotScene* scene) { delete scene; }

int32_t earshot_scene_rate(const EarshotScene* scene) { return scene->prepared->rate(); }
int32_t earshot_scene_channels(const EarshotScene* scene) { return scene->prepared->channels(); }
int64_t earshot_scene_frames(const EarshotScene* scene) { return scene->prepared->frames; }

const EarshotFindings* earshot_scene_findings(const EarshotScene* scene) {
  return &scene->findings;
}

const char* earshot_scene_labels(const EarshotScene* scene) { return scene->labels.c_str(); }

const EarshotSource* earshot_scene_source(const EarshotScene* scene, size_t index) {
  return index < scene->sources.size() ? &scene->sources[index] : nullptr;
}

const char* earshot_scene_stem(const EarshotScene* scene, size_t index) {
  return index < scene->stems.size() ? scene->stems[index].name.c_str() : nullptr;
}

EarshotError* earshot_scene_dcase(const EarshotScene* scene, const EarshotOptions* options,
                                  EarshotText** csv) {
  using namespace earshot::api;
  return create(csv, "csv", [&] {
    EarshotText result;
    required(scene, "scene");  // throws if it is null
    earshot::output::write_dcase(*scene->prepared, scene->selection,
                                 or_defaults(options).cancellation_or_never(),
                                 [&](std::string_view lines) { result.text += lines; });
    return result;
  });
}
