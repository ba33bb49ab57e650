// PulseAudio, and PipeWire through its PulseAudio server. RtAudio is of no use here: it cannot
// tell the server what a stream's channels are for.

#if EARSHOT_LIVE

#include <pulse/pulseaudio.h>

#include <array>
#include <chrono>
#include <cstring>
#include <utility>

#include "live/pump.h"

namespace earshot::live {
namespace {

constexpr auto kPulseRoles = std::to_array<std::pair<pa_channel_position_t, std::uint32_t>>({
    {PA_CHANNEL_POSITION_FRONT_LEFT, sound::kFrontLeft},
    {PA_CHANNEL_POSITION_FRONT_RIGHT, sound::kFrontRight},
    {PA_CHANNEL_POSITION_FRONT_CENTER, sound::kFrontCenter},
    {PA_CHANNEL_POSITION_MONO, sound::kFrontCenter},
    {PA_CHANNEL_POSITION_LFE, sound::kLowFrequency},
    {PA_CHANNEL_POSITION_REAR_LEFT, sound::kBackLeft},
    {PA_CHANNEL_POSITION_REAR_RIGHT, sound::kBackRight},
    {PA_CHANNEL_POSITION_REAR_CENTER, sound::kBackCenter},
    {PA_CHANNEL_POSITION_SIDE_LEFT, sound::kSideLeft},
    {PA_CHANNEL_POSITION_SIDE_RIGHT, sound::kSideRight},
    {PA_CHANNEL_POSITION_TOP_FRONT_LEFT, kTopFrontLeft},
    {PA_CHANNEL_POSITION_TOP_FRONT_RIGHT, kTopFrontRight},
    {PA_CHANNEL_POSITION_TOP_REAR_LEFT, kTopBackLeft},
    {PA_CHANNEL_POSITION_TOP_REAR_RIGHT, kTopBackRight},
});

/// A connection to the server. Its callbacks run inside `step`, on the caller's thread.
class PulseConnection {
 public:
  PulseConnection() {
    if (!context_ || pa_context_connect(context(), nullptr, PA_CONTEXT_NOFLAGS, nullptr) < 0)
      return;
    wait_until([this] { return is_ready(); });
  }
  ~PulseConnection() {
    if (context_) pa_context_disconnect(context());
  }
  PulseConnection(const PulseConnection&) = delete;
  PulseConnection& operator=(const PulseConnection&) = delete;

  [[nodiscard]] pa_context* context() const { return context_.get(); }
  [[nodiscard]] bool is_ready() const {
    return context_ && pa_context_get_state(context()) == PA_CONTEXT_READY;
  }

  /// Sends and receives what is due, waiting a moment for it. False once the server has gone.
  bool step(int milliseconds = Port::kWaitMilliseconds) {
    return pa_mainloop_prepare(loop_.get(), 1000 * milliseconds) >= 0 &&
           pa_mainloop_poll(loop_.get()) >= 0 && pa_mainloop_dispatch(loop_.get()) >= 0 &&
           PA_CONTEXT_IS_GOOD(pa_context_get_state(context()));
  }

  /// Gives up after 30 s. It counts steps, so time for which the process is stopped is left out.
  template <class Condition>
  void wait_until(Condition condition) {
    constexpr int kMostSteps = 30'000 / Port::kWaitMilliseconds;
    for (int steps = 0; !condition() && steps < kMostSteps && step();) ++steps;
  }

  void complete(pa_operation* operation) {
    if (operation == nullptr) return;
    const auto is_over = [&] { return pa_operation_get_state(operation) != PA_OPERATION_RUNNING; };
    wait_until(is_over);
    if (!is_over()) pa_operation_cancel(operation);
    pa_operation_unref(operation);
  }

