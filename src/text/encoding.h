#pragma once

#include <string>
#include <string_view>

namespace earshot::text {

/// Converts the bytes of a text file to UTF-8, with no byte-order mark and with "\n" ending every
/// line. It recognises UTF-8, UTF-16 and UTF-32, and reads anything else as Windows-1252. Throws
/// InputError for bytes that are not text.
std::string decode(std::string bytes);

/// Returns `text` unchanged if it is valid UTF-8, and otherwise converts it from Latin-1. This is
/// for file names, which may hold any bytes.
std::string as_utf8(std::string_view text);

}  // namespace earshot::text
