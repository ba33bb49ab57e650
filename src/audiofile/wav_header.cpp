// A WAV file is a series of chunks, each of which is a four-letter name, a 32-bit size and a body.
// RF64 lifts the limit of 4 GiB: the sizes of the file and of its data are set to 0xFFFFFFFF, and
// the true ones are stored in a `ds64` chunk.

#include "audiofile/wav_header.h"

#include <cstdint>

#include "audiofile/bytes.h"

namespace earshot::audiofile {
namespace {

constexpr std::uint64_t kMaxSize32 = 0xFFFFFFFF;
constexpr int kTagInteger = 1;
constexpr int kTagFloat = 3;
constexpr int kTagExtensible = 0xFFFE;

std::string little_endian(std::uint64_t value, int bytes) {
  return bytes_of(value, bytes, Endian::little);
}

std::string chunk(const char* id, const std::string& body) {
  return id + little_endian(body.size(), 4) + body;
}

std::string format_chunk(const FileFormat& format, std::uint64_t frame_bytes) {
  const int tag = format.encoding == Encoding::f32 ? kTagFloat : kTagInteger;
  const int bits = bits_of(format.encoding);
  // Mono and stereo use the plain format chunk, which more programs read. Other layouts need
  // WAVE_FORMAT_EXTENSIBLE for their channel mask.
  const bool plain =
      format.channels.mask == sound::kFrontCenter || format.channels.mask == sound::kMaskStereo;
  // The format tag, channels, sample rate, bytes per second, bytes per frame and bits per sample.
  std::string body = little_endian(plain ? tag : kTagExtensible, 2) +
                     little_endian(format.channels.count, 2) + little_endian(format.rate, 4) +
                     little_endian(format.rate * frame_bytes, 4) + little_endian(frame_bytes, 2) +
                     little_endian(bits, 2);
  if (!plain) {
    // The extension: its size, the valid bits per sample, the channel mask, and a GUID that begins
    // with the real format tag.
    const std::string subformat =
        little_endian(tag, 4) + little_endian(0x00100000, 4) + little_endian(0x719B3800AA000080, 8);
    body += little_endian(22, 2) + little_endian(bits, 2) + little_endian(format.channels.mask, 4) +
            subformat;
  }
  // An extension's size of 0. The plain chunk needs this field for floats, and sox also expects it
  // after the extensible one.
  if (tag == kTagFloat && (plain || format.wav_header == WavHeader::padded))
    body += little_endian(0, 2);
  return chunk("fmt ", body);
}

}  // namespace

std::string wav_header(const FileFormat& format, Frame frames, bool may_grow) {
  const std::uint64_t frame_bytes = format.channels.count * bits_of(format.encoding) / 8;
  const std::uint64_t data_bytes = frames * frame_bytes;
  // A chunk's name and size take 8 bytes, and its body is padded to an even length.
  const std::uint64_t data_chunk_bytes = 8 + data_bytes + data_bytes % 2;
  std::string chunks = format_chunk(format, frame_bytes);
  // The length of the `ds64` chunk, with its name and size.
  constexpr std::uint64_t kSizesChunkBytes = 36;
  // A JUNK chunk reserves the room that the `ds64` chunk takes if the file becomes RF64.
  const std::string spare = may_grow ? chunk("JUNK", std::string(kSizesChunkBytes - 8, '\0')) : "";
  // A `fact` chunk states a float file's frame count. Our RF64 header has no such chunk, so a
  // header that must keep its length leaves it out.
  const std::string fact =
      format.encoding == Encoding::f32 && !may_grow ? chunk("fact", little_endian(frames, 4)) : "";

  // The 4 bytes are the name "WAVE".
  const std::uint64_t riff_bytes =
      4 + spare.size() + chunks.size() + fact.size() + data_chunk_bytes;
  if (format.container == Container::wav && riff_bytes < kMaxSize32) {
    return "RIFF" + little_endian(riff_bytes, 4) + "WAVE" + spare + chunks + fact + "data" +
           little_endian(data_bytes, 4);
  }
  // The `ds64` chunk: the sizes of the RIFF chunk and of the data, the frame count, and the length
  // of a table of other sizes, which is empty.
  const std::string sizes =
      little_endian(riff_bytes - spare.size() - fact.size() + kSizesChunkBytes, 8) +
      little_endian(data_bytes, 8) + little_endian(frames, 8) + little_endian(0, 4);
  return "RF64" + little_endian(kMaxSize32, 4) + "WAVE" + chunk("ds64", sizes) + chunks + "data" +
         little_endian(kMaxSize32, 4);
}

}  // namespace earshot::audiofile
