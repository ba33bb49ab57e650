// The back end for JACK. RtAudio carries the samples, and a second JACK client, the patchbay, lists
// and connects the ports. RtAudio cannot do that itself: it takes a client's name as a pattern that
// others may match, does not notice when a client ends, and stops for good when the server's period
// changes.

#include <jack/jack.h>

#include <cerrno>
#include <thread>
#include <utility>

#include "live/backends/built_in.h"
#include "live/backends/rtaudio.h"
#include "platform/threads.h"

namespace earshot::live {
namespace {

using PortNames = std::vector<std::string>;

/// Takes over a list that JACK has allocated, which may be null.
PortNames take_port_names(const char** list) {
  PortNames names;
  for (const char** name = list; name != nullptr && *name != nullptr; ++name)
    names.emplace_back(*name);
  if (list != nullptr) jack_free(static_cast<void*>(list));
  return names;
}

std::string client_of(const std::string& port) { return port.substr(0, port.find(':')); }

/// The flag of a device's ports. An output device takes its sound in through input ports.
unsigned long device_flag(Direction direction) {
  return direction == Direction::output ? JackPortIsInput : JackPortIsOutput;
}

/// A JACK client that carries no sound, for listing and connecting ports.
class Patchbay {
 public:
  static constexpr std::string_view kName = "Earshot patchbay";

  Patchbay() {
    jack_set_error_function([](const char* /*message*/) {});  // as RtAudio does
    // Elsewhere we block signals while a library starts its threads, but not here. JACK remembers
    // the signal mask of this call, and restores it when its last client closes. Signals that were
    // blocked here would then stay blocked for good.
    client_ = jack_client_open(kName.data(), JackNoStartServer, nullptr);
    if (client_ == nullptr) return;
    jack_on_shutdown(
        client_, [](void* alive) { *static_cast<std::atomic<bool>*>(alive) = false; }, &alive_);
    alive_ = true;
  }
  /// JACK's library itself frees the clients of a server that has gone.
  ~Patchbay() {
    if (alive_) jack_client_close(client_);
  }
  Patchbay(const Patchbay&) = delete;
  Patchbay& operator=(const Patchbay&) = delete;

  [[nodiscard]] bool is_alive() const { return alive_; }
  [[nodiscard]] jack_client_t* client() const { return client_; }

  /// The audio ports that have all these flags.
  [[nodiscard]] PortNames ports(unsigned long flags) const {
    return take_port_names(jack_get_ports(client_, nullptr, JACK_DEFAULT_AUDIO_TYPE, flags));
  }

  [[nodiscard]] PortNames ports_of(const std::string& client, unsigned long flags = 0) const {
    PortNames names = ports(flags);
    std::erase_if(names, [&](const std::string& port) { return client_of(port) != client; });
    return names;
  }

  /// Null for a port that has gone.
  [[nodiscard]] jack_port_t* find(const std::string& port) const {
    return jack_port_by_name(client_, port.c_str());
  }

 private:
  jack_client_t* client_ = nullptr;
  std::atomic<bool> alive_ = false;
};

/// Lists each JACK client as a device. Its ports name no speakers, and so take channels in order.
/// Only hardware can be the default, as any other client is just another program.
std::vector<DeviceInfo> list_jack(Direction direction) {
  const Patchbay patchbay;
  if (!patchbay.is_alive()) return {};
  const PortNames hardware = patchbay.ports(device_flag(direction) | JackPortIsPhysical);
  std::vector<DeviceInfo> devices;
  for (const std::string& port : patchbay.ports(device_flag(direction))) {
    const std::string client = client_of(port);
    if (client.starts_with(Patchbay::kName)) continue;
    auto device = std::ranges::find(devices, client, &DeviceInfo::address);
    if (device == devices.end()) {
      device = devices.insert(
          device, {.rate = static_cast<int>(jack_get_sample_rate(patchbay.client())),
                   .is_default = !hardware.empty() && client == client_of(hardware.front()),
                   .address = client,
                   .description = client});
    }
    // A client with N ports offers 1 to N channels, so each port adds a wider channel map.
    device->maps.emplace_back(device->maps.size() + 1);
  }
  return devices;
}

/// An RtAudio stream that is connected to one JACK client's ports. A watcher thread notices when
/// those ports vanish, and reopens the stream when the server's period (its block size) changes.
class JackStream final : public Backend {
 public:
  JackStream(Direction direction, Exchange& exchange)
      : direction_(direction), exchange_(exchange) {}

