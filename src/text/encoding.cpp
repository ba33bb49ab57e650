#include "text/encoding.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "errors/errors.h"
#include "platform/charset.h"

namespace earshot::text {
namespace {

using namespace std::string_view_literals;

bool is_ascii(std::string_view bytes) {
  return std::ranges::all_of(bytes, [](char byte) { return (byte & 0x80) == 0; });
}

/// Recognises UTF-16 or UTF-32 by the byte-order mark, or UTF-16 by the zero byte of a first
/// character that is ASCII. Returns null for any other text.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

void unify_line_ends(std::string& text) {
  if (text.find('\r') == std::string::npos) return;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

std::string decode(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) {
    auto text = platform::convert_to_utf8(bytes, encoding);
    if (!text) throw InputError(fmt::format("it begins as {} text, but is damaged", encoding));
    bytes = std::move(*text);
  } else if (!is_ascii(bytes) && !platform::convert_to_utf8(bytes, "UTF-8")) {
    auto text = platform::convert_to_utf8(bytes, "WINDOWS-1252");
    if (!text)
      throw InputError("it is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
    bytes = std::move(*text);
  }
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  while (bytes.starts_with(kByteOrderMark)) bytes.erase(0, kByteOrderMark.size());
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // the end-of-file mark of DOS
  if (bytes.find('\0') != std::string::npos) throw InputError("it is a binary file, not text");
  unify_line_ends(bytes);
  return bytes;
}

std::string as_utf8(std::string_view text) {
  if (is_ascii(text) || platform::convert_to_utf8(text, "UTF-8")) return std::string(text);
  return platform::convert_to_utf8(text, "ISO-8859-1").value_or("?");
}

}  // namespace earshot::text
