// The back end that reaches any sound system that RtAudio supports, with RtAudio 5.2 or 6.

#include "live/backends/rtaudio.h"

#include <RtAudio.h>

#include <thread>
#include <utility>

#include "live/backends/built_in.h"
#include "platform/process.h"
#include "platform/threads.h"

namespace earshot::live {
namespace {

/// RtAudio reports a failed read or write only as a warning, on the stream's own thread.
thread_local bool rtaudio_has_warned = false;

/// Guards the global list in which RtAudio 5 keeps PulseAudio's devices. Opening a stream reads
/// that list too.
std::mutex rtaudio_device_list;

/// Hides the differences between two versions of RtAudio. Version 5 throws exceptions and numbers
/// its devices from 0. Version 6 reports errors to a callback and gives each device an ID.
class RtClient : public RtAudio {
 public:
#if defined(RTAUDIO_VERSION_MAJOR) && RTAUDIO_VERSION_MAJOR >= 6
  explicit RtClient(Api api)
      : RtAudio(api, [](RtAudioErrorType, const std::string&) { rtaudio_has_warned = true; }) {}
  std::vector<unsigned> ids() { return getDeviceIds(); }
  template <class... Arguments>
  void open(Arguments... arguments) {
    openStream(arguments...);
  }
#else
  explicit RtClient(Api api) : RtAudio(api) { showWarnings(false); }
  std::vector<unsigned> ids() {
    std::vector<unsigned> all(getDeviceCount());
    for (unsigned id = 0; id < all.size(); ++id) all[id] = id;
    return all;
  }
  template <class... Arguments>
  void open(Arguments... arguments) try {
    openStream(arguments...,
               [](RtAudioError::Type, const std::string&) { rtaudio_has_warned = true; });
  } catch (const RtAudioError&) {
    return;  // the stream stays closed, as in version 6
  }
#endif

  /// Marks the stream as stopped in RtAudio's protected state, because all of RtAudio's public ways
  /// to stop a stream wait for the server.
  void mark_stopped() {
    // Only a derived class may name the protected member `stream_`.
    struct Access : RtApi {
      static void stop(RtApi& api) { (api.*&Access::stream_).state = STREAM_STOPPED; }
    };
    if (isStreamRunning()) Access::stop(*rtapi_);
  }

  /// The result has no channels if the device has gone since it was counted.
  DeviceInfo describe(unsigned id) try {
    return getDeviceInfo(id);
  } catch (const std::runtime_error&) {
    return {};
  }
};

unsigned channels_of(const RtAudio::DeviceInfo& info, Direction direction) {
  return direction == Direction::output ? info.outputChannels : info.inputChannels;
}

/// The channel maps that a device with this many channels offers. RtAudio reports none, so these
/// are the orders that each sound system assumes. A map of zeros names no speakers.
std::vector<ChannelMap> assumed_maps(RtAudio::Api api, Direction direction, unsigned channels) {
  // An ALSA plugin that takes any number of channels drops those that its card lacks.
  const bool drops_channels = api == RtAudio::LINUX_ALSA && direction == Direction::output &&
                              channels > sound::kMaxChannels;
  // Beyond stereo, PulseAudio assumes the speakers of an AIFF file, which no layout of ours has.
  const unsigned most = api == RtAudio::LINUX_PULSE || drops_channels ? 2 : sound::kMaxChannels;
  std::vector<ChannelMap> maps;
  for (unsigned count = 1; count <= std::min(channels, most); ++count)
    maps.push_back(api == RtAudio::LINUX_ALSA ? alsa_order(count, /*is_fixed=*/true)
                                              : ChannelMap(count));
  return maps;
}

std::vector<DeviceInfo> list_rtaudio(RtAudio::Api api, Direction direction) {
  const std::lock_guard lock(rtaudio_device_list);
  RtClient client(api);
  std::vector<DeviceInfo> devices;
  for (const unsigned id : client.ids()) {
    const RtAudio::DeviceInfo info = client.describe(id);
    if (channels_of(info, direction) == 0 || info.name.empty()) continue;
    const bool is_default =
        direction == Direction::output ? info.isDefaultOutput : info.isDefaultInput;
    devices.insert(is_default ? devices.begin() : devices.end(),
                   {.rate = static_cast<int>(info.preferredSampleRate),
                    .maps = assumed_maps(api, direction, channels_of(info, direction)),
                    .address = info.name,
                    .description = info.name});
  }
  if (!devices.empty()) devices.front().is_default = true;
  return devices;
}

/// An open RtAudio stream, whose callback moves frames to or from a ring buffer. The Exchange holds
/// that ring, and the flags and counters that the callback shares with the stream's user.
class RtStream final : public RtAudioStream {
 public:
  RtStream(RtAudio::Api api, Direction direction, const std::string& name, Exchange& exchange)
      : api_(api), plays_(direction == Direction::output), exchange_(exchange), client_(api) {
    options_.streamName = name;
  }
  ~RtStream() override { closing_ = true; }
  RtStream(const RtStream&) = delete;
  RtStream& operator=(const RtStream&) = delete;

