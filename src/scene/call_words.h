#pragma once

#include <array>
#include <string_view>

#include "al/commands.h"
#include "effects/parameters.h"
#include "text/words.h"

/// A take is a recording of an OpenAL program's calls, stored as JSON. These are the words for
/// those calls, which the writer and the reader share.
namespace earshot::scene {

inline constexpr auto kTransportWords = std::to_array<text::Named<al::TransportCommand::Kind>>({
    {"play", al::TransportCommand::Kind::play},
    {"play_nothing", al::TransportCommand::Kind::play_nothing},
    {"pause", al::TransportCommand::Kind::pause},
    {"stop", al::TransportCommand::Kind::stop},
    {"rewind", al::TransportCommand::Kind::rewind},
    {"seek", al::TransportCommand::Kind::seek},
});

inline constexpr auto kQueueWords = std::to_array<text::Named<al::QueueChange::Kind>>({
    {"load", al::QueueChange::Kind::replace},
    {"queue", al::QueueChange::Kind::append},
    {"unqueue", al::QueueChange::Kind::remove},
    {"overwrite", al::QueueChange::Kind::overwrite},
});

inline constexpr auto kCapabilityWords = std::to_array<text::Named<al::Capability>>({
    {"source_distance_model", al::Capability::source_distance_model},
    {"distance_delay", al::Capability::distance_delay},
});

/// The effect type's name in a call. Calls have two types that a scene's `effects` do not.
inline std::string_view effect_word(effects::Type type) {
  if (type == effects::Type::none) return "none";
  return type == effects::Type::standard_reverb ? "standard_reverb"
                                                : effects::find_type(type)->name;
}

}  // namespace earshot::scene
