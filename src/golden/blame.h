#pragma once

#include "golden/fingerprint.h"

namespace earshot::golden {

/// The likely reason why a render differs from its golden (the scene's stored render).
struct Blame {
  std::string cause;  ///< "scene", "file", "golden", "engine" or "unknown"
  std::vector<std::string> sentences;
};

inline constexpr std::string_view kSceneChanged = "the scene changed";

/// A phrase for each input whose hash has changed: kSceneChanged, or one such as "the sound file
/// `a.wav` changed".
std::vector<std::string> changed_inputs(const Fingerprint& recorded, const Fingerprint& present);

/// Compares the golden's fingerprint (the hashes of its inputs), if it has one, with the
/// fingerprint of this run. `altered` lists the golden's files that failed the comparison and have
/// changed since Earshot wrote them.
Blame assign_blame(const std::optional<Fingerprint>& recorded, const Fingerprint& present,
                   const std::vector<std::filesystem::path>& altered);

}  // namespace earshot::golden
