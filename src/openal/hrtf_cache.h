#pragma once

#include <memory>
#include <string>

#include "spatial/hrtf/fitted_hrtf.h"

/// The process reads each SOFA file once, and fits it once for each rate. No lock is held
/// meanwhile.
namespace earshot::openal {

/// The default set for an empty name. Null if the file cannot be read.
std::shared_ptr<const spatial::HrirSet> cached_responses(const std::string& file);

/// What ALC calls that set.
std::string name_of_responses(const std::string& file);

std::shared_ptr<const spatial::FittedHrtf> cached_hrtf(
    const std::shared_ptr<const spatial::HrirSet>& set, int rate);

}  // namespace earshot::openal
