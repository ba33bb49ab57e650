#include "cli/source_curves.h"

#include <algorithm>

#include "cli/console.h"
#include "files/reading.h"
#include "scene/read/read_scene.h"
#include "text/option_values.h"

namespace earshot::cli {

std::optional<scene::Scene> read_for_curves(const std::string& file,
                                            const scene::Overrides& overrides,
                                            inputs::SoundLibrary& library) {
  scene::Diagnostics diagnostics(files::shown(file));
  std::optional<scene::Scene> scene = scene::read_scene(file, overrides, library, diagnostics);
  print_message(diagnostics.text());
  return scene;
}

std::vector<const scene::Source*> choose_sources(const scene::Scene& scene,
                                                 std::span<const std::string> names) {
  if (scene.calls)
    throw InputError("a take's distances change as it plays; its trace has the gains");
  std::vector<const scene::Source*> chosen;
  for (const std::string& name : names) {
    const auto source = std::ranges::find(scene.sources, name, &scene::Source::name);
    if (source == scene.sources.end())
      text::fail_unknown_value(name, text::names_in(scene.sources));
    chosen.push_back(&*source);
  }
  if (names.empty()) {
    for (const scene::Source& source : scene.sources) chosen.push_back(&source);
  }
  return chosen;
}

std::optional<double> fixed_gain_of(const scene::Source& source) {
  const tracks::Track* track = source.settings.find(al::Attribute::gain);
  if (track == nullptr) return 1;
  const std::optional<Vec3> gain = track->constant();
  return gain && gain->x > 0 ? std::optional(gain->x) : std::nullopt;
}

fitting::Curve curve_of(const scene::Scene& scene, const scene::Source& source, double floor) {
  return {scene.attenuation_of(source),
          fixed_gain_of(source).value_or(1),
          {floor, std::max(floor, source.settings.initial(al::Attribute::max_gain))}};
}

double last_corner(const acoustics::Attenuation& attenuation, double references) {
  const auto& [model, rolloff, custom] = attenuation;
  if (custom == nullptr) {
    return rolloff.max_distance < al::kAny ? rolloff.max_distance
                                           : references * rolloff.reference_distance;
  }
  if (!custom->engine) return custom->points.back().distance;
  return custom->engine->max_distance().value_or(references * custom->engine->reference_distance());
}

}  // namespace earshot::cli