 private:
  std::unique_ptr<pa_mainloop, decltype(&pa_mainloop_free)> loop_{pa_mainloop_new(),
                                                                  pa_mainloop_free};
  std::unique_ptr<pa_context, decltype(&pa_context_unref)> context_{
      loop_ ? pa_context_new(pa_mainloop_get_api(loop_.get()), "Earshot") : nullptr,
      pa_context_unref};
};

/// A sink or a source.
struct PulseDevice {
  std::string address;
  std::string description;
  int rate;
  pa_channel_map positions;
};

template <class Info>
void note_pulse_device(pa_context* /*context*/, const Info* info, int /*end*/, void* devices) {
  if (info == nullptr) return;
  static_cast<std::vector<PulseDevice>*>(devices)->push_back(
      {info->name, info->description != nullptr ? info->description : info->name,
       static_cast<int>(info->sample_spec.rate), info->channel_map});
}

std::vector<PulseDevice> pulse_devices(PulseConnection& server, Direction direction) {
  std::vector<PulseDevice> devices;
  if (!server.is_ready()) return devices;
  server.complete(
      direction == Direction::output
          ? pa_context_get_sink_info_list(server.context(), note_pulse_device, &devices)
          : pa_context_get_source_info_list(server.context(), note_pulse_device, &devices));
  return devices;
}

std::string pulse_default(PulseConnection& server, Direction direction) {
  struct Query {
    Direction direction;
    std::string address;
  } query{direction};
  const auto note = [](pa_context* /*context*/, const pa_server_info* info, void* data) {
    if (info == nullptr) return;
    auto& [wanted, address] = *static_cast<Query*>(data);
    const char* name =
        wanted == Direction::output ? info->default_sink_name : info->default_source_name;
    if (name != nullptr) address = name;
  };
  if (server.is_ready())
    server.complete(pa_context_get_server_info(server.context(), note, &query));
  return query.address;
}

ChannelMap roles_of(const pa_channel_map& positions) {
  ChannelMap map(positions.channels);
  for (std::size_t channel = 0; channel < map.size(); ++channel) {
    for (const auto& [position, role] : kPulseRoles) {
      if (position == positions.map[channel]) map[channel] = role;
    }
  }
  return map;
}

std::vector<DeviceInfo> list_pulse(Direction direction) {
  PulseConnection server;
  const std::string preferred = pulse_default(server, direction);
  std::vector<DeviceInfo> devices;
  for (const PulseDevice& found : pulse_devices(server, direction)) {
    const ChannelMap own = roles_of(found.positions);
    DeviceInfo device{.rate = found.rate,
                      .is_default = found.address == preferred,
                      .layout = layout_within(own),
                      .address = found.address,
                      .description = found.description};
    // A stream in the device's own map is not remixed. Mono and stereo are the server's to spread.
    if (is_labelled(own) && own.size() > 1) {
      if (direction == Direction::input) device.maps.push_back({sound::kFrontCenter});
      device.maps.push_back({sound::kFrontLeft, sound::kFrontRight});
    }
    device.maps.push_back(own);
    devices.insert(device.is_default ? devices.begin() : devices.end(), device);
  }
  return devices;
}

class PulsePort final : public Port {
 public:
  PulsePort(Direction direction, Exchange& exchange)
      : plays_(direction == Direction::output), exchange_(exchange) {}

  ~PulsePort() override {
    if (stream_ == nullptr) return;
    pa_stream_disconnect(stream_);
    pa_stream_unref(stream_);
  }
  PulsePort(const PulsePort&) = delete;
  PulsePort& operator=(const PulsePort&) = delete;

  bool open(const std::string& address, const DeviceFormat& format) {
    const auto devices = pulse_devices(server_, plays_ ? Direction::output : Direction::input);
    const auto device = std::ranges::find(devices, address, &PulseDevice::address);
    if (device == devices.end()) return false;
    pa_channel_map positions = device->positions;
    if (format.map != roles_of(positions)) {
      if (format.map.size() > 2) return false;
      format.map.size() == 1 ? pa_channel_map_init_mono(&positions)
                             : pa_channel_map_init_stereo(&positions);
    }
    spec_ = {PA_SAMPLE_FLOAT32NE, static_cast<std::uint32_t>(format.rate), positions.channels};
    stream_ = pa_stream_new(server_.context(), plays_ ? "Playback" : "Record", &spec_, &positions);
    if (stream_ == nullptr || connect(address, format) < 0) return false;
    server_.wait_until([this] { return pa_stream_get_state(stream_) != PA_STREAM_CREATING; });
    return is_ready();
  }

