#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "spatial/hrtf/hrtf.h"

/// Reads head-related impulse responses from SOFA files (AES69), with libmysofa.
namespace earshot::spatial {

/// A SOFA file that is to be read.
struct SofaFile {
  std::string name;  ///< as messages show it
  std::string_view bytes;
  /// A regular file with the same bytes, for libmysofa to open. libmysofa's function for reading
  /// from memory cannot be used: in version 1.3.1 it checks no bounds, and crashes on a file that
  /// was cut short.
  std::filesystem::path path;
};

/// The responses in a SimpleFreeFieldHRIR file, by their direction from its listener. Where a
/// direction was measured at several distances, the furthest is kept. Throws InputError with the
/// cause. Adds a sentence to `warnings`, unless that is null, for each way in which the file may be
/// misread.
HrirSet read_sofa(const SofaFile& file, std::vector<std::string>* warnings);

/// A warning if the responses last longer than 50 ms, and `method` is not `exact`, which alone
/// plays them whole. `name` is that of their file, as messages show it.
std::optional<std::string> truncation_warning(const HrirSet& set, std::string_view name,
                                              Binaural method);

}  // namespace earshot::spatial
