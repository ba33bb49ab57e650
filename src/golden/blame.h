#pragma once

#include "golden/fingerprint.h"

namespace earshot::golden {

/// The likely reason why a render differs from its golden. A golden is a scene's stored render.
struct Blame {
  std::string cause;  ///< "scene", "file", "golden", "engine" or "unknown"
  std::vector<std::string> sentences;
};

inline constexpr std::string_view kSceneChanged = "the scene changed";

/// A fingerprint has the hashes of a render's inputs. `recorded` is the golden's fingerprint, and
/// `present` is that of this run. Returns a phrase for each input whose hash has changed:
/// kSceneChanged, or one such as "the sound file `a.wav` changed".
std::vector<std::string> changed_inputs(const Fingerprint& recorded, const Fingerprint& present);

/// Finds the blame by comparing the two fingerprints. `recorded` is empty if the golden has none.
/// `altered` lists the golden's files that failed the comparison and have changed since Earshot
/// wrote them.
Blame assign_blame(const std::optional<Fingerprint>& recorded, const Fingerprint& present,
                   const std::vector<std::filesystem::path>& altered);

}  // namespace earshot::golden
