#include "audiofile/bytes.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "errors/errors.h"
#include "files/spill_file.h"

namespace earshot::audiofile {
namespace {

[[noreturn]] void fail_with_errno() { throw InputError(std::generic_category().message(errno)); }

class OpenFile {
 public:
  explicit OpenFile(const std::filesystem::path& path)
      : descriptor_(open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (descriptor_ < 0) fail_with_errno();
  }
  ~OpenFile() { close(descriptor_); }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;

  [[nodiscard]] int descriptor() const { return descriptor_; }

  /// The next `count` bytes, or fewer at the end.
  [[nodiscard]] std::string next(std::size_t count) const {
    std::string bytes;
    std::string block(1 << 16, '\0');
    while (bytes.size() < count) {
      const ssize_t got =
          ::read(descriptor_, block.data(), std::min(block.size(), count - bytes.size()));
      if (got == 0) break;
      if (got > 0) bytes.append(block, 0, got);
      if (got < 0 && errno != EINTR) fail_with_errno();
    }
    return bytes;
  }

 private:
  int descriptor_;
};

}  // namespace

Bytes::Bytes(std::int64_t size, Fetch fetch)
    : pieces_{{std::make_shared<Fetch>(std::move(fetch)), 0, size}} {}

Bytes::Bytes(std::string text) {
  const auto size = std::ssize(text);
  *this = Bytes(size, [held = std::move(text)](std::int64_t offset, std::span<char> out) {
    return held.copy(out.data(), out.size(), offset);
  });
}

Bytes Bytes::of_file(const std::filesystem::path& path) {
  const auto file = std::make_shared<OpenFile>(path);
  const off_t size = lseek(file->descriptor(), 0, SEEK_END);
  if (size < 0) fail_with_errno();
  return {size, [file](std::int64_t offset, std::span<char> out) {
            return std::max<ssize_t>(0, pread(file->descriptor(), out.data(), out.size(), offset));
          }};
}

Bytes Bytes::of_pipe(const std::filesystem::path& path,
                     const std::function<void(const Bytes&)>& check) {
  constexpr std::int64_t kBytesHeld = 32 << 20;
  const OpenFile pipe(path);
  Bytes bytes(pipe.next(kBytesHeld));
  if (bytes.size() < kBytesHeld) return bytes;
  check(bytes);
  const auto spill = std::make_shared<files::SpillFile>();
  std::int64_t spilled = 0;
  for (std::string block; !(block = pipe.next(1 << 20)).empty(); spilled += std::ssize(block))
    spill->append(std::as_bytes(std::span(block)));
  return bytes += Bytes(spilled, [spill](std::int64_t offset, std::span<char> out) -> std::int64_t {
           try {
             spill->read(offset, std::as_writable_bytes(out));
           } catch (const OutputError&) {
             return 0;  // the caller may be a C library
           }
           return std::ssize(out);
         });
}

std::int64_t Bytes::read(std::int64_t offset, std::span<char> out) const {
  if (offset < 0) return 0;
  std::int64_t filled = 0;
  for (auto piece = std::ranges::upper_bound(pieces_, offset, {}, &Piece::end);
       piece != pieces_.end() && filled < std::ssize(out); ++piece) {
    const std::int64_t at = offset + filled;
    const std::int64_t count = std::min<std::int64_t>(piece->end - at, std::ssize(out) - filled);
    const std::int64_t got = (*piece->fetch)(at + piece->shift, out.subspan(filled, count));
    filled += got;
    if (got < count) break;
  }
  return filled;
}

std::string Bytes::text(std::int64_t offset, std::int64_t count) const {
  if (offset < 0 || offset >= size()) return {};
  std::string result(std::clamp<std::int64_t>(count, 0, size() - offset), '\0');
  result.resize(read(offset, result));
  return result;
}

Bytes Bytes::slice(std::int64_t begin, std::int64_t end) const {
  Bytes result;
  for (auto piece = std::ranges::upper_bound(pieces_, begin, {}, &Piece::end);
       piece != pieces_.end() && begin + result.size() < end; ++piece) {
    result.pieces_.push_back(
        {piece->fetch, piece->shift + begin, std::min(piece->end, end) - begin});
  }
  return result;
}

Bytes Bytes::with(std::int64_t offset, const std::string& text) const {
  Bytes result = slice(0, offset);
  result += Bytes(text);
  return result += slice(offset + std::ssize(text));
}

Bytes& Bytes::operator+=(const Bytes& more) {
  const std::int64_t start = size();
  for (const Piece& piece : more.pieces_)
    pieces_.push_back({piece.fetch, piece.shift - start, piece.end + start});
  return *this;
}

std::int64_t ByteCursor::read(void* out, std::int64_t count) {
  const std::int64_t got = bytes.read(offset, std::span(static_cast<char*>(out), count));
  offset += got;
  return got;
}

std::int64_t ByteCursor::seek(std::int64_t distance, int whence) {
  const std::int64_t from = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? offset : bytes.size();
  if (distance < -from || distance > INT64_MAX - from) return -1;
  return offset = from + distance;
}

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
