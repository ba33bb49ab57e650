#include "openal/playback_device.h"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "live/clocked_sink.h"
#include "openal/device_names.h"
#include "platform/environment.h"
#include "platform/threads.h"

namespace earshot::openal {
namespace {

constexpr ALCint kBlockFrames = 256;
constexpr double kLatencySeconds = 0.03;

bool is_clocked(const std::string& sink) { return sink == "null" || live::wav_device_path(sink); }

/// How the library found the process, before the program could change its working directory.
struct AtLoading {
  std::error_code ignored;
  std::filesystem::path folder = std::filesystem::current_path(ignored);
  std::string device = platform::environment_variable("EARSHOT_DEVICE");
};
const AtLoading* const kAtLoading = new AtLoading;  // never destroyed, as it serves exit handlers

/// The absolute path of a "wav:" sink, and nothing for "null". A path that the user set is relative
/// to where the user started the program.
std::string file_of(const std::string& sink) {
  const std::filesystem::path path = live::wav_device_path(sink).value_or("");
  if (path.empty()) return "";
  return std::filesystem::absolute(sink == kAtLoading->device ? kAtLoading->folder / path : path)
      .string();
}

/// OpenAL has no layout with height.
spatial::Layout speakers_of(const live::DeviceInfo& device) {
  return std::min(device.layout, spatial::Layout::surround71);
}

}  // namespace

PlaybackDevice::PlaybackDevice(const std::string& sink_name)
    : OutputDevice(sink_name, true), sink_(find_sink(sink_name)) {
  open_sink(sink_, {.layout = sink_.speakers});
  name = sink_.name;
}

PlaybackDevice::Sink PlaybackDevice::find_sink(const std::string& wanted) {
  if (is_clocked(wanted)) return {wanted, file_of(wanted), wanted, spatial::Layout::stereo};
  const std::string address = device_to_open(live::Direction::output, wanted, "EARSHOT_DEVICE");
  return {wanted, address, wanted,
          speakers_of(live::find_device(live::Direction::output, address))};
}

void PlaybackDevice::open_sink(Sink& sink, const spatial::OutputFormat& format) {
  sink.shape = live::shape_of(format);
  if (is_clocked(sink.wanted)) {
    sink.output = live::clocked_sink(sink.shape, sink.address);
    return;
  }
  auto output =
      std::make_unique<live::Output>(sink.address, sink.shape, kLatencySeconds, kBlockFrames);
  // The server may have routed the program to another device than the default.
  if (sink.address.empty()) sink.name = output->name();
  sink.speakers = speakers_of(output->device());
  sink.output = std::move(output);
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
  end_mixing_thread();
  if (live::shape_of(next) != sink_.shape) {
    sink_.output.reset();
    const auto open_for = [this](const spatial::OutputFormat& wanted) {
      sink_failed_ = true;  // should this throw
      open_sink(sink_, wanted);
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
  Sink sink = find_sink(sink_name);
  const spatial::Layout speakers = sink.speakers;
  const auto install = [&](const spatial::OutputFormat& next,
                           const std::function<void()>& switch_mixer) {
    // The default may have moved, but a named sink that still works is the same.
    const bool is_named = is_clocked(sink_name) || !sink_.address.empty();
    if (connected && is_named && sink_name == sink_.wanted) return refit(next, switch_mixer);
    open_sink(sink, next);
    end_mixing_thread();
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
  thread_ = platform::thread_without_signals(
      &PlaybackDevice::mix, this,
      std::vector<float>(std::size_t{kBlockFrames} * format().channels()));
}

ALCint64SOFT PlaybackDevice::latency() const {
  return sink_.output && !is_orphaned() ? std::llround(sink_.output->latency_seconds() * 1e9) : 0;
}

std::vector<ALCint> PlaybackDevice::own_attributes() const {
  return {ALC_REFRESH, format().rate / kBlockFrames, ALC_SYNC, ALC_FALSE};
}

/// Programs bracket each frame's updates with suspend and process, and mean no silence by it.
Frame PlaybackDevice::frames_before_suspension() const { return format().rate / 10; }

void PlaybackDevice::mix(std::vector<float> block) try {
  while (!stopping_) {
    if (sink_.output->is_held_up()) continue;
    std::unique_lock lock(in_block_);
    if (stopping_) break;
    if (paused_) {
      lock.unlock();
      std::ranges::fill(block, 0.0F);
      sink_.output->rest(block);
    } else {
      renderer().render(block);
      lock.unlock();
      sink_.output->write(block);
    }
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

/// The caller holds the device's format and its lock. A buffer's callback may be waiting to make a
/// call, so the lock is given up until the block has ended.
void PlaybackDevice::end_mixing_thread() {
  stopping_ = true;
  mutex.unlock();
  wait_for_block();
  mutex.lock();
  join();
}

void PlaybackDevice::join() {
  stopping_ = true;
  if (thread_.joinable()) thread_.join();
  stopping_ = false;
}

/// The sink is closed here, as an event thread may keep the device itself a little longer.
void PlaybackDevice::stop_mixing() {
  end_mixing_thread();
  sink_.output.reset();
}

void PlaybackDevice::set_paused(bool paused) {
  const auto only_one = hold_format();
  if (paused) {
    paused_ = true;
    wait_for_block();
  }
  const DeviceLock lock(*this);
  paused_ = at_rest_ = paused;
}

/// ALC_EXT_disconnect.
void PlaybackDevice::begin_call() {
  if (!connected || !sink_failed_) return;
  join();
  connected = false;
  state().disconnect();
}

}  // namespace earshot::openal
