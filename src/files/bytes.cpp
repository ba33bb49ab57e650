#include "files/bytes.h"

#include <algorithm>
#include <cstdio>
#include <system_error>

#include "errors/errors.h"
#include "files/spill_file.h"
#include "platform/file.h"

namespace earshot::files {
namespace {

void throw_if(const std::error_code& error) {
  if (error) throw InputError(error.message());
}

platform::File open_for_reading(const std::filesystem::path& path) {
  std::error_code error;
  platform::File file = platform::File::open(path, platform::File::Mode::read, error);
  throw_if(error);
  return file;
}

/// The next `count` bytes, or fewer at the end of the pipe.
std::string read_next(const platform::File& pipe, std::size_t count) {
  std::string bytes;
  std::string block(1 << 16, '\0');
  while (bytes.size() < count) {
    std::error_code error;
    const auto wanted = std::span(block).first(std::min(block.size(), count - bytes.size()));
    const std::size_t got = pipe.read(wanted, error);
    throw_if(error);
    bytes.append(block, 0, got);
    if (got < wanted.size()) break;
  }
  return bytes;
}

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
  const auto file = std::make_shared<platform::File>(open_for_reading(path));
  std::error_code error;
  const std::int64_t size = file->size(error);
  throw_if(error);
  // Each read names its offset, so threads and forked children can share the open file.
  return {size, [file](std::int64_t offset, std::span<char> out) {
            std::error_code ignored;
            return static_cast<std::int64_t>(file->read_at(offset, out, ignored));
          }};
}

Bytes Bytes::of_pipe(const std::filesystem::path& path, const Check& check) {
  constexpr std::int64_t kBytesHeld = 32 << 20;
  const platform::File pipe = open_for_reading(path);
  Bytes bytes(read_next(pipe, kBytesHeld));
  if (bytes.size() < kBytesHeld) return bytes;
  check(bytes);
  const auto spill = std::make_shared<SpillFile>();
  std::int64_t spilled = 0;
  for (std::string block; !(block = read_next(pipe, 1 << 20)).empty(); spilled += std::ssize(block))
    spill->append(std::as_bytes(std::span(block)));
  return bytes += Bytes(spilled, [spill](std::int64_t offset, std::span<char> out) -> std::int64_t {
           try {
             spill->read(offset, std::as_writable_bytes(out));
           } catch (const OutputError&) {
             return 0;  // an exception must not pass through the C library that may be calling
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

}  // namespace earshot::files
