#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace earshot::report {

/// A whole HTML page in our style, which loads nothing from elsewhere. `title` is plain text.
std::string html_page(std::string_view title, std::string_view body);

/// A player that holds a FLAC file's bytes.
std::string audio_element(const std::filesystem::path& flac, std::string_view label);

}  // namespace earshot::report
