#include "sound/codecs.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>

namespace earshot::sound {
namespace {

constexpr int kImaHeaderBytes = 4;
constexpr int kMsHeaderBytes = 7;

float from_16_bits(int level) { return static_cast<float>(level) / 32768; }

float from_32_bits(std::int32_t level) { return static_cast<float>(level) * 0x1p-31F; }

int clamped_to_16_bits(std::int64_t level) {
  return static_cast<int>(std::clamp<std::int64_t>(level, -32768, 32767));
}

int little_endian_16(const std::uint8_t* bytes) {
  return static_cast<std::int16_t>(bytes[0] | bytes[1] << 8);
}

// The two companding laws of ITU-T G.711. A code has a sign bit, three bits for the segment, and
// four for the step within the segment.

float from_mulaw(std::uint8_t stored) {
  constexpr int kBias = 132;
  // Mu-law is stored with every bit inverted.
  const int code = stored ^ 0xFF;
  const int size = ((8 * (code & 15) + kBias) << (code >> 4 & 7)) - kBias;
  return from_16_bits(code >= 128 ? -size : size);
}

float from_alaw(std::uint8_t stored) {
  // A-law is stored with every other bit inverted.
  const int code = stored ^ 0x55;
  const int segment = code >> 4 & 7;
  const int step = 16 * (code & 15) + 8;
  const int size = segment == 0 ? step : (256 + step) << (segment - 1);
  return from_16_bits(code >= 128 ? size : -size);
}

float from_double(double level) {
  constexpr double kLargest = std::numeric_limits<float>::max();
  return std::isfinite(level) ? static_cast<float>(std::clamp(level, -kLargest, kLargest)) : 0;
}

/// Turns interleaved samples of the type `Stored` into planes, by calling `convert` on each.
template <class Stored, class Convert>
void decode_each(const std::uint8_t* bytes, int channels, std::span<float> planes,
                 const Convert& convert) {
  const std::size_t frames = planes.size() / channels;
  for (int channel = 0; channel < channels; ++channel) {
    for (std::size_t frame = 0; frame < frames; ++frame) {
      Stored stored{};
      std::memcpy(&stored, bytes + (frame * channels + channel) * sizeof stored, sizeof stored);
      planes[channel * frames + frame] = convert(stored);
    }
  }
}

void decode_pcm(const std::uint8_t* bytes, int bits, int channels, std::span<float> planes) {
  if (bits == 8)
    decode_each<std::uint8_t>(bytes, channels, planes,
                              [](int level) { return from_16_bits((level - 128) * 256); });
  if (bits == 16) decode_each<std::int16_t>(bytes, channels, planes, from_16_bits);
  if (bits == 32)
    decode_each<float>(bytes, channels, planes,
                       [](float level) { return std::isfinite(level) ? level : 0; });
  if (bits == 64) decode_each<double>(bytes, channels, planes, from_double);
}

/// Decodes one channel of an IMA ADPCM block. The block starts with a header for each channel: its
/// first sample and a step index. The channels then alternate, with four bytes of 4-bit codes each,
/// low nibble first.
void decode_ima_block(const std::uint8_t* block, int channels, int channel, std::span<float> out) {
  // The quantiser's step sizes, from the IMA's specification.
  static constexpr auto kSteps = std::to_array<int>(
      {7,     8,     9,     10,    11,    12,    13,    14,    16,    17,    19,   21,    23,
       25,    28,    31,    34,    37,    41,    45,    50,    55,    60,    66,   73,    80,
       88,    97,    107,   118,   130,   143,   157,   173,   190,   209,   230,  253,   279,
       307,   337,   371,   408,   449,   494,   544,   598,   658,   724,   796,  876,   963,
       1060,  1166,  1282,  1411,  1552,  1707,  1878,  2066,  2272,  2499,  2749, 3024,  3327,
       3660,  4026,  4428,  4871,  5358,  5894,  6484,  7132,  7845,  8630,  9493, 10442, 11487,
       12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767});
  constexpr int kLastIndex = kSteps.size() - 1;
  const std::uint8_t* const header = block + kImaHeaderBytes * channel;
  const std::uint8_t* const codes = header + kImaHeaderBytes * channels;
  int level = little_endian_16(header);
  int index = std::min<int>(header[2], kLastIndex);
  out[0] = from_16_bits(level);
  for (std::size_t i = 0; i + 1 < out.size(); ++i) {
    const int code = codes[i / 8 * 4 * channels + i % 8 / 2] >> (i % 2 * 4) & 15;
    // Each bit's contribution is truncated separately, as the IMA specifies and encoders expect.
    int change = kSteps[index] >> 3;
    for (int bit = 0; bit < 3; ++bit) change += (code >> bit & 1) * (kSteps[index] >> (2 - bit));
    level = clamped_to_16_bits(code >= 8 ? level - change : level + change);
    // The IMA's table of index changes: -1 for the magnitudes 0 to 3, and 2, 4, 6 and 8 for 4 to 7.
    index = std::clamp(index + ((code & 4) != 0 ? 2 * (code & 3) + 2 : -1), 0, kLastIndex);
    out[i + 1] = from_16_bits(level);
  }
}

/// Decodes one channel of a Microsoft ADPCM block. The header has four fields, each given for every
/// channel: predictor index, step, second sample and first sample. The channels then alternate,
/// with one 4-bit code each, high nibble first.
void decode_ms_block(const std::uint8_t* block, int channels, int channel, std::span<float> out) {
  // The first table has the weights of the two previous samples in a prediction. The second has the
  // factor on the step after a code of each magnitude. Both are in 256ths.
  static constexpr std::array<std::array<int, 2>, 7> kPredictors{
      {{256, 0}, {512, -256}, {0, 0}, {192, 64}, {240, 0}, {460, -208}, {392, -232}}};
  static constexpr std::array kGrowthBySize{230, 230, 230, 230, 307, 409, 512, 614, 768};
  constexpr std::int64_t kLargestStep = std::numeric_limits<int>::max();
  // This channel's value of a 16-bit field. Those fields follow the one-byte predictor indices.
  const auto field = [&](int index) {
    return little_endian_16(block + channels + 2 * (index * channels + channel));
  };
  const auto [of_last, of_earlier] =
      kPredictors[std::min<std::size_t>(block[channel], kPredictors.size() - 1)];
  const std::uint8_t* const codes = block + kMsHeaderBytes * channels;
  std::int64_t step = field(0);
  int last = field(1);
  int earlier = field(2);
  out[0] = from_16_bits(earlier);
  if (out.size() > 1) out[1] = from_16_bits(last);
  for (std::size_t frame = 2; frame < out.size(); ++frame) {
    const std::size_t i = (frame - 2) * channels + channel;
    // The code is signed, from -8 to 7; `^ 8` and `- 8` extend its sign.
    const int code = ((codes[i / 2] >> (i % 2 == 0 ? 4 : 0) & 15) ^ 8) - 8;
    const int predicted = (last * of_last + earlier * of_earlier) >> 8;
    earlier = last;
    last = clamped_to_16_bits(predicted + code * step);
    step = std::clamp<std::int64_t>(step * kGrowthBySize[std::abs(code)] >> 8, 16, kLargestStep);
    out[frame] = from_16_bits(last);
  }
}

/// Returns 0 if the codec does not allow a block of this many frames or bits.
std::int64_t block_bytes_of_a_channel(Codec codec, int bits, std::int64_t frames) {
  switch (codec) {
    case Codec::pcm:
      return bits == 8 || bits == 16 || bits == 32 || bits == 64 ? frames * bits / 8 : 0;
    case Codec::int32: return 4 * frames;
    case Codec::mulaw:
    case Codec::alaw: return frames;
    case Codec::ima4: return frames % 8 == 1 ? kImaHeaderBytes + (frames - 1) / 2 : 0;
    case Codec::msadpcm: return frames % 2 == 0 ? kMsHeaderBytes + (frames - 2) / 2 : 0;
  }
  return 0;
}

}  // namespace

int default_block_frames(Codec codec) {
  if (codec == Codec::ima4) return 65;
  return codec == Codec::msadpcm ? 64 : 1;
}

int block_bytes(Codec codec, int bits, int channels, int block_frames) {
  if (block_frames < 1 || channels < 1 || (is_adpcm(codec) && channels > 2)) return 0;
  const std::int64_t bytes = block_bytes_of_a_channel(codec, bits, block_frames);
  return bytes <= std::numeric_limits<int>::max() / channels ? static_cast<int>(bytes) * channels
                                                             : 0;
}

void decode_planes(Codec codec, int bits, int channels, int block_frames, const void* data,
                   std::span<float> planes) {
  const int block_size = block_bytes(codec, bits, channels, block_frames);
  if (data == nullptr || block_size == 0) return static_cast<void>(std::ranges::fill(planes, 0.0F));
  const Frame frames = std::ssize(planes) / channels;
  const auto* bytes = static_cast<const std::uint8_t*>(data);
  if (codec == Codec::pcm) decode_pcm(bytes, bits, channels, planes);
  if (codec == Codec::int32) decode_each<std::int32_t>(bytes, channels, planes, from_32_bits);
  if (codec == Codec::mulaw) decode_each<std::uint8_t>(bytes, channels, planes, from_mulaw);
  if (codec == Codec::alaw) decode_each<std::uint8_t>(bytes, channels, planes, from_alaw);
  if (!is_adpcm(codec)) return;
  const auto decode_block = codec == Codec::ima4 ? decode_ima_block : decode_ms_block;
  for (Frame first = 0; first < frames; first += block_frames, bytes += block_size) {
    const std::size_t count = std::min<Frame>(block_frames, frames - first);
    for (int channel = 0; channel < channels; ++channel)
      decode_block(bytes, channels, channel, {&planes[channel * frames + first], count});
  }
}

}  // namespace earshot::sound
