#include "audiofile/xiph.h"

#include <fmt/format.h>
#include <ogg/ogg.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>

#include "errors/errors.h"
#include "sound/channels.h"
#include "text/words.h"

namespace earshot::audiofile {
namespace {

/// The speaker of each channel in Vorbis, and in Opus of channel mapping family 1.
std::vector<std::uint32_t> vorbis_roles(int channels) {
  using enum sound::Role;
  switch (channels) {
    case 3: return {kFrontLeft, kFrontCenter, kFrontRight};
    case 4: return {kFrontLeft, kFrontRight, kBackLeft, kBackRight};
    case 5: return {kFrontLeft, kFrontCenter, kFrontRight, kBackLeft, kBackRight};
    case 6: return {kFrontLeft, kFrontCenter, kFrontRight, kBackLeft, kBackRight, kLowFrequency};
    case 7:
      return {kFrontLeft, kFrontCenter, kFrontRight,  kSideLeft,
              kSideRight, kBackCenter,  kLowFrequency};
    case 8:
      return {kFrontLeft, kFrontCenter, kFrontRight, kSideLeft,
              kSideRight, kBackLeft,    kBackRight,  kLowFrequency};
    default: return {};
  }
}

/// The value of a field in a Vorbis comment block, which FLAC and Opus also use; empty if absent.
std::string comment_in(std::string_view block, std::string_view name) {
  const auto take = [&](std::size_t count) {
    const std::string_view taken = block.substr(0, count);
    block.remove_prefix(taken.size());
    return taken;
  };
  const auto take_number = [&] { return number_in(take(4), Endian::little); };
  take(take_number());  // the encoder's name
  for (auto fields = take_number(); fields > 0 && !block.empty(); --fields) {
    const std::string_view field = take(take_number());
    const std::size_t sign = field.find('=');
    if (sign != std::string_view::npos && text::equal_ignoring_case(field.substr(0, sign), name))
      return std::string(field.substr(sign + 1));
  }
  return {};
}

/// The loop tags in a comment block. Game engines spell each with or without an underscore.
LoopTags loop_tags_in(std::string_view block) {
  const auto tag = [&](const std::string& point) {
    for (const std::string& name : {"LOOP" + point, "LOOP_" + point}) {
      if (const std::string value = comment_in(block, name); !value.empty())
        return fmt::format("{}={}", name, value);
    }
    return std::string();
  };
  return {tag("START"), tag("LENGTH"), tag("END")};
}

/// The loop tags of an Ogg stream, from its first two packets: the identification and the comments.
LoopTags ogg_loop_tags(std::string_view head, std::string_view comments) {
  constexpr int kOpusRate = 48000;
  const bool is_opus = head.starts_with("OpusHead");
  // The comments follow the packet's signature: "OpusTags", or the byte 3 and "vorbis".
  const std::size_t prefix = is_opus ? 8 : 7;
  LoopTags tags = loop_tags_in(comments.substr(std::min(comments.size(), prefix)));
  // Opus always counts positions at 48 kHz, but libsndfile may decode it at a lower rate.
  if (is_opus) tags.counting_rate = kOpusRate;
  return tags;
}

/// The channel layout of an Ogg stream, from its first packet.
Labels ogg_labels(std::string_view head) {
  const auto byte = [&](std::size_t at) {
    return at < head.size() ? static_cast<unsigned char>(head[at]) : 0;
  };
  Labels labels;
  // Opus has its channel count at byte 9 and its mapping family at byte 18 (RFC 7845 and RFC 8486).
  // Family 1 is Vorbis's speakers, and 2 and 3 are ambisonics. Vorbis has its count at byte 11.
  const int family = head.starts_with("OpusHead") ? byte(18) : 0;
  if (family == 1) labels.roles = vorbis_roles(byte(9));
  if (head.starts_with("\x01vorbis")) labels.roles = vorbis_roles(byte(11));
  if (family == 2) labels.ambisonics = Ambisonics::ambix;
  if (family == 3) {
    throw InputError(
        "it is ambisonic Opus of mapping family 3, which libsndfile does not decode; convert it "
        "to WAV");
  }
  return labels;
}

/// Iterates over the pages of an Ogg file, skipping any with a bad checksum.
class OggPages {
 public:
  explicit OggPages(const Bytes& file) : cursor_{file} { ogg_sync_init(&sync_); }
  ~OggPages() { ogg_sync_clear(&sync_); }
  OggPages(const OggPages&) = delete;
  OggPages& operator=(const OggPages&) = delete;

  /// Reads the next page. Returns false at the end of the file.
  bool next(ogg_page& page) {
    constexpr long kBlock = 1 << 16;
    for (;;) {
      // The bytes passed: positive for a page, negative for junk, and 0 if more input is needed.
      const long passed = ogg_sync_pageseek(&sync_, &page);
      end_ += std::abs(passed);
      if (passed > 0) return true;
      if (passed < 0) continue;
      const std::int64_t got = cursor_.read(ogg_sync_buffer(&sync_, kBlock), kBlock);
      ogg_sync_wrote(&sync_, got);
      if (got > 0) continue;
      // The header of a truncated page may claim bytes that really hold whole pages of the next
      // link, so search again from one byte further on.
      if (++end_ >= cursor_.offset) return false;
      ogg_sync_reset(&sync_);
      cursor_.offset = end_;
    }
  }

