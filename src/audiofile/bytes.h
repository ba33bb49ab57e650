#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "files/bytes.h"

/// What the parsers and writers of sound files use to handle raw bytes.
namespace earshot::audiofile {

using files::ByteCursor;
using files::Bytes;

enum class Endian { little, big };

/// The unsigned number that up to 8 bytes spell.
std::uint64_t number_in(std::string_view bytes, Endian endian);

/// The `count` lowest bytes of `number`.
std::string bytes_of(std::uint64_t number, int count, Endian endian);

}  // namespace earshot::audiofile
