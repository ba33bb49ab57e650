#pragma once

#include "golden/fingerprint.h"
#include "golden/trace_diff.h"

/// Rules for verifying a take against its golden. A take is a recording of an OpenAL program's
/// calls, and a golden is a stored render. Other scenes are not affected.
///
/// A take's sources are named source1, source2 and so on, in the order in which the program created
/// them. If a new recording happens to have one more source, all later sources get new names, even
/// if the extra source never plays.
namespace earshot::golden {

/// A take's scene can override the values of a source, by name. This throws InputError if such a
/// source never plays, because the override was probably meant for a source that has a new name.
void refuse_idle_overrides(const scene::Scene& scene);

/// As `refuse_idle_overrides`, and the same for an entry of `sounds` that never plays. `golden`
/// describes the inputs from which the golden was made, and is empty if they are not known. If they
/// are exactly the present inputs, nothing is thrown.
void refuse_unused_edits(const scene::Scene& scene, const std::optional<Fingerprint>& golden);

/// A note for each `expect` entry by sound and distance that cannot see the game's own attenuation,
/// because the take's scene overrides a part of it.
std::vector<std::string> note_hidden_settings(const scene::Scene& scene);

/// Adds to each difference the name of the sound that its source played then, if the take's scene
/// gives that sound a name. `diffs` must be in order of time.
void name_sounds_in(std::vector<SourceDiff>& diffs, const scene::Scene& scene,
                    const Cancellation& cancellation);

/// The tolerance to compare with, which is normally `given`. The mixer sums sources in the order of
/// their names, so new names change the rounding of the sum. The two traces log how each source was
/// heard. If they differ only in the names, an exact comparison is relaxed to allow that rounding.
scene::Tolerance tolerance_for_take(const scene::Scene& scene, const scene::Tolerance& given,
                                    const std::filesystem::path& golden_trace,
                                    const std::filesystem::path& actual_trace,
                                    const Cancellation& cancellation);

}  // namespace earshot::golden
