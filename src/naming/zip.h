#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "files/bytes.h"

/// Reads zip archives, in which many games keep their files: .pk3, .love, .jar and others. Failures
/// throw InputError with only the cause.
namespace earshot::naming {

/// One file in an archive.
struct ZipMember {
  std::string name;         ///< its path within the archive
  std::int64_t header = 0;  ///< the offset in the archive of the header before its data
  std::int64_t packed_size = 0;
  std::int64_t size = 0;
  int method = 0;  ///< of compression, by its number in the format
  bool is_encrypted = false;
};

/// The files in an archive; none if the bytes are no archive. Other data may come first, as it does
/// in a LÖVE game that is joined to its executable.
std::vector<ZipMember> zip_members(const files::Bytes& archive);

/// The first `most` bytes of a member, or all if it is shorter.
files::Bytes unzip(const files::Bytes& archive, const ZipMember& member,
                   std::int64_t most = INT64_MAX);

}  // namespace earshot::naming
