#include "openal/playback_device.h"

#include <algorithm>

#include "live/devices.h"
#include "live/quiet_thread.h"

namespace earshot::openal {
namespace {

constexpr ALCint kBlockFrames = 256;
constexpr double kLatencySeconds = 0.03;

bool is_clocked(const std::string& sink) { return sink == "null" || sink.starts_with("wav:"); }

/// OpenAL has no layout with height.
spatial::Layout speakers_of(const std::string& sink) {
  if (is_clocked(sink)) return spatial::Layout::stereo;
  return std::min(live::find_device(live::Direction::output, sink).layout,
                  spatial::Layout::surround71);
}

}  // namespace

PlaybackDevice::PlaybackDevice(const std::string& sink_name) : OutputDevice(sink_name, true) {
  const spatial::Layout speakers = speakers_of(sink_name);
  sink_ = open_sink(sink_name, speakers, {.layout = speakers});
  name = sink_.name;
}

PlaybackDevice::Sink PlaybackDevice::open_sink(const std::string& wanted, spatial::Layout speakers,
                                               const spatial::OutputFormat& format) {
  const live::Shape shape = live::shape_of(format);
  if (is_clocked(wanted))
    return {wanted, wanted, speakers, shape,
            live::clocked_sink(shape, wanted == "null" ? "" : wanted.substr(4))};
  auto output = std::make_unique<live::Output>(wanted, shape, kLatencySeconds, kBlockFrames);
  return {wanted, wanted.empty() ? output->name() : wanted, speakers, shape, std::move(output)};
}

spatial::OutputFormat PlaybackDevice::format_for(const Attributes& attributes,
                                                 spatial::Layout speakers,
                                                 bool for_headphones) const {
  const ALCint rate = attributes.get(ALC_FREQUENCY, 0);
  const spatial::Layout layout =
      layout_of(attributes.get(ALC_OUTPUT_MODE_SOFT, 0)).value_or(speakers);
  return {.rate = rate > 0 ? std::clamp(rate, kMinRate, kMaxRate) : format().rate,
          .layout = for_headphones || layout == spatial::Layout::binaural ? spatial::Layout::stereo
                                                                          : layout,
          .limiter = attributes.flag(ALC_OUTPUT_LIMITER_SOFT, true)};
}

void PlaybackDevice::take_attributes(const Attributes& attributes) {
  apply(
      attributes,
      {[&](bool for_headphones) { return format_for(attributes, sink_.speakers, for_headphones); },
       [this](const auto& next, const auto& switch_mixer) { refit(next, switch_mixer); }});
}

/// Stays with its sink, which may take only one program at a time, so that is closed first.
void PlaybackDevice::refit(const spatial::OutputFormat& next,
                           const std::function<void()>& switch_mixer) {
  if (!connected) throw Refusal{ALC_INVALID_DEVICE};
  if (!switch_mixer) return;
  join();
  if (live::shape_of(next) != sink_.shape) {
    sink_.output.reset();
    const auto open_for = [this](const spatial::OutputFormat& wanted) {
      sink_failed_ = true;  // should this throw
      sink_ = open_sink(sink_.wanted, sink_.speakers, wanted);
      sink_failed_ = false;
    };
    try {
      open_for(next);
    } catch (const std::exception&) {
      open_for(format());
      start_mixing();
      throw;
    }
  }
  switch_mixer();
  start_mixing();
}

void PlaybackDevice::reopen(const std::string& sink_name, const Attributes& attributes) {
  const spatial::Layout speakers = speakers_of(sink_name);
  const auto install = [&](const spatial::OutputFormat& next,
                           const std::function<void()>& switch_mixer) {
    // The default may have moved, but a named sink that still works is the same.
    if (connected && !sink_name.empty() && sink_name == sink_.wanted)
      return refit(next, switch_mixer);
    Sink sink = open_sink(sink_name, speakers, next);
    join();
    sink_ = std::move(sink);
    name = sink_.name;
    sink_failed_ = false;
    connected = true;
    if (switch_mixer) switch_mixer();
    start_mixing();
  };
  apply(attributes,
        {[&](bool for_headphones) { return format_for(attributes, speakers, for_headphones); },
         install});
}

void PlaybackDevice::start_mixing() {
  thread_runs_ = true;
  thread_ = live::quiet_thread(&PlaybackDevice::mix, this,
                               std::vector<float>(std::size_t{kBlockFrames} * format().channels()));
}

ALCint64SOFT PlaybackDevice::latency() const {
  return is_clocked(sink_.wanted) ? 0 : static_cast<ALCint64SOFT>(kLatencySeconds * 1e9);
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
    sink_.output->write(block);
  }
  thread_runs_ = false;
} catch (const std::exception&) {
  sink_failed_ = true;
  thread_runs_ = false;
}

/// The wait is bounded, as the sink may be suspended, or a buffer's callback may be what exits.
void PlaybackDevice::stop_for_exit() {
  constexpr int kMostMilliseconds = 1000;
  stopping_ = true;
  for (int waited = 0; thread_runs_ && waited < kMostMilliseconds; ++waited)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

void PlaybackDevice::join() {
  stopping_ = true;
  if (thread_.joinable()) thread_.join();
  stopping_ = false;
}

/// The sink is closed here, as an event thread may keep the device itself a little longer.
void PlaybackDevice::stop_mixing() {
  join();
  sink_.output.reset();
}

void PlaybackDevice::set_paused(bool paused) {
  paused_ = paused;
  if (paused) const std::lock_guard wait(in_block_);
}

/// ALC_EXT_disconnect.
void PlaybackDevice::begin_call() {
  if (!connected || !sink_failed_) return;
  join();
  connected = false;
  state().disconnect();
}

}  // namespace earshot::openal
