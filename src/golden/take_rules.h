#pragma once

#include "golden/fingerprint.h"

/// Rules for the goldens (stored renders) of takes (recordings of OpenAL programs' calls). A take's
/// sources are numbered in the order in which the program created them. When a take is saved again,
/// one extra source that never plays renumbers all later sources. These rules deal with that, and
/// leave every other scene alone.
namespace earshot::golden {

/// Throws InputError if the scene overrides values of a source that never plays, since the override
/// was probably meant for a source that has been renumbered. A golden that was made from exactly
/// the present inputs is exempt.
void refuse_idle_overrides(const scene::Scene& scene, const std::optional<Fingerprint>& recorded);

/// The tolerance to compare with, which is normally `given`. The mixer sums sources in the order of
/// their numbers, so renumbering changes the rounding of the sum. If the traces differ only in the
/// sources' names, an exact comparison is therefore relaxed to allow for that rounding.
scene::Tolerance tolerance_for_take(const scene::Scene& scene, const scene::Tolerance& given,
                                    const std::filesystem::path& golden_trace,
                                    const std::filesystem::path& actual_trace,
                                    const Cancellation& cancellation);

}  // namespace earshot::golden
