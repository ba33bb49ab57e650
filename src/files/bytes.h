#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace earshot::files {

/// A sequence of bytes that is read on demand, spliced from ranges of files and of memory. With it
/// a decoder can be given one range of a file, or a file with a repaired header. Cheap to copy.
class Bytes {
 public:
  /// Fills a span from an offset, and returns how much it could fill.
  using Fetch = std::function<std::int64_t(std::int64_t offset, std::span<char> out)>;

  /// Looks at the first bytes of a file, and throws InputError if the rest is not worth reading.
  using Check = std::function<void(const Bytes& beginning)>;

  Bytes() = default;
  Bytes(std::int64_t size, Fetch fetch);
  explicit Bytes(std::string text);

  /// The bytes of a regular file, which stays open. Throws InputError with the cause.
  static Bytes of_file(const std::filesystem::path& path);

  /// Reads a pipe to its end. The first 32 MiB stay in memory. If the pipe fills those, `check`
  /// sees them, and the rest then goes into a temporary file. Throws InputError with the cause.
  static Bytes of_pipe(const std::filesystem::path& path, const Check& check);

  [[nodiscard]] std::int64_t size() const { return pieces_.empty() ? 0 : pieces_.back().end; }

  /// Fills `out` as far as the bytes go, and returns how far that is.
  [[nodiscard]] std::int64_t read(std::int64_t offset, std::span<char> out) const;
  /// Up to `count` bytes from `offset` on.
  [[nodiscard]] std::string text(std::int64_t offset, std::int64_t count) const;
  [[nodiscard]] bool has(std::int64_t offset, std::string_view wanted) const {
    return text(offset, std::ssize(wanted)) == wanted;
  }

  /// The bytes [begin, end), as far as they exist.
  [[nodiscard]] Bytes slice(std::int64_t begin, std::int64_t end = INT64_MAX) const;
  /// A copy in which `text` overwrites the bytes at `offset`.
  [[nodiscard]] Bytes with(std::int64_t offset, const std::string& text) const;
  Bytes& operator+=(const Bytes& more);

 private:
  struct Piece {
    std::shared_ptr<const Fetch> fetch;
    std::int64_t shift;  ///< added to an offset in the Bytes to give the offset for `fetch`
    std::int64_t end;    ///< the offset in the Bytes at which the piece ends
  };

  std::vector<Piece> pieces_;
};

/// The contents of a file, with the name by which the user knows it.
struct NamedBytes {
  std::filesystem::path name;  ///< for messages, and for formats that only an extension identifies
  Bytes bytes;
  bool is_regular_file = false;  ///< whether opening `name` would give the same bytes
};

/// A read position in Bytes, for libraries that read and seek as in a file.
struct ByteCursor {
  Bytes bytes;
  std::int64_t offset = 0;

  std::int64_t read(void* out, std::int64_t count);
  /// As `lseek`.
  std::int64_t seek(std::int64_t distance, int whence);
};

}  // namespace earshot::files
