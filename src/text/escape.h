#pragma once

#include <string>
#include <string_view>

/// Keeps users' text as text, wherever it is written.
namespace earshot::text {

/// With control characters spelled out, so that it cannot steer a terminal.
std::string printable(std::string_view text);

/// Printable, in backticks, and shortened if it is long: for a word in a message.
std::string backticked(std::string_view text);

/// A CSV cell. Text that a spreadsheet would run as a formula gets an apostrophe before it.
std::string csv_cell(std::string_view text);

/// A JSON string, quotes included, that is also safe inside an HTML script element.
std::string json_string(std::string_view text);

/// For the text or an attribute of HTML, SVG or XML.
std::string markup(std::string_view text);

std::string base64(std::string_view bytes);

}  // namespace earshot::text
