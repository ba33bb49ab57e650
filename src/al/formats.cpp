#include "al/formats.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace earshot::al {
namespace {

constexpr sound::ChannelSet kMono{1, sound::kFrontCenter};
constexpr sound::ChannelSet kStereo{2, sound::kMaskStereo};
constexpr sound::ChannelSet kQuad{4, sound::kMaskQuad};
constexpr sound::ChannelSet kRear{2, sound::kMaskBack};
constexpr sound::ChannelSet k51{6, sound::kMask51};
constexpr sound::ChannelSet k61{7, sound::kMask61};
constexpr sound::ChannelSet k71{8, sound::kMask71};

// clang-format off
constexpr auto kFormats = std::to_array<SampleFormat>({
    {0x1100, kMono, 8},   {0x1101, kMono, 16},   {0x10010, kMono, 32},
    {0x1102, kStereo, 8}, {0x1103, kStereo, 16}, {0x10011, kStereo, 32},
    {0x1204, kQuad, 8},   {0x1205, kQuad, 16},   {0x1206, kQuad, 32},
    {0x1207, kRear, 8},   {0x1208, kRear, 16},   {0x1209, kRear, 32},
    {0x120A, k51, 8},     {0x120B, k51, 16},     {0x120C, k51, 32},
    {0x120D, k61, 8},     {0x120E, k61, 16},     {0x120F, k61, 32},
    {0x1210, k71, 8},     {0x1211, k71, 16},     {0x1212, k71, 32},
});
// clang-format on

template <class Stored, class Convert>
void deinterleave(const void* data, sound::Samples& samples, const Convert& convert) {
  const Frame frames = samples.frames();
  for (int channel = 0; channel < samples.channels; ++channel) {
    for (Frame frame = 0; frame < frames; ++frame) {
      Stored stored{};
      std::memcpy(
          &stored,
          static_cast<const char*>(data) + (frame * samples.channels + channel) * sizeof stored,
          sizeof stored);
      samples.planes[channel * frames + frame] = convert(static_cast<float>(stored));
    }
  }
}

}  // namespace

const SampleFormat* find_format(Token token) {
  const auto* found = std::ranges::find(kFormats, token, &SampleFormat::token);
  return found == kFormats.end() ? nullptr : found;
}

const SampleFormat* find_format(const sound::ChannelSet& channels, int bits) {
  const bool side_51 = channels.roles() == (sound::kMaskFront | sound::kMaskSide);
  const auto* found = std::ranges::find_if(kFormats, [&](const SampleFormat& format) {
    return format.channels == (side_51 ? k51 : channels) && format.bits == bits;
  });
  return found == kFormats.end() ? nullptr : found;
}

sound::Samples decode(const SampleFormat& format, const void* data, Frame frames, int rate) {
  sound::Samples samples{rate, format.channels.count,
                         std::vector<float>(frames * format.channels.count), format.channels.mask};
  if (data == nullptr) return samples;
  if (format.bits == 8)
    deinterleave<std::uint8_t>(data, samples, [](float level) { return (level - 128) / 128; });
  if (format.bits == 16)
    deinterleave<std::int16_t>(data, samples, [](float level) { return level / 32768; });
  if (format.bits == 32)
    deinterleave<float>(data, samples,
                        [](float level) { return std::isfinite(level) ? level : 0; });
  return samples;
}

}  // namespace earshot::al