  /// The offset just after the page that `next` returned last.
  [[nodiscard]] std::int64_t end() const { return end_; }

 private:
  ByteCursor cursor_;
  ogg_sync_state sync_{};
  std::int64_t end_ = 0;
};

/// Collects the headers and the state of one link of a chained file. It follows the link's first
/// logical stream, which is the one that libsndfile decodes.
class OggLink {
 public:
  OggLink(std::int64_t begin, int serial) : begin_(begin), serial_(serial) {
    ogg_stream_init(&stream_, serial);
  }
  ~OggLink() { ogg_stream_clear(&stream_); }
  OggLink(const OggLink&) = delete;
  OggLink& operator=(const OggLink&) = delete;

  void add(ogg_page& page, std::int64_t end) {
    end_ = end;
    if (ogg_page_serialno(&page) != serial_) return;
    // A recorded broadcast has the headers and then pages from the middle of the stream, so a jump
    // in page numbers is damage only once sound has begun.
    has_hole_ = has_hole_ || (has_sound_ && ogg_page_pageno(&page) > last_page_ + 1);
    last_page_ = ogg_page_pageno(&page);
    has_sound_ = has_sound_ || ogg_page_granulepos(&page) > 0;
    has_end_ = has_end_ || ogg_page_eos(&page) != 0;
    // Only the first two packets are needed: the identification and the comments.
    if (headers_.size() >= 2) return;
    ogg_stream_pagein(&stream_, &page);
    for (ogg_packet packet; ogg_stream_packetout(&stream_, &packet) > 0;)
      headers_.emplace_back(packet.packet, packet.packet + packet.bytes);
  }

  [[nodiscard]] Part part_of(const Bytes& file) {
    headers_.resize(2);
    return {.bytes = file.slice(begin_, end_),
            .loss = !has_end_   ? Loss::end
                    : has_hole_ ? Loss::middle
                                : Loss::none,
            .labels = ogg_labels(headers_[0]),
            .loop_tags = ogg_loop_tags(headers_[0], headers_[1])};
  }

 private:
  std::int64_t begin_;
  std::int64_t end_ = 0;
  int serial_;
  ogg_stream_state stream_{};
  std::vector<std::string> headers_;
  long last_page_ = 0;
  bool has_sound_ = false;
  bool has_hole_ = false;
  bool has_end_ = false;
};

}  // namespace

std::vector<Part> ogg_parts(const Bytes& file) {
  std::vector<Part> parts;
  std::optional<OggLink> link;
  OggPages pages(file);
  bool was_first = false;
  for (ogg_page page; pages.next(page);) {
    // Multiplexed streams have all their first pages together, and belong to one link.
    const bool is_first = ogg_page_bos(&page) != 0;
    if (is_first && !was_first) {
      if (link) parts.push_back(link->part_of(file));
      link.emplace(pages.end() - page.header_len - page.body_len, ogg_page_serialno(&page));
    }
    was_first = is_first;
    if (link) link->add(page, pages.end());
  }
  parts.push_back(link ? link->part_of(file) : Part{.bytes = file, .loss = Loss::end});
  return parts;
}

Part flac_part(const Bytes& file) {
  constexpr int kCommentBlock = 4;
  constexpr int kLastBlock = 0x80;
  std::string comments;
  // Metadata blocks follow the four bytes "fLaC". Each has a header of four bytes. The first byte
  // is the block's type, with kLastBlock set on the last block. The other three are its size.
  for (std::int64_t at = 4; at < file.size();) {
    const std::uint64_t header = number_in(file.text(at, 4), Endian::big);
    const auto size = static_cast<std::int64_t>(header & 0xFFFFFF);
    if ((header >> 24 & ~kLastBlock) == kCommentBlock) comments = file.text(at + 4, size);
    if ((header >> 24 & kLastBlock) != 0 || header == 0) break;
    at += 4 + size;
  }
  Part part{.bytes = file, .loop_tags = loop_tags_in(comments)};
  // STREAMINFO, the first metadata block, has the number of channels less one in these three bits.
  const auto channels = static_cast<int>(number_in(file.text(20, 1), Endian::big) >> 1 & 7) + 1;
  const std::uint64_t mask =
      std::strtoull(comment_in(comments, "WAVEFORMATEXTENSIBLE_CHANNEL_MASK").c_str(), nullptr, 16);
  // Encoders also add the mask to plain stereo, where it says nothing new.
  if (std::popcount(mask) != channels || mask >> kRoleCount != 0 || mask == sound::kMaskStereo)
    return part;
  part.roles = roles_in(mask);
  return part;
}

}  // namespace earshot::audiofile
