#include "golden/take_rules.h"

#include <algorithm>

#include "files/reading.h"
#include "golden/trace_diff.h"
#include "scene/game_values.h"

namespace earshot::golden {

void refuse_idle_overrides(const scene::Scene& scene, const std::optional<Fingerprint>& golden) {
  // A take's source has a location only if the scene overrides it in `sources`.
  const auto idle = std::ranges::find_if(scene.sources, [](const scene::Source& source) {
    return source.is_idle && !source.location.path.empty();
  });
  if (idle == scene.sources.end()) return;
  if (golden && golden->inputs == fingerprint_of(scene, /*overrides=*/{}, /*rendering=*/{}).inputs)
    return;
  scene::Diagnostics diagnostics(files::shown(scene.file));
  diagnostics.error(idle->location, scene::describe_idle_override(*idle));
  throw InputError(std::string(text::trim(diagnostics.text())));
}

scene::Tolerance tolerance_for_take(const scene::Scene& scene, const scene::Tolerance& given,
                                    const std::filesystem::path& golden_trace,
                                    const std::filesystem::path& actual_trace,
                                    const Cancellation& cancellation) try {
  constexpr double kRoundingDb = -100;  // dBFS
  constexpr double kRoundingOfLevelsDb = 0.01;
  const bool is_renumbered = scene.calls && given.is_exact() &&
                             differ_only_in_names(golden_trace, actual_trace, cancellation);
  if (!is_renumbered) return given;
  return scene.store == scene::Store::levels ? scene::Tolerance{.levels_db = kRoundingOfLevelsDb}
                                             : scene::Tolerance{.peak_db = kRoundingDb};
} catch (const InputError&) {
  return given;  // the comparison itself reports a trace that is missing or damaged
}

}  // namespace earshot::golden
