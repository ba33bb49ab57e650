#include "golden/take_rules.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "files/reading.h"
#include "player/own_al.h"
#include "player/player.h"
#include "scene/game_values.h"
#include "text/escape.h"

namespace earshot::golden {
namespace {

/// Null if there is none. A take's source has a location only if the scene overrides it.
const scene::Source* first_idle_override(const scene::Scene& scene) {
  const auto idle = std::ranges::find_if(scene.sources, [](const scene::Source& source) {
    return source.is_idle && !source.location.path.empty();
  });
  return idle != scene.sources.end() ? &*idle : nullptr;
}

/// Whether the scene overrides the attribute in any play of the sound.
bool is_overridden(const scene::Scene& scene, int sound, al::Attribute attribute) {
  if (attribute == al::Attribute::distance_model) return scene.world.model != nullptr;
  return std::ranges::any_of(scene.sources, [&](const scene::Source& source) {
    return source.sounds.contains(sound) &&
           scene::override_of(source, &scene.sounds[sound], attribute) != nullptr;
  });
}

[[noreturn]] void refuse(const scene::Scene& scene, const scene::Location& where,
                         const std::string& message) {
  scene::Diagnostics diagnostics(files::shown(scene.file));
  diagnostics.error(where, message);
  throw InputError(std::string(text::trim(diagnostics.text())));
}

}  // namespace

void refuse_idle_overrides(const scene::Scene& scene) {
  if (const scene::Source* idle = first_idle_override(scene))
    refuse(scene, idle->location, scene::describe_idle_override(*idle));
}

void refuse_unused_edits(const scene::Scene& scene, const std::optional<Fingerprint>& golden) {
  const auto unplayed =
      scene.calls ? scene::unplayed_names(scene) : std::vector<const scene::Sound*>();
  if (first_idle_override(scene) == nullptr && unplayed.empty()) return;
  if (golden && golden->inputs == fingerprint_of(scene, /*overrides=*/{}, /*rendering=*/{}).inputs)
    return;
  refuse_idle_overrides(scene);
  refuse(scene, unplayed.front()->location, scene::describe_unplayed_names(unplayed));
}

std::vector<std::string> note_hidden_settings(const scene::Scene& scene) {
  using enum al::Attribute;
  std::vector<std::string> notes;
  for (const scene::Expectation& entry : scene.expectations) {
    if (!scene.calls || entry.kind != scene::Expectation::Kind::attenuation) continue;
    for (const al::Attribute attribute :
         {distance_model, distance_curve, reference_distance, max_distance, rolloff_factor}) {
      if (!is_overridden(scene, entry.sounds.front(), attribute)) continue;
      const std::string& path = entry.location.path;
      notes.push_back(fmt::format(
          "{}: the scene overrides the {} of sound \"{}\", so this entry does not check the "
          "game's; remove the override once the game has that value",
          path.substr(0, path.find('.')), al::info(attribute).name,
          text::printable(entry.sound_name)));
    }
  }
  return notes;
}

void name_sounds_in(std::vector<SourceDiff>& diffs, const scene::Scene& scene,
                    const Cancellation& cancellation) {
  if (!scene.calls || std::ranges::none_of(scene.sounds, &scene::Sound::is_named)) return;
  player::OwnAl openal(scene, {.cancellation = &cancellation});
  player::Player player(scene, openal);
  for (SourceDiff& diff : diffs) {
    const auto source = std::ranges::find(scene.sources, diff.name, &scene::Source::name);
    const double frame = std::round(diff.time * scene.output.device.rate);
    if (source == scene.sources.end() ||
        frame >= static_cast<double>(scene.output.duration.value_or(0)))
      continue;
    player.render(std::max<Frame>(0, static_cast<Frame>(frame) + 1 - player.clock()), nullptr);
    const auto index = static_cast<int>(source - scene.sources.begin());
    const std::vector<player::TraceRow> rows = player.observe();
    const auto row = std::ranges::find(rows, index, &player::TraceRow::source);
    const int sound = row != rows.end() ? row->sound : player.sound_of(index);
    if (sound == scene::kNoSound || !scene.sounds[sound].is_named) continue;
    const std::string name = text::printable(scene.sounds[sound].name);
    diff.sentence = fmt::format("sound \"{}\" on {}", name, diff.sentence);
    diff.name = fmt::format("{} ({})", name, diff.name);
  }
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
