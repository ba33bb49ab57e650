#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace earshot::platform {

/// Converts text to UTF-8 with the system's converter. Empty if `bytes` is not valid in `encoding`,
/// which is one of "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "WINDOWS-1252" and
/// "ISO-8859-1". A byte-order mark is converted like any other character.
std::optional<std::string> convert_to_utf8(std::string_view bytes, const char* encoding);

}  // namespace earshot::platform
