#pragma once

#include <span>
#include <string>

#include "golden/verify.h"

/// The results of `verify`, for people and for programs.
namespace earshot::report {

/// "passed", "updated", "failed" or "error".
std::string_view name_of(golden::Result::Status status);

/// "12 passed, 1 failed", and the number updated if there were any.
std::string summary_of(std::span<const golden::Result> results);

std::string result_text(const golden::Result& result);
std::string result_json(const golden::Result& result);
std::string results_junit(std::span<const golden::Result> results);

/// A self-contained page, with each failure's expected, actual and difference drawn and playable.
std::string results_page(std::span<const golden::Result> results);

}  // namespace earshot::report
