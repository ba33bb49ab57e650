#pragma once

#include <string>
#include <vector>

#include "earshot/c_api.h"
#include "scene/diagnostics.h"

/// A scene's errors and warnings, in the form that the C API hands out. It cannot be copied,
/// because `items` points into `diagnostics`.
struct EarshotFindings {
  EarshotFindings() = default;
  explicit EarshotFindings(const earshot::scene::Diagnostics& found);
  EarshotFindings(EarshotFindings&&) = default;
  EarshotFindings& operator=(EarshotFindings&&) = default;

  std::vector<earshot::scene::Diagnostic> diagnostics;
  std::vector<EarshotFinding> items;
  std::string text;
};
