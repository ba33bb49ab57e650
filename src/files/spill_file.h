#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace earshot::files {

/// A nameless temporary file, in $TMPDIR or /var/tmp, for what is too large for memory.
/// Failures throw OutputError.
class SpillFile {
 public:
  SpillFile();
  ~SpillFile();
  SpillFile(const SpillFile&) = delete;
  SpillFile& operator=(const SpillFile&) = delete;

  void append(std::span<const std::byte> bytes) const;
  void read(std::uint64_t offset, std::span<std::byte> bytes) const;

 private:
  int descriptor_ = -1;
};

}  // namespace earshot::files
