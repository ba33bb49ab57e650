// Converts text to UTF-8 on POSIX systems, with iconv.

#include "platform/charset.h"

#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <utility>

namespace earshot::platform {

std::optional<std::string> convert_to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string result;
  std::array<char, 16384> chunk{};
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  std::size_t left = bytes.size();
  bool valid = true;
  while (left > 0 && valid) {
    char* out = chunk.data();
    std::size_t room = chunk.size();
    // E2BIG means only that the chunk is full.
    valid = iconv(converter, &in, &left, &out, &room) != std::size_t(-1) || errno == E2BIG;
    result.append(chunk.data(), out);
  }
  iconv_close(converter);
  return valid ? std::optional(std::move(result)) : std::nullopt;
}

}  // namespace earshot::platform
