#include "golden/expected_plays.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "player/plays.h"
#include "scene/attenuation_terms.h"
#include "text/escape.h"

namespace earshot::golden {
namespace {

std::string origin_of(const player::PlayStretch& stretch,
                      const preflight::PreparedScene& prepared) {
  const int channels = stretch.run.playlist->channels().count;
  const std::string settings =
      stretch.run.is_spatialised
          ? "has " + scene::AttenuationTerms(stretch.attenuation).text()
          : fmt::format("has {} and is not placed", text::count_of(channels, "channel"));
  return fmt::format("the play at {:.3f} s on source \"{}\" {}",
                     prepared.seconds(stretch.play_start),
                     text::printable(prepared.scene.sources[stretch.source].name), settings);
}

}  // namespace

std::vector<PlaysFound> follow_expected_plays(const std::vector<scene::Expectation>& entries,
                                              const preflight::PreparedScene& prepared,
                                              const Cancellation& cancellation) {
  using enum scene::Expectation::Kind;
  std::vector<PlaysFound> all(entries.size());
  std::vector<std::vector<std::size_t>> entries_by_sound;
  for (std::size_t index = 0; index < entries.size(); ++index) {
    if (entries[index].sounds.empty() || entries[index].kind == column) continue;
    entries_by_sound.resize(prepared.scene.sounds.size());
    for (const int sound : entries[index].sounds) entries_by_sound[sound].push_back(index);
  }
  if (entries_by_sound.empty()) return all;
  const auto note = [&](const player::PlayStretch& stretch) {
    for (const std::size_t index : entries_by_sound[stretch.sound]) {
      const scene::Expectation& entry = entries[index];
      PlaysFound& found = all[index];
      found.first_start = std::min(found.first_start, stretch.play_start);
      if (entry.kind != attenuation) continue;
      const double gain =
          stretch.run.is_spatialised ? stretch.attenuation.gain_at(entry.distance) : 1;
      if (found.origin.empty() ||
          std::abs(gain - entry.value) > std::abs(found.gain - entry.value)) {
        found.gain = gain;
        found.origin = origin_of(stretch, prepared);
      }
    }
  };
  player::PlayFollower(prepared.scene, prepared.frames, cancellation, note).follow_to(kNever);
  return all;
}

}  // namespace earshot::golden
