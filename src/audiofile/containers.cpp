// Each `checked_...` function handles one container format. It compares the size that the header
// states for the samples with the bytes that are present. A larger size means that the file was
// truncated, unless it is a placeholder, left by a program that could not seek back to fill it in.
// Where libsndfile would misread the file, the function returns a patched view of its bytes.

#include "audiofile/containers.h"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "errors/errors.h"

namespace earshot::audiofile {
namespace {

constexpr std::int64_t kLargest32 = 0xFFFFFFFF;

/// Stated sizes are capped at this, far beyond any real file, so that their sums cannot overflow. A
/// 64-bit size of -1, which means "unknown", therefore reads as this value.
constexpr std::int64_t kHugeSize = std::int64_t{1} << 60;

/// The unsigned number in the `count` bytes at `offset`, capped at kHugeSize.
std::int64_t size_at(const Bytes& file, std::int64_t offset, int count, Endian endian) {
  return static_cast<std::int64_t>(
      std::min<std::uint64_t>(number_in(file.text(offset, count), endian), kHugeSize));
}

/// How a container format lays out its chunks, each of which is a name, a size and a body.
struct ChunkLayout {
  std::int64_t first;  ///< the offset of the first chunk
  int name_bytes;
  int size_bytes;
  Endian endian;
  int alignment;
  bool size_counts_header = false;
};

constexpr ChunkLayout kIffChunks{12, 4, 4, Endian::big, 2};
constexpr ChunkLayout kCafChunks{8, 4, 8, Endian::big, 1};

/// Where a chunk lies in the file.
struct Chunk {
  std::int64_t size_offset;
  std::int64_t body;     ///< the offset of its body
  std::int64_t stated;   ///< the size of its body, according to its header
  std::int64_t present;  ///< the bytes from the start of its body to the end of the file
};

std::optional<Chunk> find_chunk(const Bytes& file, const ChunkLayout& layout,
                                std::string_view name) {
  constexpr int kMostChunks = 10'000;
  const int header = layout.name_bytes + layout.size_bytes;
  std::int64_t at = layout.first;
  for (int index = 0; index < kMostChunks && at + header <= file.size(); ++index) {
    const std::int64_t size =
        size_at(file, at + layout.name_bytes, layout.size_bytes, layout.endian) -
        (layout.size_counts_header ? header : 0);
    if (file.has(at, name))
      return Chunk{at + layout.name_bytes, at + header, size, file.size() - at - header};
    if (size < 0) break;
    at += header + (size + layout.alignment - 1) / layout.alignment * layout.alignment;
  }
  return std::nullopt;
}

/// A file that needs no repair, though it may be truncated.
Part untouched(const Bytes& file, bool is_cut = false) {
  return {.bytes = file, .is_whole_file = true, .loss = is_cut ? Loss::end : Loss::none};
}

/// Whether a 32-bit size stands for "unknown". Programs write a value near 2 or 4 GiB for that,
/// which sox rounds down to whole frames.
bool is_placeholder(std::int64_t size) {
  constexpr std::int64_t kLargestFrame = 1 << 16;
  return std::ranges::any_of(
      std::array<std::int64_t, 3>{0x7F000008, 0x80000000, kLargest32},
      [&](std::int64_t top) { return size <= top && size >= top - kLargestFrame; });
}

/// Whether the size of the whole file, in its first header, leaves room for chunks after `chunk`.
bool has_chunks_after(const Bytes& file, const Chunk& chunk, Endian endian) {
  const std::int64_t end = 8 + size_at(file, 4, 4, endian);
  return end >= chunk.body + chunk.stated + 8 && end <= file.size();
}

/// The first two fields of an RF64 file's `ds64` chunk. The third, the frame count, may be left 0.
std::string rf64_sizes(std::int64_t file_bytes, std::int64_t data_bytes) {
  return bytes_of(file_bytes - 8, 8, Endian::little) + bytes_of(data_bytes, 8, Endian::little);
}

Part checked_wav(const Bytes& file, Endian endian) {
  const auto data = find_chunk(file, {12, 4, 4, endian, 2}, "data");
  if (!data) return untouched(file);
  if (data->stated != 0 && !is_placeholder(data->stated))
    return untouched(file, data->stated > data->present);
  // The size is 0 or a placeholder. It needs mending only if the samples run on past it.
  if (data->stated >= data->present || has_chunks_after(file, *data, endian))
    return untouched(file);
  const Bytes mended =
      file.with(data->size_offset, bytes_of(std::min(data->present, kLargest32), 4, endian));
  if (data->present < kLargest32) return {mended};
  // The samples do not fit a 32-bit size, so present the file as RF64.
  if (endian == Endian::big) throw InputError("it is too long for its header; convert it to RF64");
  // The `ds64` chunk adds 36 bytes to the file. Its last 12, a frame count and a table's length,
  // are 0.
  const std::string sizes = rf64_sizes(file.size() + 36, data->present) + std::string(12, '\0');
  Bytes rf64("RF64" + bytes_of(kLargest32, 4, endian) + "WAVEds64" +
             bytes_of(sizes.size(), 4, endian) + sizes);
  return {rf64 += mended.slice(12)};
}

Part checked_rf64(const Bytes& file) {
  constexpr ChunkLayout kLayout{12, 4, 4, Endian::little, 2};
  const auto sizes = find_chunk(file, kLayout, "ds64");
  const auto data = find_chunk(file, kLayout, "data");
  if (!sizes || !data) return untouched(file);
  const std::int64_t stated_file_bytes = size_at(file, sizes->body, 8, Endian::little);
  const std::int64_t stated = size_at(file, sizes->body + 8, 8, Endian::little);
  // The sizes were never filled in: either the file claims to end before its samples, or their size
  // is -1.
  if ((stated == 0 && stated_file_bytes <= data->body) || stated == kHugeSize)
    return {file.with(sizes->body, rf64_sizes(file.size(), data->present))};
  return untouched(file, stated > data->present);
}

Part checked_w64(const Bytes& file) {
  constexpr int kHeader = 24;
  const auto data =
      find_chunk(file, {40, 16, 8, Endian::little, 8, /*size_counts_header=*/true}, "data");
  if (!data || data->stated <= 0 || data->stated >= kHugeSize - kHeader) return untouched(file);
  // libsndfile would play the chunks that follow the samples, so those are cut off. The size of the
  // whole file, at byte 16, tells whether there are any.
  if (data->present >= data->stated + kHeader &&
      size_at(file, 16, 8, Endian::little) >= data->body + data->stated + kHeader) {
    return {file.slice(0, data->body + data->stated)};
  }
  return untouched(file, data->stated > data->present);
}

/// AIFF and 8SVX. `samples` is the name of the chunk that holds the sound.
Part checked_iff(const Bytes& file, std::string_view samples) {
  const auto data = find_chunk(file, kIffChunks, samples);
  if (!data) return untouched(file);
  if (data->stated != 0 && !is_placeholder(data->stated))
    return untouched(file, data->stated > data->present);
  if (data->present > kLargest32) throw InputError("it is too long for its header; use RF64");
  // As for WAV, a placeholder is mended only if the samples run on past it.
  if (data->stated == 0 || data->stated >= data->present ||
      has_chunks_after(file, *data, Endian::big)) {
    return untouched(file);
  }
  return {file.with(data->size_offset, bytes_of(data->present, 4, Endian::big))};
}

/// libsndfile refuses a CAF file whose data size is unknown or too large, so that size is
/// corrected.
Part checked_caf(const Bytes& file, bool was_piped) {
  const auto data = find_chunk(file, kCafChunks, "data");
  if (!data) return untouched(file);
  const bool is_unknown = was_piped || data->stated == kHugeSize;
  if (!is_unknown && data->stated <= data->present) return untouched(file);
  return {.bytes = file.with(data->size_offset, bytes_of(data->present, 8, Endian::big)),
          .loss = is_unknown ? Loss::none : Loss::end};
}

Part checked_au(const Bytes& file, Endian endian) {
  // The header has the offset of the samples at byte 4, and their size at byte 8.
  const std::int64_t stated = size_at(file, 8, 4, endian);
  if (stated == 0) return {file.with(8, bytes_of(kLargest32, 4, endian))};
  return untouched(file,
                   !is_placeholder(stated) && size_at(file, 4, 4, endian) + stated > file.size());
}

/// A VOC file's samples may continue in further blocks. libsndfile would play those blocks' headers
/// as sound, so they are cut out.
Part checked_voc(const Bytes& file) {
  // A block is a byte for its type, three for its size, and a body. Type 9 begins the samples, type
  // 2 continues them, and type 0 ends the file.
  constexpr std::int64_t kFirstBlock = 26;
  const auto end_of = [&](std::int64_t block) {
    return block + 4 + size_at(file, block + 1, 3, Endian::little);
  };
  std::int64_t at = end_of(kFirstBlock);
  if (!file.has(kFirstBlock, "\x09") || !file.has(at, "\x02") || file.size() - at < 16)
    return untouched(file, at > file.size());
  Bytes joined = file.slice(0, at);
  for (; file.has(at, "\x02"); at = end_of(at)) joined += file.slice(at + 4, end_of(at));
  joined += Bytes(std::string(1, '\0'));
  return {.bytes = joined, .loss = at > file.size() ? Loss::end : Loss::none};
}

Part checked_nist(const Bytes& file) {
  constexpr int kHeader = 1024;
  const std::string header = file.text(0, kHeader);
  double bytes = 1;
  for (const std::string_view name : {"sample_count -i", "sample_n_bytes -i", "channel_count -i"}) {
    const std::size_t at = header.find(name);
    if (at == std::string::npos) return untouched(file);
    bytes *= static_cast<double>(std::strtoll(&header[at + name.size()], nullptr, 10));
  }
  return untouched(file, kHeader + bytes > static_cast<double>(file.size()));
}

/// sox writes W64, CAF, MAT5 and PVF through libsndfile, which cannot seek back in a pipe to update
/// the header. The header then appears twice before the samples, and may appear again after them.
/// Returns the file with one header, or empty if it is not such a file.
std::optional<Bytes> without_repeated_headers(const Bytes& file) {
  constexpr int kLongestHeader = 8192;
  const std::string beginning = file.text(0, kLongestHeader);
  if (std::ranges::none_of(std::array{"riff", "caff", "MATLAB 5", "PVF1"},
                           [&](const char* magic) { return beginning.starts_with(magic); })) {
    return std::nullopt;
  }
  const std::string mark = beginning.substr(0, 12);
  const std::size_t second = beginning.find(mark, 1);
  if (second == std::string::npos) return std::nullopt;
  const auto header = static_cast<std::int64_t>(second);
  const std::int64_t last = file.size() - header;
  return file.slice(header, last >= 2 * header && file.has(last, mark) ? last : file.size());
}

/// The speaker of each channel, from a Core Audio channel layout that gives them as a bitmap or as
/// a list of descriptions. libsndfile ignores both forms. Empty for a layout that is given by a
/// tag.
std::vector<std::uint32_t> listed_roles(const Bytes& layout, std::int64_t channels) {
  constexpr std::int64_t kByDescriptions = 0;
  constexpr std::int64_t kByMask = 0x10000;
  constexpr std::int64_t kDescriptionBytes = 20;
  const auto word = [&](std::int64_t offset) { return size_at(layout, offset, 4, Endian::big); };
  if (word(0) == kByMask) return roles_in(word(4));
  if (word(0) != kByDescriptions || word(8) != channels || channels > kRoleCount) return {};
  std::vector<std::uint32_t> roles;
  for (std::int64_t channel = 0; channel < channels; ++channel) {
    // Core Audio's first labels are the bit positions of a WAV file's mask, counted from 1.
    const std::int64_t label = word(12 + channel * kDescriptionBytes);
    if (label < 1 || label > kRoleCount || std::ranges::count(roles, 1U << (label - 1)) > 0)
      return {};
    roles.push_back(1U << (label - 1));
  }
  return roles;
}

/// Reads the channel layout of an AIFF or CAF file, and makes it safe for libsndfile. That library
/// reads past the end of its own table if a layout has fewer channels than the file, or comes
/// before the chunk with the channel count, as it does in an AIFF file from ffmpeg. Such a layout
/// is hidden, or moved after that chunk.
Part with_channel_layout(Part part) {
  const Bytes file = part.bytes;
  const bool is_caf = file.has(0, "caff");
  const ChunkLayout chunks = is_caf ? kCafChunks : kIffChunks;
  const auto format = find_chunk(file, chunks, is_caf ? "desc" : "COMM");
  const auto layout = find_chunk(file, chunks, is_caf ? "chan" : "CHAN");
  if (!format || !layout) return part;
  const std::int64_t channels =
      // The channel count is 4 bytes at byte 24 of a `desc` chunk, or the first 2 of a `COMM`
      // chunk.
      size_at(file, format->body + (is_caf ? 24 : 0), is_caf ? 4 : 2, Endian::big);
  // Plain mono and stereo need no roles.
  const bool needs_roles = channels > 2;
  if (needs_roles) part.roles = listed_roles(file.slice(layout->body), channels);
  // A layout begins with a 32-bit tag, whose low 16 bits are its number of channels.
  const std::int64_t tagged_channels = size_at(file, layout->body + 2, 2, Endian::big);
  const std::int64_t layout_begin = layout->size_offset - chunks.name_bytes;
  const std::int64_t format_begin = format->size_offset - chunks.name_bytes;
  const bool is_early = layout_begin < format_begin;
  if (tagged_channels == 0 || (!is_early && tagged_channels >= channels)) return part;
  part.is_whole_file = false;
  if (tagged_channels < channels || !needs_roles) {
    part.bytes = file.with(layout_begin, "free");  // a chunk that libsndfile skips
    return part;
  }
  const std::int64_t format_end = format->body + format->stated + format->stated % 2;
  part.bytes = file.slice(0, layout_begin);
  part.bytes += file.slice(format_begin, format_end);
  part.bytes += file.slice(layout_begin, format_begin);
  part.bytes += file.slice(format_end);
  return part;
}

Part checked_by_kind(const Bytes& file, bool was_piped) {
  if (file.has(0, "RIFF")) return checked_wav(file, Endian::little);
  if (file.has(0, "RIFX")) return checked_wav(file, Endian::big);
  if (file.has(0, "RF64")) return checked_rf64(file);
  if (file.has(0, "riff")) return checked_w64(file);
  if (file.has(0, "FORM") && file.has(8, "AIF"))
    return with_channel_layout(checked_iff(file, "SSND"));
  if (file.has(0, "FORM")) return checked_iff(file, "BODY");
  if (file.has(0, "caff")) return with_channel_layout(checked_caf(file, was_piped));
  if (file.has(0, ".snd")) return checked_au(file, Endian::big);
  if (file.has(0, "dns.")) return checked_au(file, Endian::little);
  if (file.has(0, "Creative Voice File")) return checked_voc(file);
  if (file.has(0, "NIST_1A")) return checked_nist(file);
  return untouched(file);
}

}  // namespace

Part checked_container(const Bytes& file) {
  const std::optional<Bytes> piped = without_repeated_headers(file);
  Part part = checked_by_kind(piped.value_or(file), piped.has_value());
  if (piped) part.is_whole_file = false;
  return part;
}

}  // namespace earshot::audiofile