  ~JackStream() override {
    stop_watching();
    std::unique_ptr<RtAudioStream> stream = swap_stream(nullptr);
    // When the server goes, RtAudio closes the stream on a thread that nothing can wait for. That
    // thread may still be using the stream, so the stream is leaked.
    if (!patchbay_.is_alive())
      static_cast<void>(stream.release());  // NOLINT(bugprone-unused-return-value)
  }
  JackStream(const JackStream&) = delete;
  JackStream& operator=(const JackStream&) = delete;

  bool open(const std::string& device, DeviceFormat& format) {
    if (!patchbay_.is_alive()) return false;
    period_ = jack_get_buffer_size(patchbay_.client());
    jack_set_buffer_size_callback(patchbay_.client(), on_period, this);
    if (jack_activate(patchbay_.client()) != 0) return false;
    device_ports_ = patchbay_.ports_of(device, device_flag(direction_));
    if (device_ports_.size() < format.map.size()) return false;
    device_ports_.resize(format.map.size());
    // JACK renames a client whose name is taken, and RtAudio would not tell us the new name. So we
    // choose a name that is free. JACK has made the patchbay's name unique with an ending such as
    // "-01", and the same ending serves here.
    name_ = "Earshot" +
            std::string(jack_get_client_name(patchbay_.client())).substr(Patchbay::kName.size());
    while (!patchbay_.ports_of(name_).empty()) name_ += '+';
    format_ = format;
    if (!open_stream()) return false;
    format = format_;
    note_delay();
    return true;
  }

  void start() override {
    if (watcher_.joinable() || exchange_.failed) return;
    std::vector<PortNames> connections;
    for (const std::string& port : device_ports_) connections.push_back({port});
    if (!patchbay_.is_alive() || !(is_stale_ ? reopen(connections) : start_stream(connections))) {
      exchange_.failed = true;
      return;
    }
    watcher_ = platform::thread_without_signals(&JackStream::watch, this);
  }

  void drain() override {
    stop_watching();
    if (stream_) stream_->drain();
  }

 private:
  /// The server calls this before its first cycle with a new period. The stream is halted here, and
  /// the watcher thread then replaces it. If the stream ran that cycle, RtAudio would report an
  /// error, and JACK would end the stream's thread while the watcher was closing the stream.
  static int on_period(jack_nframes_t frames, void* stream) {
    auto& self = *static_cast<JackStream*>(stream);
    const std::lock_guard lock(self.stream_mutex_);
    if (std::exchange(self.period_, frames) == frames) return 0;
    if (self.stream_) self.stream_->halt();
    self.is_stale_ = true;
    return 0;
  }

  std::unique_ptr<RtAudioStream> swap_stream(std::unique_ptr<RtAudioStream> next) {
    const std::lock_guard lock(stream_mutex_);
    return std::exchange(stream_, std::move(next));
  }

  void stop_watching() {
    closing_ = true;
    if (watcher_.joinable()) watcher_.join();
  }

  bool open_stream() {
    // RtAudio opens a stream only on a device, even though we make the connections ourselves.
    // Version 5 takes a device's name as a regular expression, so it cannot find one with a name
    // like "Synth (2)". A temporary port makes the patchbay a device that RtAudio always finds.
    jack_port_t* decoy = jack_port_register(patchbay_.client(), "opening", JACK_DEFAULT_AUDIO_TYPE,
                                            device_flag(direction_), 0);
    swap_stream(open_rtaudio_on_jack(name_, direction_, format_, exchange_));
    if (decoy != nullptr) jack_port_unregister(patchbay_.client(), decoy);
    own_ports_ = patchbay_.ports_of(name_);
    return stream_ && own_ports_.size() == device_ports_.size();
  }

