#include "openal/playback_device.h"

#include <algorithm>

namespace earshot::openal {
namespace {

constexpr ALCint kBlockFrames = 256;
constexpr double kLatencySeconds = 0.03;

}  // namespace

PlaybackDevice::PlaybackDevice(const std::string& sink_name)
    : OutputDevice(sink_name, true), sink_name_(sink_name) {
  open_sink(format());
}

void PlaybackDevice::open_sink(const spatial::OutputFormat& format) {
  const live::Shape shape{format.rate, format.channel_set()};
  sink_.reset();
  if (sink_name_ == "null" || sink_name_.starts_with("wav:")) {
    sink_ = live::clocked_sink(shape, sink_name_ == "null" ? "" : sink_name_.substr(4));
    return;
  }
  auto output = std::make_unique<live::Output>(sink_name_, shape, kLatencySeconds, kBlockFrames);
  if (name.empty()) name = output->name();
  sink_ = std::move(output);
}

spatial::OutputFormat PlaybackDevice::choose_format(const Attributes& attributes) const {
  const ALCint rate = attributes.get(ALC_FREQUENCY, 0);
  return {rate > 0 ? std::clamp(rate, kMinRate, kMaxRate) : format().rate};
}

void PlaybackDevice::adopt(const Attributes& /*attributes*/, std::unique_ptr<mixer::Mixer> mixer) {
  if (!mixer) return;
  stop_mixing();
  const spatial::OutputFormat next = mixer->panner().format();
  try {
    if (next.rate != format().rate) open_sink(next);
  } catch (const std::exception&) {
    sink_failed_ = true;
    throw;
  }
  renderer().set_mixer(std::move(mixer));
  thread_ = std::thread(&PlaybackDevice::mix, this,
                        std::vector<float>(std::size_t{kBlockFrames} * next.channels()));
}

std::vector<ALCint> PlaybackDevice::own_attributes() const {
  return {ALC_REFRESH, format().rate / kBlockFrames, ALC_SYNC, ALC_FALSE};
}

/// Programs bracket each frame's updates with suspend and process, and mean no silence by it.
Frame PlaybackDevice::frames_before_suspension() const { return format().rate / 10; }

void PlaybackDevice::mix(std::vector<float> block) try {
  while (!stopping_) {
    if (const std::lock_guard lock(in_block_); paused_) {
      std::ranges::fill(block, 0.0F);
    } else {
      renderer().render(block);
    }
    sink_->write(block);
  }
} catch (const std::exception&) {
  sink_failed_ = true;
}

void PlaybackDevice::stop_mixing() {
  stopping_ = true;
  if (thread_.joinable()) thread_.join();
  stopping_ = false;
}

void PlaybackDevice::set_paused(bool paused) {
  paused_ = paused;
  if (paused) const std::lock_guard wait(in_block_);
}

void PlaybackDevice::close() {
  stop_mixing();
  OutputDevice::close();
}

/// ALC_EXT_disconnect: nothing plays on a device that has gone.
void PlaybackDevice::begin_call() {
  if (!connected || !sink_failed_) return;
  close();
  state().stop_all();
}

}  // namespace earshot::openal
