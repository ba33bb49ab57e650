#pragma once

#include <span>
#include <string>

#include "golden/result.h"

/// Formats the results of `earshot verify`, which renders scenes and compares each with its stored
/// golden files.
namespace earshot::report {

/// The status as a word, such as "passed".
std::string_view name_of(golden::Result::Status status);

/// "12 passed, 1 failed", and the numbers updated and skipped if there were any. For goldens that
/// were compared with earlier ones: "1 changed, 12 unchanged", and so on.
std::string summary_of(std::span<const golden::Result> results);

/// Lines for a terminal: the status and the scene, and then what was found.
std::string result_text(const golden::Result& result);

/// One line of JSON.
std::string result_json(const golden::Result& result);

/// A JUnit XML document, with a test case for each scene.
std::string results_junit(std::span<const golden::Result> results);

/// A self-contained HTML page. For each failure or change it draws the gains that differ, the two
/// sounds and their difference, and each sound can be played.
std::string results_page(std::span<const golden::Result> results);

}  // namespace earshot::report