  std::optional<Frame> transfer(std::span<float> interleaved) override {
    if (!plays_) prepare_to_read();
    const bool must_wait =
        (plays_ ? pa_stream_writable_size(stream_) : pa_stream_readable_size(stream_)) == 0;
    if (!server_.step(must_wait ? kWaitMilliseconds : 0) || !is_ready()) return std::nullopt;
    const std::size_t bytes = plays_ ? write(interleaved) : read(interleaved);
    return bytes / pa_frame_size(&spec_);
  }

  void drain() override { server_.complete(pa_stream_drain(stream_, nullptr, nullptr)); }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] bool is_ready() const { return pa_stream_get_state(stream_) == PA_STREAM_READY; }

  int connect(const std::string& address, const DeviceFormat& format) {
    constexpr auto kServersChoice = static_cast<std::uint32_t>(-1);
    const auto bytes = [this](Frame frames) {
      return static_cast<std::uint32_t>(frames * pa_frame_size(&spec_));
    };
    const pa_buffer_attr buffer{.maxlength = kServersChoice,
                                .tlength = bytes(kBlocksHeld * format.block + format.spare),
                                .prebuf = kServersChoice,
                                .minreq = bytes(format.block),
                                .fragsize = bytes(format.block)};
    if (!plays_) {
      return pa_stream_connect_record(
          stream_, address.c_str(), &buffer,
          static_cast<pa_stream_flags_t>(PA_STREAM_ADJUST_LATENCY | PA_STREAM_START_CORKED));
    }
    pa_stream_set_underflow_callback(
        stream_,
        [](pa_stream* /*stream*/, void* exchange) { static_cast<Exchange*>(exchange)->note_gap(); },
        &exchange_);
    // With early requests the sink holds one block, and the rest of the buffer covers our delays.
    return pa_stream_connect_playback(stream_, address.c_str(), &buffer, PA_STREAM_EARLY_REQUESTS,
                                      nullptr, nullptr);
  }

  std::size_t write(std::span<const float> samples) {
    std::size_t bytes = std::min(samples.size_bytes(), pa_stream_writable_size(stream_));
    bytes -= bytes % pa_frame_size(&spec_);
    if (bytes == 0) return 0;
    if (pa_stream_write(stream_, samples.data(), bytes, nullptr, 0, PA_SEEK_RELATIVE) < 0) return 0;
    server_.step(0);
    return bytes;
  }

  void prepare_to_read() {
    const Clock::time_point now = Clock::now();
    if (const auto last = std::exchange(read_at_, now)) {
      // The server drops what its buffer cannot hold, as while we are stopped, and does not say so.
      const pa_buffer_attr* buffer = pa_stream_get_buffer_attr(stream_);
      if (buffer != nullptr &&
          now - *last > std::chrono::microseconds(pa_bytes_to_usec(buffer->maxlength, &spec_)))
        exchange_.note_gap();
    } else {
      server_.complete(pa_stream_cork(stream_, 0, nullptr, nullptr));
    }
  }

  std::size_t read(std::span<float> samples) {
    const void* fragment = nullptr;
    std::size_t size = 0;
    if (pa_stream_peek(stream_, &fragment, &size) < 0 || size == 0) return 0;
    const std::size_t bytes = std::min(samples.size_bytes(), size - taken_);
    if (fragment != nullptr) {
      std::memcpy(samples.data(), static_cast<const char*>(fragment) + taken_, bytes);
    } else {
      std::memset(samples.data(), 0, bytes);  // a hole
    }
    taken_ = (taken_ + bytes) % size;
    if (taken_ == 0) pa_stream_drop(stream_);
    return bytes;
  }

  bool plays_;
  Exchange& exchange_;
  PulseConnection server_;
  pa_sample_spec spec_{};
  pa_stream* stream_ = nullptr;
  std::size_t taken_ = 0;  ///< bytes of the fragment that is being read
  std::optional<Clock::time_point> read_at_;
};

std::unique_ptr<Backend> open_pulse(const DeviceInfo& device, Direction direction,
                                    DeviceFormat& format, Exchange& exchange) {
  auto port = std::make_unique<PulsePort>(direction, exchange);
  if (!port->open(device.address, format)) return nullptr;
  return pump(std::move(port), direction, format, exchange);
}

}  // namespace

SoundSystem pulse_system() { return {"pulse", list_pulse, open_pulse}; }

}  // namespace earshot::live

#endif
