#include "audiofile/flac_repair.h"

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

// The format is specified in RFC 9639. What the RFC calls a frame is called a block here, because
// in Earshot a frame is one sample of every channel.
//
// Each block has a header that says which frames it holds, and ends with a CRC. The repair searches
// the file for headers, keeps the blocks whose CRC is correct, and encodes silent blocks for the
// frames that are missing between them.
namespace earshot::audiofile {
namespace {

/// The offset after "fLaC" and STREAMINFO, the metadata with which every file begins.
constexpr std::int64_t kStreamInfoEnd = 42;
constexpr int kLongestBlockHeader = 16;
/// An upper bound, in bytes: 65535 frames of 8 channels at 32 bits, with room to spare.
constexpr std::int64_t kLongestBlock = 3 << 20;

/// A cyclic redundancy check (CRC). FLAC's CRCs start from 0, so bytes that end with their own
/// correct CRC give 0.
template <class Word, Word Polynomial>
Word checksum(std::string_view bytes) {
  constexpr int kShift = 8 * (sizeof(Word) - 1);
  static constexpr auto kTable = [] {
    std::array<Word, 256> table{};
    for (unsigned byte = 0; byte < table.size(); ++byte) {
      auto sum = static_cast<Word>(byte << kShift);
      for (int bit = 0; bit < 8; ++bit)
        sum = static_cast<Word>(sum << 1 ^ (std::countl_one(sum) > 0 ? Polynomial : 0));
      table[byte] = sum;
    }
    return table;
  }();
  Word sum = 0;
  for (const unsigned char byte : bytes)
    sum = static_cast<Word>(sum << 8 ^ kTable[sum >> kShift ^ byte]);
  return sum;
}

constexpr auto kHeaderChecksum = checksum<std::uint8_t, 0x07>;
constexpr auto kBlockChecksum = checksum<std::uint16_t, 0x8005>;

/// The fields that are needed from the file's STREAMINFO metadata.
struct StreamInfo {
  explicit StreamInfo(const Bytes& file)
      : block_frames(static_cast<Frame>(number_in(file.text(10, 2), Endian::big))) {
    // These 64 bits are the rate (20), the channels less one (3), the bits per sample less one (5)
    // and the length (36).
    const std::uint64_t bits = number_in(file.text(18, 8), Endian::big);
    channels = static_cast<int>(bits >> 41 & 7) + 1;
    sample_bits = static_cast<int>(bits >> 36 & 31) + 1;
    // Skip the metadata. Each piece has a 4-byte header, with a top bit that marks the last piece
    // and a 24-bit size.
    for (bool is_last = false; !is_last && first_block < file.size();) {
      const std::uint64_t metadata = number_in(file.text(first_block, 4), Endian::big);
      is_last = metadata >> 31 != 0;
      first_block += 4 + static_cast<std::int64_t>(metadata & 0xFFFFFF);
    }
  }

