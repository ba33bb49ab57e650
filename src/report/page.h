#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace earshot::report {

/// Wraps `body`, which is HTML, in a whole page with Earshot's style sheet. The page loads nothing
/// from elsewhere, so it can be mailed or archived as one file. `title` is plain text.
std::string html_page(std::string_view title, std::string_view body);

/// An HTML audio element with a FLAC file embedded in it. `label` is for screen readers.
std::string audio_element(const std::filesystem::path& flac, std::string_view label);

}  // namespace earshot::report
