#include "openal/loopback_device.h"

#include <algorithm>

#include "dsp/quantize.h"

namespace earshot::openal {
namespace {

/// The size of a sample in bits, or 0 if `type` is not a sample type.
int bits_of_type(ALCenum type) {
  if (type == ALC_BYTE_SOFT || type == ALC_UNSIGNED_BYTE_SOFT) return 8;
  if (type == ALC_SHORT_SOFT || type == ALC_UNSIGNED_SHORT_SOFT) return 16;
  return type == ALC_INT_SOFT || type == ALC_UNSIGNED_INT_SOFT || type == ALC_FLOAT_SOFT ? 32 : 0;
}

}  // namespace

bool LoopbackDevice::supports(ALCint rate, ALCenum channels, ALCenum type) {
  return rate >= kMinRate && rate <= kMaxRate && channels <= ALC_7POINT1_SOFT &&
         layout_of(channels) && bits_of_type(type) != 0;
}

/// A loopback device has no default format, so the attributes must give the rate, channels and
/// type.
void LoopbackDevice::take_attributes(const Attributes& attributes) {
  const ALCint rate = attributes.get(ALC_FREQUENCY, 0);
  const ALCenum channels = attributes.get(ALC_FORMAT_CHANNELS_SOFT, 0);
  const ALCenum type = attributes.get(ALC_FORMAT_TYPE_SOFT, 0);
  if (!supports(rate, channels, type))
    throw Refusal{ALC_INVALID_VALUE,
                  "a loopback device needs a valid ALC_FREQUENCY, ALC_FORMAT_CHANNELS_SOFT and "
                  "ALC_FORMAT_TYPE_SOFT"};
  const auto choose_format = [&](bool /*for_headphones*/) {
    return spatial::OutputFormat{.rate = rate,
                                 .layout = layout_of(channels).value_or(spatial::Layout::stereo),
                                 .limiter = attributes.flag(ALC_OUTPUT_LIMITER_SOFT, false)};
  };
  const auto install = [&](const spatial::OutputFormat& /*format*/,
                           const std::function<void()>& switch_mixer) {
    if (switch_mixer) switch_mixer();
    channels_ = channels;
    type_ = type;
  };
  apply(attributes, {choose_format, install});
}

void LoopbackDevice::begin_call() {
  calls_overlap_ = calls_overlap_ || is_mixing() || std::this_thread::get_id() != first_thread_;
}

/// A guard that gives the renderer to the calling thread. While it exists, other OpenAL calls do
/// not touch the renderer.
class LoopbackDevice::Rendering {
 public:
  explicit Rendering(LoopbackDevice& device) : device_(&device), format_(device.hold_format()) {
    const DeviceLock lock(device);
    // Queries that come during the block are answered from the state that is polled here. A program
    // with one thread makes no such queries, so it skips the cost.
    if (device.calls_overlap_) device.state().poll();
    device.state().outbox().set_rendering(true);
  }
  ~Rendering() {
    const std::lock_guard lock(device_->mutex);
    device_->state().outbox().set_rendering(false);
  }
  Rendering(const Rendering&) = delete;
  Rendering& operator=(const Rendering&) = delete;

 private:
  LoopbackDevice* device_;
  std::unique_lock<std::mutex> format_;
};

/// A program that renders as fast as it can may outrun the saver, the thread that writes the
/// device's command log to disk for EARSHOT_SAVE. The log would then grow without limit. A program
/// that keeps real time never comes near this many commands.
void LoopbackDevice::wait_for_saver() {
  constexpr std::uint64_t kMostUnsaved = 1 << 15;
  while (state().outbox().log().follower_backlog() > kMostUnsaved)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

void LoopbackDevice::render(void* data, int frames) {
  wait_for_saver();
  const Rendering rendering(*this);
  const std::size_t count = static_cast<std::size_t>(frames) * format().channels();
  if (!is_configured())
    return static_cast<void>(std::fill_n(static_cast<float*>(data), count, 0.0F));
  if (type_ == ALC_FLOAT_SOFT) return renderer().render({static_cast<float*>(data), count});
  std::vector<float> samples(count);
  renderer().render(samples);
  const bool is_signed = type_ == ALC_BYTE_SOFT || type_ == ALC_SHORT_SOFT || type_ == ALC_INT_SOFT;
  dsp::encode(samples, bits_of_type(type_), is_signed, data);
}

}  // namespace earshot::openal
