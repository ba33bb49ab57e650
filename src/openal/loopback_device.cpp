#include "openal/loopback_device.h"

#include <algorithm>

#include "dsp/quantize.h"

namespace earshot::openal {
namespace {

/// 0 if it is no sample type.
int bits_of_type(ALCenum type) {
  if (type == ALC_BYTE_SOFT || type == ALC_UNSIGNED_BYTE_SOFT) return 8;
  if (type == ALC_SHORT_SOFT || type == ALC_UNSIGNED_SHORT_SOFT) return 16;
  return type == ALC_INT_SOFT || type == ALC_UNSIGNED_INT_SOFT || type == ALC_FLOAT_SOFT ? 32 : 0;
}

std::optional<spatial::Layout> layout_of(ALCenum channels) {
  switch (channels) {
    case ALC_MONO_SOFT: return spatial::Layout::mono;
    case ALC_STEREO_SOFT: return spatial::Layout::stereo;
    case ALC_QUAD_SOFT: return spatial::Layout::quad;
    case ALC_5POINT1_SOFT: return spatial::Layout::surround51;
    case ALC_6POINT1_SOFT: return spatial::Layout::surround61;
    case ALC_7POINT1_SOFT: return spatial::Layout::surround71;
    default: return std::nullopt;
  }
}

}  // namespace

bool LoopbackDevice::supports(ALCint rate, ALCenum channels, ALCenum type) {
  return rate >= kMinRate && rate <= kMaxRate && layout_of(channels) && bits_of_type(type) != 0;
}

/// There is no format of its own to fall back on.
spatial::OutputFormat LoopbackDevice::choose_format(const Attributes& attributes) const {
  const ALCint rate = attributes.get(ALC_FREQUENCY, 0);
  const ALCenum channels = attributes.get(ALC_FORMAT_CHANNELS_SOFT, 0);
  if (!supports(rate, channels, attributes.get(ALC_FORMAT_TYPE_SOFT, 0)))
    throw Refusal{ALC_INVALID_VALUE};
  return {rate, layout_of(channels).value_or(spatial::Layout::stereo)};
}

void LoopbackDevice::adopt(const Attributes& attributes, std::unique_ptr<mixer::Mixer> mixer) {
  if (mixer) renderer().set_mixer(std::move(mixer));
  has_mixer_ = true;
  channels_ = attributes.get(ALC_FORMAT_CHANNELS_SOFT, 0);
  type_ = attributes.get(ALC_FORMAT_TYPE_SOFT, 0);
}

void LoopbackDevice::render(void* data, int frames) {
  const std::size_t count = static_cast<std::size_t>(frames) * format().channels();
  if (!has_mixer_) return static_cast<void>(std::fill_n(static_cast<float*>(data), count, 0.0F));
  if (type_ == ALC_FLOAT_SOFT) return renderer().render({static_cast<float*>(data), count});
  std::vector<float> samples(count);
  renderer().render(samples);
  dsp::encode(samples, bits_of_type(type_),
              type_ == ALC_BYTE_SOFT || type_ == ALC_SHORT_SOFT || type_ == ALC_INT_SOFT, data);
}

}  // namespace earshot::openal
