// Converts text to UTF-8 on Windows. It refuses the same texts as iconv does on other systems.

#include "platform/charset.h"

#include <climits>
#include <cstdint>

#include "platform/windows/system_calls.h"

namespace earshot::platform {
namespace {

/// Converts text whose code units are `width` bytes each to UTF-16. A width of 1 is Latin-1, 2 is
/// UTF-16 and 4 is UTF-32. Empty for a partial unit or invalid UTF-32. An unpaired surrogate in
/// UTF-16 is copied, and `convert_to_utf8` refuses it later.
std::optional<std::wstring> from_units(std::string_view bytes, std::size_t width,
                                       bool is_big_endian) {
  if (bytes.size() % width != 0) return std::nullopt;
  std::wstring text;
  for (; !bytes.empty(); bytes.remove_prefix(width)) {
    std::uint32_t code = 0;
    for (std::size_t i = 0; i < width; ++i)
      code = code << 8 | static_cast<unsigned char>(bytes[is_big_endian ? i : width - 1 - i]);
    if (width == 4 && (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))) return std::nullopt;
    // UTF-16 writes a code above 0xFFFF as a pair of surrogates, with ten bits in each.
    if (code > 0xFFFF) text += static_cast<wchar_t>(0xD800 + ((code - 0x10000) >> 10));
    text += static_cast<wchar_t>(code > 0xFFFF ? 0xDC00 + (code & 0x3FF) : code);
  }
  return text;
}

std::optional<std::wstring> from_code_page(std::string_view bytes, UINT page) {
  std::wstring text(bytes.size(), L'\0');
  const auto size = static_cast<int>(bytes.size());
  text.resize(
      MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, bytes.data(), size, text.data(), size));
  return text.empty() ? std::nullopt : std::optional(text);
}

std::optional<std::wstring> as_utf16(std::string_view bytes, std::string_view encoding) {
  if (encoding == "UTF-8") return from_code_page(bytes, CP_UTF8);
  if (encoding == "ISO-8859-1") return from_units(bytes, 1, /*is_big_endian=*/false);
  if (encoding == "WINDOWS-1252") {
    // The encoding leaves these five bytes unused, though Windows converts them.
    if (bytes.find_first_of("\x81\x8D\x8F\x90\x9D") != std::string_view::npos) return std::nullopt;
    return from_code_page(bytes, 1252);
  }
  return from_units(bytes, encoding.starts_with("UTF-16") ? 2 : 4, encoding.ends_with("BE"));
}

}  // namespace

std::optional<std::string> convert_to_utf8(std::string_view bytes, const char* encoding) {
  if (bytes.empty()) return "";
  if (bytes.size() > INT_MAX / 3) throw std::bad_alloc();  // Windows counts in an int
  const std::optional<std::wstring> text = as_utf16(bytes, encoding);
  const bool is_valid =
      text && WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, text->data(),
                                  static_cast<int>(text->size()), nullptr, 0, nullptr, nullptr) > 0;
  return is_valid ? std::optional(to_utf8(*text)) : std::nullopt;
}

}  // namespace earshot::platform
