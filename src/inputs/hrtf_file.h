#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "inputs/input.h"
#include "spatial/hrtf/hrtf.h"

/// Loads head-related transfer functions (HRTFs) from SOFA files. Failures throw InputError. A file
/// in memory or a pipe is first copied to a temporary file, which may throw OutputError.
namespace earshot::inputs {

inline constexpr std::uintmax_t kMaxSofaBytes = std::uintmax_t{1} << 30;

struct LoadedHrtf {
  std::shared_ptr<const spatial::Hrtf> hrtf;
  std::vector<std::string> warnings;  ///< one for each way in which the file may be misread
};

/// The file's impulse responses as they were measured. Adds to `warnings`, unless that is null.
spatial::HrirSet read_hrir_set(const Input& file, std::vector<std::string>* warnings = nullptr);

/// The file's impulse responses, ready to be played by `method` at `rate` Hz.
LoadedHrtf load_hrtf(const Input& file, int rate, spatial::Binaural method);

/// The MIT KEMAR set (Gardner and Martin, 1994) that libmysofa ships.
Input default_sofa();

}  // namespace earshot::inputs
