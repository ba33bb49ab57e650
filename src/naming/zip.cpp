// An archive ends with a record that says where its directory is. The directory has an entry for
// each member, which points to a header, and the member's data follows that header. The numbers
// below are the offsets of the fields in those structures.

#include "naming/zip.h"

#include <zlib.h>

#include <algorithm>
#include <memory>

#include "audiofile/bytes.h"
#include "errors/errors.h"

namespace earshot::naming {
namespace {

constexpr int kStored = 0;
constexpr int kDeflated = 8;

InputError damaged_archive() { return InputError("the zip archive is damaged"); }

std::int64_t zip_field(std::string_view record, std::size_t offset, std::size_t size) {
  if (offset + size > record.size()) throw damaged_archive();
  return static_cast<std::int64_t>(
      audiofile::number_in(record.substr(offset, size), audiofile::Endian::little));
}

/// Decompresses the first `size` bytes. Memory grows with the data, as `size` may be wrong.
std::string inflated(const files::Bytes& packed, std::int64_t size) {
  constexpr std::int64_t kChunk = 1 << 14;
  z_stream stream{};
  if (inflateInit2(&stream, -MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> ender(&stream, inflateEnd);
  std::string input;
  std::string output;
  std::int64_t taken = 0;
  for (int status = Z_OK; std::ssize(output) < size;) {
    if (status != Z_OK) throw damaged_archive();
    if (stream.avail_in == 0) {
      input = packed.text(taken, kChunk);
      taken += std::ssize(input);
      stream.next_in = reinterpret_cast<Bytef*>(input.data());
      stream.avail_in = static_cast<uInt>(input.size());
    }
    const std::int64_t filled = std::ssize(output);
    stream.avail_out = static_cast<uInt>(std::min(kChunk, size - filled));
    output.resize(filled + stream.avail_out);
    stream.next_out = reinterpret_cast<Bytef*>(output.data() + filled);
    status = inflate(&stream, Z_NO_FLUSH);
    output.resize(output.size() - stream.avail_out);
  }
  return output;
}

}  // namespace

std::vector<ZipMember> zip_members(const files::Bytes& archive) {
  constexpr std::int64_t kEndRecord = 22;
  constexpr std::int64_t kLongestComment = 65535;
  constexpr std::size_t kEntry = 46;
  const std::int64_t tail =
      std::max<std::int64_t>(0, archive.size() - kEndRecord - kLongestComment);
  const std::string ending = archive.text(tail, archive.size() - tail);
  const std::size_t found = ending.rfind("PK\5\6");
  const std::string record = found != std::string::npos ? ending.substr(found) : "";
  // The signature may occur in any file by chance, but then the comment does not end with the file.
  if (std::ssize(record) < kEndRecord ||
      std::ssize(record) != kEndRecord + zip_field(record, 20, 2)) {
    if (archive.has(0, "PK\3\4")) throw damaged_archive();
    return {};
  }
  const std::int64_t end = archive.size() - std::ssize(record);
  if (end >= 20 && archive.has(end - 20, "PK\6\7"))
    throw InputError("it is a Zip64 archive, so unpack it first");
  const std::int64_t begin = end - zip_field(record, 12, 4);
  const std::int64_t bytes_before = begin - zip_field(record, 16, 4);
  if (bytes_before < 0) throw damaged_archive();
  const std::string directory = archive.text(begin, end - begin);
  std::vector<ZipMember> members;
  for (std::size_t at = 0; at < directory.size();) {
    const std::string_view entry = std::string_view(directory).substr(at);
    if (!entry.starts_with("PK\1\2") || entry.size() < kEntry) throw damaged_archive();
    const std::int64_t name_size = zip_field(entry, 28, 2);
    std::string name(entry.substr(kEntry, name_size));
    std::ranges::replace(name, '\\', '/');
    members.push_back({.name = std::move(name),
                       .header = bytes_before + zip_field(entry, 42, 4),
                       .packed_size = zip_field(entry, 20, 4),
                       .size = zip_field(entry, 24, 4),
                       .method = static_cast<int>(zip_field(entry, 10, 2)),
                       .is_encrypted = (zip_field(entry, 8, 2) & 1) != 0});
    at += kEntry + name_size + zip_field(entry, 30, 2) + zip_field(entry, 32, 2);
  }
  return members;
}

files::Bytes unzip(const files::Bytes& archive, const ZipMember& member, std::int64_t most) {
  constexpr std::int64_t kHeader = 30;
  constexpr std::int64_t kMostInMemory = std::int64_t{1} << 30;
  if (member.is_encrypted) throw InputError("it is encrypted, so unpack the archive first");
  if (member.method != kStored && member.method != kDeflated)
    throw InputError("it is not compressed with Deflate, so unpack the archive first");
  const std::string header = archive.text(member.header, kHeader);
  if (!header.starts_with("PK\3\4")) throw damaged_archive();
  const std::int64_t data =
      member.header + kHeader + zip_field(header, 26, 2) + zip_field(header, 28, 2);
  const files::Bytes packed = archive.slice(data, data + member.packed_size);
  const std::int64_t size = std::min(member.size, most);
  if (member.method == kStored) return packed.slice(0, size);
  if (size > kMostInMemory) throw InputError("it is over 1 GiB, so unpack the archive first");
  return files::Bytes(inflated(packed, size));
}

}  // namespace earshot::naming