  /// Opens the device of that name. With an empty name, it opens JACK ports and connects none.
  bool open(const std::string& device, DeviceFormat& format) {
    format_ = format;
    device_ = device;
    if (!open_stream()) return false;
    format = format_;
    pause();
    return true;
  }

  void start() override {
    platform::with_signals_blocked([this] {
      if ((client_.isStreamOpen() || open_stream()) && !client_.isStreamRunning())
        client_.startStream();
    });
    if (!client_.isStreamRunning()) exchange_.failed = true;
  }

  /// RtAudio cannot cork (pause) a stream, so only closing it makes PulseAudio stop recording.
  void pause() override {
    if (api_ == RtAudio::LINUX_PULSE && !plays_ && client_.isStreamOpen()) client_.closeStream();
  }

  void halt() override { client_.mark_stopped(); }

  void drain() override {
    // Each callback raises `moves`. The second callback from now shows that the ring's last block
    // has reached the device.
    constexpr int kMostMilliseconds = 10'000;
    const std::int64_t played = exchange_.moves + 2;
    for (int waited = 0; exchange_.moves < played; ++waited) {
      if (exchange_.failed || !client_.isStreamRunning() || waited == kMostMilliseconds) return;
      sleep_a_millisecond();
    }
    // On JACK, stopStream would wait for ever if the server went away.
    if (is_blocking()) client_.stopStream();
  }

 private:
  using Clock = std::chrono::steady_clock;

  static void sleep_a_millisecond() { std::this_thread::sleep_for(std::chrono::milliseconds(1)); }

  /// Whether RtAudio's own thread calls back and then reads or writes a buffered device. Such a
  /// callback may wait. The other systems call back in real time.
  [[nodiscard]] bool is_blocking() const {
    return api_ == RtAudio::LINUX_ALSA || api_ == RtAudio::LINUX_PULSE;
  }

  bool open_stream() {
    const std::lock_guard lock(rtaudio_device_list);
    for (const unsigned id : client_.ids()) {
      const RtAudio::DeviceInfo info = client_.describe(id);
      if (channels_of(info, plays_ ? Direction::output : Direction::input) > 0 &&
          (device_.empty() || info.name == device_))
        return open_stream(id, info);
    }
    return false;
  }

  bool open_stream(unsigned id, const RtAudio::DeviceInfo& info) {
    RtAudio::StreamParameters parameters;
    parameters.deviceId = id;
    parameters.nChannels = format_.map.size();
    if (device_.empty()) options_.flags = RTAUDIO_JACK_DONT_CONNECT;
    if (is_blocking()) options_.numberOfBuffers = format_.frames_held() / format_.block;
    // For any other rate on WASAPI, RtAudio would add a resampler of unknown quality and delay.
    const bool has_one_rate = api_ == RtAudio::UNIX_JACK || api_ == RtAudio::WINDOWS_WASAPI;
    auto block = static_cast<unsigned>(format_.block);
    platform::with_signals_blocked([&] {
      client_.open(plays_ ? &parameters : nullptr, plays_ ? nullptr : &parameters, RTAUDIO_FLOAT32,
                   has_one_rate ? info.preferredSampleRate : format_.rate, &block, process, this,
                   &options_);
    });
    if (!client_.isStreamOpen()) return false;
    format_.rate = static_cast<int>(client_.getStreamSampleRate());
    format_.block = static_cast<int>(block);
    if (!is_blocking()) format_.spare = 0;
    takes_floats_ = (info.nativeFormats & (RTAUDIO_FLOAT32 | RTAUDIO_FLOAT64)) != 0;
    has_input_ = !is_blocking();
    return true;
  }

