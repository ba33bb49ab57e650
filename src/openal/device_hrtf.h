#pragma once

#include <memory>
#include <string>

#include "spatial/hrtf/hrtf.h"

/// Loads the HRTFs of OpenAL devices. `sofa` is a SOFA file, or is empty for the default set.
namespace earshot::openal {

/// Null if the file cannot be read. Devices share their HRTFs, which are slow to prepare.
std::shared_ptr<const spatial::Hrtf> load_device_hrtf(const std::string& sofa, int rate,
                                                      spatial::Binaural method);

/// The name that ALC_HRTF_SPECIFIER_SOFT gives.
std::string name_of_hrtf(const std::string& sofa);

}  // namespace earshot::openal
