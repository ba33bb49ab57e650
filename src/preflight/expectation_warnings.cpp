#include "preflight/expectation_warnings.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "text/escape.h"
#include "text/words.h"

namespace earshot::preflight {
namespace {

/// Whether nothing starts the source before the output ends. Always false in a take. A take is a
/// recording of an OpenAL program's calls, and those calls start its sources.
bool never_plays(int source, const PreparedScene& prepared) {
  const scene::Scene& scene = prepared.scene;
  const auto plays = [&](const scene::Event& event) {
    return event.action == scene::Event::Action::play && event.frame < prepared.frames &&
           std::ranges::count(event.sources, source) > 0;
  };
  return !scene.calls && scene.sources[source].starts.first().value_or(kNever) >= prepared.frames &&
         std::ranges::none_of(scene.events, plays);
}

/// The name of the entry's source or sound, if that is sure never to play.
std::optional<std::string> unplayed_subject(const scene::Expectation& entry,
                                            const PreparedScene& prepared) {
  const scene::Scene& scene = prepared.scene;
  if (entry.sounds.empty()) {
    if (!never_plays(entry.source, prepared)) return std::nullopt;
    return scene.sources[entry.source].name;
  }
  const auto is_played = [&](int sound) { return scene.sounds[sound].is_played; };
  if (std::ranges::any_of(entry.sounds, is_played)) return std::nullopt;
  return entry.sound_name;
}

/// Whether another entry expects a different state one frame earlier or later. Such a pair holds
/// only if the state changes at that very frame, so it is a real check even after the output has
/// ended.
bool pins_change_of_state(const scene::Expectation& entry, const scene::Scene& scene) {
  constexpr auto kState = scene::Expectation::Kind::state;
  return entry.kind == kState && std::ranges::any_of(scene.expectations, [&](const auto& other) {
           return other.kind == kState && other.source == entry.source &&
                  other.sounds == entry.sounds && other.state != entry.state &&
                  std::abs(other.frame - entry.frame) == 1;
         });
}

}  // namespace

std::optional<std::string> why_outside_output(const scene::Expectation& expectation,
                                              const PreparedScene& prepared) {
  const Frame last_start = is_level(expectation) ? prepared.frames - 1 : prepared.frames;
  const bool is_late = expectation.frame > last_start || expectation.end > prepared.frames;
  if (is_late && !pins_change_of_state(expectation, prepared.scene))
    return fmt::format("the output ends at {:.9g} s", prepared.seconds());
  if (expectation.channel >= prepared.channels()) {
    return fmt::format("the output has {}, counted from 0",
                       text::count_of(prepared.channels(), "channel"));
  }
  return std::nullopt;
}

void warn_of_useless_expectations(const PreparedScene& prepared, scene::Diagnostics& diagnostics) {
  for (const scene::Expectation& entry : prepared.scene.expectations) {
    if (const auto cause = why_outside_output(entry, prepared)) {
      diagnostics.warn(entry.location,
                       *cause + ", so `verify` fails this entry; change the entry or `output`");
    } else if (const auto name =
                   entry.needs_trace() ? unplayed_subject(entry, prepared) : std::nullopt) {
      diagnostics.warn(entry.location,
                       fmt::format("{} never plays, so there is no value to compare; {}",
                                   text::backticked(*name),
                                   prepared.scene.calls ? "save a play-through in which it plays"
                                                        : "start it, or expect a `state`"));
    }
  }
}

}  // namespace earshot::preflight
