#include "openal/playback_device.h"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "live/clocked_sink.h"
#include "openal/device_names.h"
#include "openal/failures.h"
#include "platform/environment.h"
#include "platform/paths.h"
#include "platform/threads.h"

namespace earshot::openal {
namespace {

constexpr ALCint kBlockFrames = 256;
constexpr double kLatencySeconds = 0.03;

/// Whether the sink has no sound card, and so keeps time by the system's clock.
bool is_clocked(const std::string& sink) { return sink == "null" || live::wav_device_path(sink); }

/// The working directory and EARSHOT_DEVICE when the library was loaded, before the program could
/// change either.
struct AtLoading {
  std::error_code ignored;
  std::filesystem::path folder = std::filesystem::current_path(ignored);
  std::string device = platform::environment_variable("EARSHOT_DEVICE");
};
const AtLoading* const kAtLoading = new AtLoading;  // never destroyed, as it serves exit handlers

/// The absolute path of a "wav:" sink, or an empty string for "null". A path that the user set in
/// the environment is relative to the folder where the user started the program.
std::string file_of(const std::string& sink) {
  const std::filesystem::path path = live::wav_device_path(sink).value_or("");
  if (path.empty()) return "";
  return platform::path_text(
      std::filesystem::absolute(sink == kAtLoading->device ? kAtLoading->folder / path : path));
}

/// The device's speaker layout, up to 7.1, as OpenAL has no layout with height.
spatial::Layout speakers_of(const live::DeviceInfo& device) {
  return std::min(device.layout, spatial::Layout::surround71);
}

}  // namespace

PlaybackDevice::PlaybackDevice(const std::string& sink_name)
    : OutputDevice(sink_name, /*real_time=*/true), sink_(find_sink(sink_name)) {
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
       [this](const auto& next, const auto& switch_mixer) { change_format(next, switch_mixer); }});
}

/// Changes the format on the same sink. A sound card may allow only one stream at a time, so the
/// old stream is closed before the new one is opened. If the new one fails, the old format is
/// restored. `switch_mixer` gives the renderer a mixer for the new format. If it is empty, nothing
/// changes.
void PlaybackDevice::change_format(const spatial::OutputFormat& next,
                                   const std::function<void()>& switch_mixer) {
  if (!connected) throw Refusal{ALC_INVALID_DEVICE, kDeviceLost};
  if (!switch_mixer) return;
  end_mixing_thread();
  if (live::shape_of(next) != sink_.shape) {
    sink_.output.reset();
    const auto open_for = [this](const spatial::OutputFormat& wanted) {
      thread_state_ = ThreadState::failed;  // stays so if opening throws
      open_sink(sink_, wanted);
      thread_state_ = ThreadState::stopped;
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
    // A named sink that still works is kept. The default is always opened again, as it may have
    // become another card.
    const bool is_named = is_clocked(sink_name) || !sink_.address.empty();
    if (connected && is_named && sink_name == sink_.wanted)
      return change_format(next, switch_mixer);
    open_sink(sink, next);
    end_mixing_thread();
    sink_ = std::move(sink);
    name = sink_.name;
    thread_state_ = ThreadState::stopped;
    connected = true;
    if (switch_mixer) switch_mixer();
    start_mixing();
  };
  apply(attributes,
        {[&](bool for_headphones) { return format_for(attributes, speakers, for_headphones); },
         install});
}

void PlaybackDevice::start_mixing() {
  if (thread_state_ == ThreadState::failed) return;
  thread_state_ = ThreadState::running;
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

/// Programs call alcSuspendContext and alcProcessContext around the updates of each video frame,
/// and expect no gap in the sound. So a suspended context plays on for 0.1 s.
Frame PlaybackDevice::frames_before_suspension() const { return format().rate / 10; }

void PlaybackDevice::mix(std::vector<float> block) try {
  while (thread_state_ == ThreadState::running) {
    // This is no busy loop: is_held_up() waits a moment for a sink that has not yet taken the last
    // block. Writing to that sink could block for long, and keep the thread from stopping.
    if (sink_.output->is_held_up()) continue;
    std::unique_lock lock(in_block_);
    if (thread_state_ != ThreadState::running) break;
    if (pause_ != Pause::none) {
      lock.unlock();
      std::ranges::fill(block, 0.0F);
      sink_.output->rest(block);
    } else {
      renderer().render(block);
      lock.unlock();
      sink_.output->write(block);
    }
  }
  thread_state_ = ThreadState::stopped;
} catch (const std::exception&) {
  note_current_failure();
  thread_state_ = ThreadState::failed;
}

/// Any thread may call this. A thread that has stopped or failed keeps that state.
void PlaybackDevice::request_stop() {
  ThreadState expected = ThreadState::running;
  thread_state_.compare_exchange_strong(expected, ThreadState::stopping);
}

/// The wait has a limit because the thread may never end: the sink may be suspended, or `exit` may
/// have been called from a buffer's callback, on the mixing thread itself.
void PlaybackDevice::stop_for_exit() {
  constexpr int kMostMilliseconds = 1000;
  request_stop();
  for (int waited = 0; thread_state_ == ThreadState::stopping && waited < kMostMilliseconds;
       ++waited)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

/// The caller holds both hold_format() and the device's lock. A buffer's callback on the mixing
/// thread may be waiting for that lock to make an AL call, so the lock is released until the block
/// has ended.
void PlaybackDevice::end_mixing_thread() {
  request_stop();
  mutex.unlock();
  wait_for_block();
  mutex.lock();
  join();
}

void PlaybackDevice::join() {
  request_stop();
  if (thread_.joinable()) thread_.join();
}

/// The sink is closed here and not in the destructor, because an event thread may keep the device
/// alive a little longer.
void PlaybackDevice::stop_mixing() {
  end_mixing_thread();
  sink_.output.reset();
}

void PlaybackDevice::set_paused(bool paused) {
  const auto only_one = hold_format();
  if (paused && pause_ == Pause::none) {
    pause_ = Pause::requested;
    wait_for_block();
  }
  const DeviceLock lock(*this);
  pause_ = paused ? Pause::complete : Pause::none;
}

/// ALC_EXT_disconnect: the first call after the sink has failed marks the device as disconnected.
void PlaybackDevice::begin_call() {
  if (!connected || thread_state_ != ThreadState::failed) return;
  join();
  state().disconnect();  // if this runs out of memory, the next call tries again
  connected = false;
}

}  // namespace earshot::openal
