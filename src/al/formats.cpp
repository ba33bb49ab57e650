#include "al/formats.h"

#include <algorithm>
#include <array>
#include <numbers>

namespace earshot::al {
namespace {

constexpr sound::ChannelSet kMono{1, sound::kFrontCenter};
constexpr sound::ChannelSet kStereo{2, sound::kMaskStereo};
constexpr sound::ChannelSet kQuad{4, sound::kMaskQuad};
constexpr sound::ChannelSet kRear{2, sound::kMaskBack};
constexpr sound::ChannelSet k51{6, sound::kMask51};
constexpr sound::ChannelSet k61{7, sound::kMask61};
constexpr sound::ChannelSet k71{8, sound::kMask71};
constexpr sound::ChannelSet kFlatField{3, sound::kMaskField};
constexpr sound::ChannelSet kField{4, sound::kMaskField};

using enum sound::Codec;

// clang-format off
constexpr auto kFormats = std::to_array<SampleFormat>({
    {0x1100, kMono, 8},   {0x1101, kMono, 16},   {0x10010, kMono, 32},
    {0x1102, kStereo, 8}, {0x1103, kStereo, 16}, {0x10011, kStereo, 32},
    {0x1204, kQuad, 8},   {0x1205, kQuad, 16},   {0x1206, kQuad, 32},
    {0x1207, kRear, 8},   {0x1208, kRear, 16},   {0x1209, kRear, 32},
    {0x120A, k51, 8},     {0x120B, k51, 16},     {0x120C, k51, 32},
    {0x120D, k61, 8},     {0x120E, k61, 16},     {0x120F, k61, 32},
    {0x1210, k71, 8},     {0x1211, k71, 16},     {0x1212, k71, 32},
    {0x20021, kFlatField, 8}, {0x20022, kFlatField, 16}, {0x20023, kFlatField, 32},
    {0x20031, kField, 8},     {0x20032, kField, 16},     {0x20033, kField, 32},
    {0x10012, kMono, 64},        {0x10013, kStereo, 64},
    {0x10014, kMono, 8, mulaw},  {0x10015, kStereo, 8, mulaw},
    {0x10016, kMono, 8, alaw},   {0x10017, kStereo, 8, alaw},
    {0x1300, kMono, 4, ima4},    {0x1301, kStereo, 4, ima4},
    {0x1302, kMono, 4, msadpcm}, {0x1303, kStereo, 4, msadpcm},
    {0x10021, kQuad, 8, mulaw},  {0x10022, kRear, 8, mulaw}, {0x10023, k51, 8, mulaw},
    {0x10024, k61, 8, mulaw},    {0x10025, k71, 8, mulaw},
    {0x10031, kFlatField, 8, mulaw}, {0x10032, kField, 8, mulaw},
    {0x19DB, kMono, 32, int32},  {0x19DC, kStereo, 32, int32}, {0x19DD, kRear, 32, int32},
    {0x19DF, kQuad, 32, int32},  {0x19E1, k51, 32, int32},     {0x19E3, k61, 32, int32},
    {0x19E5, k71, 32, int32},    {0x19E7, kFlatField, 32, int32}, {0x19E8, kField, 32, int32},
    // These are second tokens for formats above.
    {0x10004, kQuad, 8}, {0x10005, kQuad, 16},
    {0x19DE, kRear, 32}, {0x19E0, kQuad, 32}, {0x19E2, k51, 32}, {0x19E4, k61, 32}, {0x19E6, k71, 32},
});
// clang-format on

}  // namespace

const SampleFormat* find_format(Token token) {
  const auto* found = std::ranges::find(kFormats, token, &SampleFormat::token);
  return found == kFormats.end() ? nullptr : found;
}

const SampleFormat* find_format(const sound::ChannelSet& channels, int bits) {
  // OpenAL has one 5.1 format, which also serves for 5.1 whose surrounds are called side speakers.
  const bool side_51 = channels.roles() == (sound::kMaskFront | sound::kMaskSide);
  const auto* found = std::ranges::find_if(kFormats, [&](const SampleFormat& format) {
    return format.channels == (side_51 ? k51 : channels) && format.bits == bits &&
           format.codec == pcm;
  });
  return found == kFormats.end() ? nullptr : found;
}

std::optional<Storage> Storage::of(const SampleFormat& format, int alignment) {
  const int frames = alignment != 0 ? alignment : sound::default_block_frames(format.codec);
  const int bytes = sound::block_bytes(format.codec, format.bits, format.channels.count, frames);
  if (bytes == 0) return std::nullopt;
  return Storage{format.bits, format.channels.count, frames, bytes, format.codec};
}

void decode(const SampleFormat& format, const Storage& storage, const void* data,
            std::span<float> planes) {
  const Frame frames = std::ssize(planes) / format.decoded_channels();
  sound::decode_planes(storage.codec, storage.bits, storage.channels, storage.block_frames, data,
                       planes.first(frames * storage.channels));
  if (!format.is_field()) return;
  // FuMa's order W, X, Y, Z becomes AmbiX's W, Y, Z, X. FuMa's W is 3 dB down, so it is raised. A
  // field that is horizontal only gets a silent Z.
  std::ranges::fill(planes.subspan(frames * storage.channels), 0.0F);
  std::rotate(planes.begin() + frames, planes.begin() + 2 * frames, planes.end());
  constexpr float kLargest = std::numeric_limits<float>::max();
  for (float& w : planes.first(frames))
    w = std::clamp(w * std::numbers::sqrt2_v<float>, -kLargest, kLargest);
}

}  // namespace earshot::al
