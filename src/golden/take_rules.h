#pragma once

#include "golden/fingerprint.h"

/// A take's sources are named in the order in which the game made them. So when a take is saved
/// anew, one more source that never plays gives the later ones other names. These rules deal with
/// that, and leave every other scene alone.
namespace earshot::golden {

/// Throws InputError if the scene overrides a source that never plays, unless the golden was made
/// from these very inputs.
void refuse_idle_overrides(const scene::Scene& scene, const std::optional<Fingerprint>& recorded);

/// The tolerance to compare with. The mixer sums sources in the order of their numbers, so if the
/// traces differ only in the sources' names, it allows for the rounding of that sum.
scene::Tolerance tolerance_for_take(const scene::Scene& scene, const scene::Tolerance& given,
                                    const std::filesystem::path& golden_trace,
                                    const std::filesystem::path& actual_trace);

}  // namespace earshot::golden
