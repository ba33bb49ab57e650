// JACK, through RtAudio 5.2 or 6. Its ports have no roles, so they take channels in order.

#if EARSHOT_LIVE

#include <RtAudio.h>

#include <thread>

#include "live/backend.h"

namespace earshot::live {
namespace {

/// What differs between RtAudio 5, which throws and counts its devices, and 6, which does neither.
class JackClient {
 public:
#if defined(RTAUDIO_VERSION_MAJOR) && RTAUDIO_VERSION_MAJOR >= 6
  JackClient() : audio(RtAudio::UNIX_JACK, [](RtAudioErrorType, const std::string&) {}) {}
  std::vector<unsigned> ids() { return audio.getDeviceIds(); }
  template <class Call>
  static bool succeeds(Call call) {
    return call() == RTAUDIO_NO_ERROR;
  }
#else
  JackClient() : audio(RtAudio::UNIX_JACK) { audio.showWarnings(false); }
  std::vector<unsigned> ids() {
    std::vector<unsigned> all(audio.getDeviceCount());
    for (unsigned id = 0; id < all.size(); ++id) all[id] = id;
    return all;
  }
  template <class Call>
  static bool succeeds(Call call) try {
    call();
    return true;
  } catch (const RtAudioError&) {
    return false;
  }
#endif

  /// By their ids, which hold for this client alone.
  std::vector<std::pair<unsigned, RtAudio::DeviceInfo>> devices() try {
    std::vector<std::pair<unsigned, RtAudio::DeviceInfo>> all;
    for (const unsigned id : ids()) all.emplace_back(id, audio.getDeviceInfo(id));
    return all;
  } catch (const std::runtime_error&) {
    return {};  // a device went away meanwhile
  }

  RtAudio audio;
};

std::vector<DeviceInfo> list_jack(Direction direction) {
  std::vector<RtAudio::Api> systems;
  RtAudio::getCompiledApi(systems);
  if (std::ranges::count(systems, RtAudio::UNIX_JACK) == 0) return {};
  std::vector<DeviceInfo> devices;
  for (const auto& [id, info] : JackClient().devices()) {
    const unsigned ports =
        direction == Direction::output ? info.outputChannels : info.inputChannels;
    if (ports == 0) continue;
    DeviceInfo device{.rate = static_cast<int>(info.preferredSampleRate),
                      .is_default = devices.empty(),
                      .address = info.name,
                      .description = info.name};
    for (unsigned count = 1; count <= ports; ++count) device.maps.emplace_back(count);
    devices.push_back(device);
  }
  return devices;
}

class JackStream final : public Backend {
 public:
  explicit JackStream(Exchange& exchange) : exchange_(exchange) {}

  bool open(const std::string& name, Direction direction, DeviceFormat& format) {
    const auto devices = client_.devices();
    const auto device =
        std::ranges::find(devices, name, [](const auto& found) { return found.second.name; });
    if (device == devices.end()) return false;
    RtAudio::StreamParameters parameters;
    parameters.deviceId = device->first;
    parameters.nChannels = channels_ = format.map.size();
    RtAudio::StreamOptions options;
    options.streamName = "Earshot";
    auto block = static_cast<unsigned>(format.block);
    const bool plays = direction == Direction::output;
    format.rate = static_cast<int>(device->second.preferredSampleRate);
    const bool opened = JackClient::succeeds([&] {
      return client_.audio.openStream(plays ? &parameters : nullptr, plays ? nullptr : &parameters,
                                      RTAUDIO_FLOAT32, format.rate, &block, process, this,
                                      &options);
    });
    format.block = static_cast<int>(block);
    format.spare = 0;
    return opened;
  }

  void start() override {
    if (!JackClient::succeeds([this] { return client_.audio.startStream(); }))
      exchange_.failed = true;
  }

  /// RtAudio's own stopStream would wait for ever on a server that has gone.
  void drain() override {
    constexpr int kMostMilliseconds = 1000;
    const std::int64_t played = exchange_.moves + 2;
    for (int waited = 0; exchange_.moves < played && waited < kMostMilliseconds; ++waited)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }

 private:
  static int process(void* output, void* input, unsigned frames, double /*time*/,
                     RtAudioStreamStatus status, void* stream) {
    const auto& self = *static_cast<JackStream*>(stream);
    Exchange& exchange = self.exchange_;
    const std::size_t count = frames * self.channels_;
    std::size_t moved = 0;
    if (output != nullptr) {
      const std::span samples(static_cast<float*>(output), count);
      moved = exchange.ring->read(samples);
      std::ranges::fill(samples.subspan(moved), 0.0F);
    } else {
      moved = exchange.ring->write({static_cast<const float*>(input), count});
    }
    if (moved < count || status != 0) exchange.note_gap();
    ++exchange.moves;
    return 0;
  }

  Exchange& exchange_;
  std::size_t channels_ = 0;
  JackClient client_;
};

std::unique_ptr<Backend> open_jack(const DeviceInfo& device, Direction direction,
                                   DeviceFormat& format, Exchange& exchange) {
  auto stream = std::make_unique<JackStream>(exchange);
  return stream->open(device.address, direction, format) ? std::move(stream) : nullptr;
}

}  // namespace

SoundSystem jack_system() { return {"jack", list_jack, open_jack}; }

}  // namespace earshot::live

#endif
