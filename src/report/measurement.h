#pragma once

#include <string>
#include <string_view>

#include "measuring/measure.h"

/// Formats the result of `earshot measure`, which compares another engine's recording with a scene.
namespace earshot::report {

/// Lines for a terminal.
std::string measurement_text(const measuring::Measurement& measurement);

/// One line of JSON.
std::string measurement_json(const measuring::Measurement& measurement);

/// A JUnit XML document, with a test case for each source. `scene` is the scene's file name.
std::string measurement_junit(const measuring::Measurement& measurement, std::string_view scene);

/// A self-contained HTML page. For each source it draws the measured gain on top of the expected,
/// over distance, angle and time.
std::string measurement_page(const measuring::Measurement& measurement, std::string_view title);

/// The sources, and then their sum if that was measured.
std::vector<const measuring::SourceResult*> results_of(const measuring::Measurement& measurement);

}  // namespace earshot::report
