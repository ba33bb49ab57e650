#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "platform/file.h"

namespace earshot::files {

/// A temporary file for data that is too large for memory. It has no name, so it vanishes with this
/// object or with the process. Failures throw OutputError.
class SpillFile {
 public:
  SpillFile();

  void append(std::span<const std::byte> bytes) const;

  /// Fills all of `bytes` from a byte offset in what was appended.
  void read(std::uint64_t offset, std::span<std::byte> bytes) const;

 private:
  platform::File file_;
};

}  // namespace earshot::files