  /// Starts the stream, and connects each of its ports to the ports listed for that channel. The
  /// stream takes no frames from the ring buffer until the ports are connected, so none is lost.
  /// Returns whether every port of the device was connected.
  bool start_stream(const std::vector<PortNames>& connections) {
    exchange_.connecting = true;
    stream_->start();
    bool is_connected = true;
    for (std::size_t channel = 0; channel < own_ports_.size(); ++channel) {
      for (const std::string& other : connections[channel]) {
        const bool plays = direction_ == Direction::output;
        const std::string& own = own_ports_[channel];
        const int error = jack_connect(patchbay_.client(), (plays ? own : other).c_str(),
                                       (plays ? other : own).c_str());
        if (error != 0 && error != EEXIST && other == device_ports_[channel]) is_connected = false;
      }
    }
    // A connection takes effect in the next cycle, which `drain` waits for.
    if (is_connected) stream_->drain();
    exchange_.connecting = false;
    return is_connected;
  }

  /// The watcher thread's loop. It does not report a server that has gone. That is left to
  /// Stream::check, which later finds that the device stands still. By then RtAudio has finished
  /// closing its stream.
  void watch() {
    // `exchange_.moves` counts the stream's callbacks. If that count still rises after the device's
    // ports have gone, the server runs on and only the device is lost.
    std::int64_t moves_at_loss = -1;
    while (!closing_ && !exchange_.failed && patchbay_.is_alive()) {
      const auto is_gone = [this](const std::string& port) { return !patchbay_.find(port); };
      if (is_stale_) {
        exchange_.note_gap();
        if (!reopen(current_connections())) exchange_.failed = true;
      } else if (std::ranges::none_of(device_ports_, is_gone)) {
        moves_at_loss = -1;
        note_delay();
      } else if (moves_at_loss < 0) {
        moves_at_loss = exchange_.moves;
      } else if (exchange_.moves > moves_at_loss) {
        exchange_.failed = true;
      }
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
  }

  /// What each of our ports is connected to, which the user may have changed.
  [[nodiscard]] std::vector<PortNames> current_connections() const {
    std::vector<PortNames> all;
    for (const std::string& name : own_ports_) {
      const jack_port_t* port = patchbay_.find(name);
      all.push_back(take_port_names(
          port != nullptr ? jack_port_get_all_connections(patchbay_.client(), port) : nullptr));
    }
    return all;
  }

  /// Replaces the stream with one for the server's new period. Closing and opening can be slow, so
  /// each raises the heartbeat `moves`. Otherwise Stream::check would find that the device stands
  /// still.
  bool reopen(const std::vector<PortNames>& connections) {
    swap_stream(nullptr);
    is_stale_ = false;
    ++exchange_.moves;
    if (!open_stream()) return false;
    ++exchange_.moves;
    exchange_.ring->widen(format_.map.size() * kBlocksInRing * format_.block);
    return start_stream(connections);
  }

  /// Stores the playback latency of the device's first port in Exchange::delay, which only an
  /// output stream uses.
  void note_delay() {
    jack_latency_range_t range{};
    if (jack_port_t* port = patchbay_.find(device_ports_.front()))
      jack_port_get_latency_range(port, JackPlaybackLatency, &range);
    exchange_.delay = range.max;
  }

  Direction direction_;
  Exchange& exchange_;
  std::string name_;  ///< the name of RtAudio's JACK client
  DeviceFormat format_{};
  PortNames device_ports_;  ///< one for each channel
  PortNames own_ports_;
  std::mutex stream_mutex_;  ///< shared with `on_period`, so never held in a call to the server
  std::unique_ptr<RtAudioStream> stream_;
  jack_nframes_t period_ = 0;
  std::atomic<bool> is_stale_ = false;  ///< whether the stream is for an earlier period
  std::atomic<bool> closing_ = false;
  std::thread watcher_;
  Patchbay patchbay_;  ///< last, so that its callbacks end before the members above do
};

std::unique_ptr<Backend> open_jack(const DeviceInfo& device, Direction direction,
                                   DeviceFormat& format, Exchange& exchange) {
  auto stream = std::make_unique<JackStream>(direction, exchange);
  return stream->open(device.address, format) ? std::move(stream) : nullptr;
}

}  // namespace

SoundSystem jack_system() { return {"jack", list_jack, open_jack}; }

}  // namespace earshot::live
