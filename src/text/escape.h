#pragma once

#include <string>
#include <string_view>

/// Escapes text that comes from users, such as the names of files and sources, so that a terminal,
/// a spreadsheet or a browser shows it and never acts on it.
namespace earshot::text {

/// Replaces ASCII's control characters, line ends included, with escapes such as `\x0a`. The result
/// stays on one line.
std::string printable(std::string_view text);

/// Replaces the characters beyond ASCII that can control a terminal: the C1 controls, and the marks
/// that reorder or break a line. The escapes are JSON's, such as \u202e, so JSON text keeps its
/// meaning.
std::string inert(std::string_view text);

/// Quotes a user's word for a message: escaped by printable() and inert(), put in backticks, and
/// shortened if it is long.
std::string backticked(std::string_view text);

/// A CSV cell, quoted if need be. Text that a spreadsheet would run as a formula gets an apostrophe
/// before it.
std::string csv_cell(std::string_view text);

/// A JSON string, quotes included, that is also safe inside an HTML script element.
std::string json_string(std::string_view text);

/// Escapes text for the content or an attribute of an XML element.
std::string markup(std::string_view text);

/// Escapes text for HTML. Unlike markup(), it also applies inert(), because marks that reorder text
/// can mislead the reader of a page as they can on a terminal.
std::string html(std::string_view text);

/// Base64 as in RFC 4648, with padding.
std::string base64(std::string_view bytes);

}  // namespace earshot::text
