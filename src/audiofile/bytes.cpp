#include "audiofile/bytes.h"

#include <algorithm>

namespace earshot::audiofile {

std::uint64_t number_in(std::string_view bytes, Endian endian) {
  std::uint64_t number = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const char byte = bytes[endian == Endian::big ? i : bytes.size() - 1 - i];
    number = number << 8 | static_cast<unsigned char>(byte);
  }
  return number;
}

std::string bytes_of(std::uint64_t number, int count, Endian endian) {
  std::string bytes;
  for (int i = 0; i < count; ++i) bytes += static_cast<char>(number >> (8 * i));
  if (endian == Endian::big) std::ranges::reverse(bytes);
  return bytes;
}

}  // namespace earshot::audiofile
