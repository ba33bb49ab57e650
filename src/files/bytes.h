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

/// Bytes that are read on demand, spliced from stretches of a file and from text. With these a
/// decoder can be shown one part of a file, or a header that is mended. Cheap to copy.
class Bytes {
 public:
  /// Fills a span from an offset, and returns how much it could fill.
  using Fetch = std::function<std::int64_t(std::int64_t offset, std::span<char> out)>;

  /// Looks at the first bytes of a file, and throws InputError if the rest is not worth reading.
  using Check = std::function<void(const Bytes& beginning)>;

  Bytes() = default;
  Bytes(std::int64_t size, Fetch fetch);
  explicit Bytes(std::string text);

  /// Those of a regular file. Throws InputError with the cause.
  static Bytes of_file(const std::filesystem::path& path);

  /// All that comes down a pipe. `check` sees the beginning of a long one, and may throw to spare
  /// the temporary file that holds the rest.
  static Bytes of_pipe(const std::filesystem::path& path, const Check& check);

  [[nodiscard]] std::int64_t size() const { return pieces_.empty() ? 0 : pieces_.back().end; }

  /// Fills `out` as far as the bytes go, and returns how far that is.
  [[nodiscard]] std::int64_t read(std::int64_t offset, std::span<char> out) const;
  [[nodiscard]] std::string text(std::int64_t offset, std::int64_t count) const;
  [[nodiscard]] bool has(std::int64_t offset, std::string_view wanted) const {
    return text(offset, std::ssize(wanted)) == wanted;
  }

  /// The bytes [begin, end), as far as they exist.
  [[nodiscard]] Bytes slice(std::int64_t begin, std::int64_t end = INT64_MAX) const;
  /// The same bytes, but for `text` in place of as many at `offset`.
  [[nodiscard]] Bytes with(std::int64_t offset, const std::string& text) const;
  Bytes& operator+=(const Bytes& more);

 private:
  struct Piece {
    std::shared_ptr<const Fetch> fetch;
    std::int64_t shift;  ///< from our offsets to those of `fetch`
    std::int64_t end;
  };

  std::vector<Piece> pieces_;
};

/// The contents of a file, with the name by which the user knows it.
struct NamedBytes {
  std::filesystem::path name;  ///< for messages, and for formats that only an extension identifies
  Bytes bytes;
  bool is_regular_file = false;  ///< whether opening `name` would give the same bytes
};

/// A place in Bytes, for libraries that read and seek as in a file.
struct ByteCursor {
  Bytes bytes;
  std::int64_t offset = 0;

  std::int64_t read(void* out, std::int64_t count);
  /// As `lseek`.
  std::int64_t seek(std::int64_t distance, int whence);
};

}  // namespace earshot::files
