#pragma once

#include <string>
#include <string_view>

/// Keeps users' text as text, wherever it is written.
namespace earshot::text {

/// With ASCII's control characters spelled out, line ends too, so that it is a part of one line.
std::string printable(std::string_view text);

/// With what lies beyond ASCII and can steer a terminal spelled out: the C1 controls, and the marks
/// that reorder or break a line. JSON keeps its meaning, as the spelling is its own: \u202e.
std::string inert(std::string_view text);

/// Printable and inert, in backticks, and shortened if it is long: for a word in a message.
std::string backticked(std::string_view text);

/// A CSV cell. Text that a spreadsheet would run as a formula gets an apostrophe before it.
std::string csv_cell(std::string_view text);

/// A JSON string, quotes included, that is also safe inside an HTML script element.
std::string json_string(std::string_view text);

/// For the text or an attribute of XML.
std::string markup(std::string_view text);

/// The same for HTML, and inert, since a page is read as a terminal is.
std::string html(std::string_view text);

std::string base64(std::string_view bytes);

}  // namespace earshot::text
