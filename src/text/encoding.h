#pragma once

#include <string>
#include <string_view>

namespace earshot::text {

/// The bytes of a text file as UTF-8, with no byte-order mark and with "\n" ending every line.
/// Knows UTF-8, UTF-16 and UTF-32, and takes anything else for Windows-1252.
/// Throws InputError for bytes that are not text.
std::string decode(std::string bytes);

/// `text` itself if it is UTF-8, otherwise read as Latin-1: for file names, which may be anything.
std::string as_utf8(std::string_view text);

}  // namespace earshot::text
