#include "api/findings.h"

EarshotFindings::EarshotFindings(const earshot::scene::Diagnostics& found)
    : diagnostics(found.kept()), text(found.text()) {
  for (const auto& [severity, location, message] : diagnostics) {
    items.push_back({severity == earshot::scene::Diagnostic::Severity::error, location.line,
                     location.column, location.path.c_str(), message.c_str()});
  }
}

const EarshotFinding* earshot_findings_get(const EarshotFindings* findings, size_t index) {
  return index < findings->items.size() ? &findings->items[index] : nullptr;
}

const char* earshot_findings_text(const EarshotFindings* findings) {
  return findings->text.c_str();
}
