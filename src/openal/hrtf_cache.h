#pragma once

#include <memory>
#include <string>

#include "spatial/hrtf/fitted_hrtf.h"

/// Caches the HRTFs of all devices, since reading a SOFA file and fitting it to a sample rate are
/// slow. No lock is held during that work.
namespace earshot::openal {

/// The head-related impulse responses in a SOFA file, or the default set for an empty name. Null if
/// the file cannot be read.
std::shared_ptr<const spatial::HrirSet> cached_responses(const std::string& file);

/// The name that ALC_HRTF_SPECIFIER_SOFT gives for the responses in `file`.
std::string name_of_responses(const std::string& file);

/// A set from cached_responses(), fitted to a sample rate.
std::shared_ptr<const spatial::FittedHrtf> cached_hrtf(
    const std::shared_ptr<const spatial::HrirSet>& set, int rate);

}  // namespace earshot::openal