  /// RtAudio's callback, which plays or records one block. It also counts gaps, notices a failed
  /// device, and raises Exchange::moves as a sign of life.
  static int process(void* output, void* input, unsigned frames, double /*time*/,
                     RtAudioStreamStatus status, void* stream) {
    auto& self = *static_cast<RtStream*>(stream);
    const std::size_t count = frames * self.format_.map.size();
    const bool last_failed = std::exchange(rtaudio_has_warned, false);
    if (self.plays_) {
      self.play({static_cast<float*>(output), count});
    } else if (std::exchange(self.has_input_, true) && !last_failed &&
               self.exchange_.is_flowing()) {
      if (self.exchange_.ring->write({static_cast<const float*>(input), count}) < count)
        self.exchange_.note_gap();
    }
    if ((status != 0 || last_failed) && self.exchange_.is_flowing()) self.exchange_.note_gap();
    // A warning that comes with a status is an underrun or an overrun, from which the device
    // recovers. Only a warning without a status counts as a failure.
    constexpr int kMostFailuresInARow = 8;
    self.failures_ = last_failed && status == 0 ? self.failures_ + 1 : 0;
    if (self.failures_ > kMostFailuresInARow) {
      self.exchange_.failed = true;
      sleep_a_millisecond();  // a failed device does not block, so the thread would spin
    }
    ++self.exchange_.moves;
    return 0;
  }

  void play(std::span<float> samples) {
    if (is_blocking()) wait_for_samples(samples.size());
    const bool runs = exchange_.is_flowing();
    const std::size_t count = runs ? exchange_.ring->read(samples) : 0;
    if (runs && count < samples.size()) exchange_.note_gap();
    std::ranges::fill(samples.subspan(count), 0.0F);
    // RtAudio 5 lets a negative overload wrap round as it converts to integers.
    if (!takes_floats_) {
      for (float& sample : samples) sample = std::clamp(sample, -1.0F, 1.0F);
    }
    if (device_.empty()) return;  // whoever connects the ports knows their delay
    // RtAudio reports no latency for PulseAudio. It keeps that buffer full, so the buffer's length
    // is the delay.
    exchange_.delay =
        api_ == RtAudio::LINUX_PULSE ? format_.frames_held() : client_.getStreamLatency();
  }

  /// Waits until the ring has `count` samples, instead of playing silence. So the sound has a gap
  /// only if the device's own buffer runs dry too. RtAudio does not report such a gap, so one is
  /// counted if the wait was longer than that buffer.
  void wait_for_samples(std::size_t count) {
    const Clock::time_point start = Clock::now();
    while (exchange_.running && exchange_.counting && !closing_ &&
           exchange_.ring->filled() < count) {
      ++exchange_.moves;
      sleep_a_millisecond();
    }
    const std::chrono::duration<double> waited = Clock::now() - start;
    if (waited.count() * format_.rate > static_cast<double>(format_.frames_held()))
      exchange_.note_gap();
  }

  RtAudio::Api api_;
  bool plays_;
  Exchange& exchange_;
  std::string device_;
  DeviceFormat format_{};
  RtAudio::StreamOptions options_;
  bool takes_floats_ = true;
  bool has_input_ = false;  ///< false at first if `is_blocking`: nothing has been read yet
  int failures_ = 0;
  std::atomic<bool> closing_ = false;
  RtClient client_;  ///< last, so that its thread ends before the members above do
};

}  // namespace

std::vector<SoundSystem> rtaudio_systems() {
  std::vector<RtAudio::Api> apis;
  RtAudio::getCompiledApi(apis);
  std::erase(apis, RtAudio::RTAUDIO_DUMMY);
  std::vector<SoundSystem> systems;
  for (const RtAudio::Api api : apis) {
    const auto open = [api](const DeviceInfo& device, Direction direction, DeviceFormat& format,
                            Exchange& exchange) -> std::unique_ptr<Backend> {
      // A desktop shows the stream under the program's name, and remembers its volume by that name.
      auto stream = std::make_unique<RtStream>(api, direction, platform::program_name(), exchange);
      return stream->open(device.address, format) ? std::move(stream) : nullptr;
    };
    systems.push_back({RtAudio::getApiName(api), std::bind_front(list_rtaudio, api), open});
#ifdef EARSHOT_BACKEND_JACK
    if (api == RtAudio::UNIX_JACK) systems.back() = jack_system();
#endif
  }
  return systems;
}

std::unique_ptr<RtAudioStream> open_rtaudio_on_jack(const std::string& client, Direction direction,
                                                    DeviceFormat& format, Exchange& exchange) {
  auto stream = std::make_unique<RtStream>(RtAudio::UNIX_JACK, direction, client, exchange);
  return stream->open("", format) ? std::move(stream) : nullptr;
}

}  // namespace earshot::live
