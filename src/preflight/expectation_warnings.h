// Checks of a scene's `expect` entries, which state what `earshot verify` must find in the render.

#pragma once

#include "preflight/prepared_scene.h"

namespace earshot::preflight {

/// Whether an `expect` entry is about a stretch of the audio, and not about a source at an instant.
inline bool is_level(const scene::Expectation& expectation) {
  using Kind = scene::Expectation::Kind;
  return expectation.kind == Kind::rms_db || expectation.kind == Kind::peak_db;
}

/// If an `expect` entry asks about a time or a channel that the output does not have, says which.
/// The instant at which the output ends is allowed. So are two later `state` entries that are one
/// frame apart and differ, since they check exactly when the state changes.
std::optional<std::string> why_outside_output(const scene::Expectation& expectation,
                                              const PreparedScene& prepared);

/// Warns of the `expect` entries that can never pass: those outside the output, and those about a
/// value of a source or a sound that never plays.
void warn_of_useless_expectations(const PreparedScene& prepared, scene::Diagnostics& diagnostics);

}  // namespace earshot::preflight