  Frame block_frames;  ///< the most frames in one block
  int channels = 0;
  int sample_bits = 0;
  std::int64_t first_block = 4;  ///< the offset at which the audio begins
};

struct Block {
  std::int64_t offset;
  Frame first;  ///< the number of its first frame
  Frame frames;
  bool counts_frames;  ///< whether its header has the number of its first frame, or of the block
};

/// Parses a block header at the start of `bytes`. Empty if there is no valid one.
std::optional<Block> block_at(std::string_view bytes, std::int64_t offset, const StreamInfo& info) {
  const auto byte = [&](std::size_t at) -> std::uint8_t {
    return at < bytes.size() ? bytes[at] : 0;
  };
  // A header begins with the 15 sync bits of 0xFFF8. The size code 0 is reserved.
  const int size_code = byte(2) >> 4;
  const int rate_code = byte(2) & 15;
  if (byte(0) != 0xFF || (byte(1) & 0xFE) != 0xF8 || size_code == 0) return std::nullopt;
  // The frame or block number has the variable-length coding of UTF-8.
  const int ones = std::countl_one(byte(4));
  Frame number = byte(4) & 0x7F >> ones;
  std::size_t at = 5;
  for (int more = 1; more < ones; ++more) number = number << 6 | (byte(at++) & 0x3F);
  // The size code gives the block's frames, but codes 6 and 7 say that the count less one follows,
  // in one byte or two. Likewise, rate codes from 12 up say that the rate follows.
  Frame frames = size_code == 1 ? 192 : (size_code < 6 ? 144 : 1) << size_code;
  if (size_code == 6) frames = byte(at++) + 1;
  if (size_code == 7) {
    frames = (byte(at) << 8 | byte(at + 1)) + 1;
    at += 2;
  }
  at += rate_code == 12 ? 1 : rate_code > 12 ? 2 : 0;
  if (kHeaderChecksum(bytes.substr(0, at + 1)) != 0) return std::nullopt;
  const bool counts_frames = (byte(1) & 1) != 0;
  return Block{offset, counts_frames ? number : number * info.block_frames, frames, counts_frames};
}

/// Finds every block header in the file. Audio data can look like a header by chance, so a few of
/// the results are false.
std::vector<Block> find_blocks(const Bytes& file, const StreamInfo& info) {
  constexpr std::int64_t kWindow = 1 << 20;
  std::vector<Block> blocks;
  for (std::int64_t begin = info.first_block; begin < file.size(); begin += kWindow) {
    const std::string window = file.text(begin, kWindow + kLongestBlockHeader);
    for (auto at = window.find('\xFF'); at < kWindow; at = window.find('\xFF', at + 1)) {
      const auto offset = begin + static_cast<std::int64_t>(at);
      if (const auto block = block_at(std::string_view(window).substr(at), offset, info))
        blocks.push_back(*block);
    }
  }
  return blocks;
}

/// The offset at which the first of `blocks` ends, if its CRC is correct. The next few headers are
/// each tried as the end, since they may be false.
std::optional<std::int64_t> intact_end(const Bytes& file, std::span<const Block> blocks) {
  constexpr std::size_t kMostFalseHeaders = 3;
  for (std::size_t next = 1; next <= std::min(blocks.size(), kMostFalseHeaders + 1); ++next) {
    const std::int64_t end = next < blocks.size() ? blocks[next].offset : file.size();
    const std::int64_t size = end - blocks.front().offset;
    if (size <= kLongestBlock && kBlockChecksum(file.text(blocks.front().offset, size)) == 0)
      return end;
  }
  return std::nullopt;
}

std::string silent_block(const Block& block, const StreamInfo& info) {
  // The header states the block size in 16 bits, and takes the rate and bit depth from STREAMINFO.
  std::string bytes = bytes_of(
      0xFFF87000 | int{block.counts_frames} << 16 | (info.channels - 1) << 4, 4, Endian::big);
  const Frame number = block.counts_frames ? block.first : block.first / info.block_frames;
  // Encode the number as UTF-8 would, with `more` bytes after the first.
  int more = number < 0x80 ? 0 : 1;
  while (more > 0 && number >> (5 * more + 6) != 0) ++more;
  bytes += static_cast<char>((more > 0 ? 0xFF80 >> more : 0) | number >> 6 * more);
  while (more-- > 0) bytes += static_cast<char>(0x80 | (number >> 6 * more & 0x3F));
  bytes += bytes_of(block.frames - 1, 2, Endian::big);
  bytes += static_cast<char>(kHeaderChecksum(bytes));
  // Each channel is a CONSTANT subframe: a header byte of 0, and then a sample of 0.
  bytes.append((info.channels * (8 + info.sample_bits) + 7) / 8, '\0');
  return bytes + bytes_of(kBlockChecksum(bytes), 2, Endian::big);
}

}  // namespace

std::optional<RepairedFlac> repair_flac(const Bytes& file) {
  constexpr Frame kMostSilentBlocks = 1 << 20;
  const StreamInfo info(file);
  const std::vector<Block> blocks = find_blocks(file, info);
  if (blocks.empty() || info.block_frames == 0) return std::nullopt;
  // In a recorded broadcast, frame numbers do not start at 0, so a gap's position cannot be known.
  if (blocks.front().offset == info.first_block && blocks.front().first > 0) return std::nullopt;
  // Mark STREAMINFO as the last metadata block and drop the rest, as a seek table would be wrong.
  RepairedFlac repaired{file.slice(0, kStreamInfoEnd).with(4, "\x80")};
  // The range of intact blocks that is yet to be copied.
  std::int64_t run_begin = info.first_block;
  std::int64_t run_end = run_begin;
  Frame next_frame = 0;
  for (std::size_t index = 0; index < blocks.size(); ++index) {
    const Block& block = blocks[index];
    if (block.offset < run_end || block.first < next_frame) continue;
    const auto end = intact_end(file, std::span(blocks).subspan(index));
    if (!end) continue;
    // If bytes or frames are missing before this block, copy the range so far, and add silence.
    if (block.offset > run_end || block.first > next_frame) {
      repaired.frames_silenced += block.first - next_frame;
      if (repaired.frames_silenced / info.block_frames > kMostSilentBlocks) return std::nullopt;
      std::string silence;
      for (Frame first = next_frame; first < block.first; first += info.block_frames) {
        const Frame frames = std::min(info.block_frames, block.first - first);
        silence += silent_block({0, first, frames, block.counts_frames}, info);
      }
      repaired.bytes += file.slice(run_begin, run_end);
      repaired.bytes += Bytes(std::move(silence));
      run_begin = block.offset;
    }
    run_end = *end;
    next_frame = block.first + block.frames;
  }
  // Nothing has been copied if no gap was found.
  if (repaired.bytes.size() == kStreamInfoEnd) return std::nullopt;
  repaired.bytes += file.slice(run_begin);
  return repaired;
}

}  // namespace earshot::audiofile
