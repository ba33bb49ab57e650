#include "scene/diagnostics.h"

#include <fmt/format.h>

#include <algorithm>

#include "text/escape.h"
#include "text/words.h"

namespace earshot::scene {
namespace {

/// A generated scene can repeat one mistake thousands of times.
constexpr int kMostWarnings = 20;
/// Advice must not crowd out the other warnings.
constexpr int kMostAdvice = 5;

}  // namespace

void Diagnostics::warn(Location location, std::string message) {
  if (++warnings_ > kMostWarnings) return;
  kept_.push_back({Diagnostic::Severity::warning, std::move(location), std::move(message)});
}

void Diagnostics::ask_for_advice() { advice_wanted_ = kMostAdvice; }

void Diagnostics::advise(Location location, std::string message) {
  if (advice_wanted_ == 0) return;
  --advice_wanted_;
  warn(std::move(location), std::move(message));
}

void Diagnostics::error(Location location, std::string message) {
  if (++errors_ > kMostErrors) return;
  kept_.push_back({Diagnostic::Severity::error, std::move(location), std::move(message)});
}

std::vector<Diagnostic> Diagnostics::kept() const {
  std::vector<Diagnostic> sorted = kept_;
  std::ranges::stable_sort(sorted, {}, [](const Diagnostic& diagnostic) {
    return std::pair(diagnostic.location.line, diagnostic.location.column);
  });
  return sorted;
}

std::string Diagnostics::text() const {
  std::string result;
  for (const auto& [severity, where, message] : kept()) {
    result += file_;
    if (where.line > 0) result += fmt::format(":{}:{}", where.line, where.column);
    result += severity == Diagnostic::Severity::error ? ": error: " : ": warning: ";
    result += (where.path.empty() ? "" : where.path + ": ") + message + '\n';
  }
  if (warnings_ > kMostWarnings) {
    result += fmt::format("{}: and {}\n", file_,
                          text::count_of(warnings_ - kMostWarnings, "more warning"));
  }
  if (is_full()) result += fmt::format("{}: stopped after {} errors\n", file_, kMostErrors);
  return text::inert(result);
}

}  // namespace earshot::scene
