// The back end that reaches PulseAudio directly, and PipeWire through its PulseAudio server. Unlike
// RtAudio, it tells the server what a stream's channels are for, leaves routing to the user, and
// corks (pauses) a stream that has nothing to carry.

#include <pulse/pulseaudio.h>

#include <array>
#include <chrono>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "errors/errors.h"
#include "live/backends/built_in.h"
#include "live/backends/pump.h"

namespace earshot::live {
namespace {

/// PulseAudio's channel positions, each with its role: the speaker's bit in a WAV channel mask.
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

  /// Runs libpulse's main loop once, waiting at most `milliseconds` for an event. False once the
  /// server has gone.
  bool step(int milliseconds = Port::kWaitMilliseconds) {
    return pa_mainloop_prepare(loop_.get(), 1000 * milliseconds) >= 0 &&
           pa_mainloop_poll(loop_.get()) >= 0 && pa_mainloop_dispatch(loop_.get()) >= 0 &&
           PA_CONTEXT_IS_GOOD(pa_context_get_state(context()));
  }

  /// Runs `step` until the condition holds, or for 30 s at most. It counts steps, so time for which
  /// the process is stopped is left out.
  template <class Condition>
  void wait_until(Condition condition) {
    constexpr int kMostSteps = 30'000 / Port::kWaitMilliseconds;
    for (int steps = 0; steps < kMostSteps; ++steps) {
      if (condition() || !step()) return;
    }
  }

  /// Waits for an operation to end, and releases it.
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
  /// The context is given no name, so libpulse uses the program's name. The desktop shows that
  /// name, and remembers the volume and the device by it.
  std::unique_ptr<pa_context, decltype(&pa_context_unref)> context_{
      loop_ ? pa_context_new(pa_mainloop_get_api(loop_.get()), nullptr) : nullptr,
      pa_context_unref};
};

/// An output or an input device, which PulseAudio calls a sink or a source.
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

/// The variable by which libpulse lets the user choose a program's default device.
const char* routing_variable(Direction direction) {
  return direction == Direction::output ? "PULSE_SINK" : "PULSE_SOURCE";
}

std::string pulse_default(PulseConnection& server, Direction direction) {
  const char* chosen = std::getenv(routing_variable(direction));
  if (chosen != nullptr && *chosen != '\0') return chosen;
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
    // The device's own map is offered because the server does not remix a stream that has it.
    // Stereo, and mono for an input, are offered too, and the server remixes those.
    if (is_labelled(own) && own.size() > 1) {
      if (direction == Direction::input) device.maps.push_back({sound::kFrontCenter});
      device.maps.push_back({sound::kFrontLeft, sound::kFrontRight});
    }
    device.maps.push_back(own);
    devices.insert(device.is_default ? devices.begin() : devices.end(), device);
  }
  if (!devices.empty()) devices.front().is_default = true;
  return devices;
}

/// An open PulseAudio stream, on a connection of its own. It reports gaps, its latency and its
/// device to the rest of Earshot through `exchange`.
class PulsePort final : public Port {
 public:
  PulsePort(Direction direction, Exchange& exchange)
      : direction_(direction), plays_(direction == Direction::output), exchange_(exchange) {}

  ~PulsePort() override {
    if (stream_ == nullptr) return;
    pa_stream_disconnect(stream_);
    pa_stream_unref(stream_);
  }
  PulsePort(const PulsePort&) = delete;
  PulsePort& operator=(const PulsePort&) = delete;

  bool open(const DeviceInfo& wanted, const DeviceFormat& format) {
    const std::optional<PulseDevice> device = find(wanted.address);
    if (!device) return false;
    needs_its_device_ = !plays_ || !wanted.follows_routing;
    if (needs_its_device_) watch_for_removals();
    pa_channel_map positions = device->positions;
    // Apart from the device's own channels, only mono and stereo can be opened.
    if (format.map != roles_of(positions)) {
      if (format.map.size() > 2) return false;
      format.map.size() == 1 ? pa_channel_map_init_mono(&positions)
                             : pa_channel_map_init_stereo(&positions);
    }
    spec_ = {PA_SAMPLE_FLOAT32NE, static_cast<std::uint32_t>(format.rate), positions.channels};
    stream_ = pa_stream_new(server_.context(), plays_ ? "Playback" : "Record", &spec_, &positions);
    if (stream_ == nullptr || connect(wanted, format) < 0) return false;
    server_.wait_until([this] { return pa_stream_get_state(stream_) != PA_STREAM_CREATING; });
    if (wanted.follows_routing && std::getenv(routing_variable(direction_)) != nullptr &&
        !is_ready() && pa_context_errno(server_.context()) == PA_ERR_NOENTITY) {
      throw OutputError(std::string(routing_variable(direction_)) +
                        " names no device of the sound server; correct it, or unset it");
    }
    exchange_.delay = format.frames_held();
    return is_ready() && follow_route();
  }

  std::optional<Frame> transfer(std::span<float> interleaved) override {
    silent_bytes_ = 0;
    set_corked(false);
    if (!plays_) note_time_of_reading();
    const bool must_wait =
        (plays_ ? pa_stream_writable_size(stream_) : pa_stream_readable_size(stream_)) == 0;
    ask_for_timing();
    if (!step(must_wait ? kWaitMilliseconds : 0)) return std::nullopt;
    const std::size_t bytes = plays_ ? write(interleaved) : read(interleaved);
    return bytes / pa_frame_size(&spec_);
  }

  /// Corks the stream, which lets the device sleep. An output first fills the server's buffer with
  /// silence, so that all sound is played. It does not drain the stream, because PipeWire 0.3 may
  /// never resume a stream that was drained.
  bool rest(std::span<float> silence) override {
    const pa_buffer_attr* buffer = pa_stream_get_buffer_attr(stream_);
    if (plays_ && !corked_ && buffer != nullptr && silent_bytes_ < buffer->tlength) {
      const std::size_t bytes = write(silence);
      silent_bytes_ += bytes;
      return step(bytes > 0 ? 0 : kRestMilliseconds);
    }
    set_corked(true);
    read_at_.reset();
    // An input discards what the server has already recorded.
    while (!plays_ && read(silence) > 0) continue;
    return step(kRestMilliseconds);
  }

  void drain() override {
    if (!corked_) server_.complete(pa_stream_drain(stream_, nullptr, nullptr));
  }

 private:
  using Clock = std::chrono::steady_clock;

  struct Release {
    void operator()(pa_operation* operation) const { pa_operation_unref(operation); }
  };
  using Operation = std::unique_ptr<pa_operation, Release>;

  [[nodiscard]] bool is_ready() const { return pa_stream_get_state(stream_) == PA_STREAM_READY; }

  std::optional<PulseDevice> find(const std::string& address) {
    for (const PulseDevice& device : pulse_devices(server_, direction_)) {
      if (device.address == address) return device;
    }
    return std::nullopt;
  }

  int connect(const DeviceInfo& device, const DeviceFormat& format) {
    constexpr auto kServersChoice = static_cast<std::uint32_t>(-1);
    const auto bytes = [this](Frame frames) {
      return static_cast<std::uint32_t>(frames * pa_frame_size(&spec_));
    };
    const pa_buffer_attr buffer{.maxlength = kServersChoice,
                                .tlength = bytes(format.frames_held()),
                                .prebuf = kServersChoice,
                                .minreq = bytes(format.block),
                                .fragsize = bytes(format.block)};
    // The server routes a stream with no address as the user has set it to. One with an address is
    // pinned, so that it ends with its device instead of moving to another.
    const char* address = device.follows_routing ? nullptr : device.address.c_str();
    // With PA_STREAM_EARLY_REQUESTS the device buffers only one block. The rest stays in the
    // stream's buffer, where it prevents a gap if Earshot is late.
    const auto flags = static_cast<pa_stream_flags_t>(
        PA_STREAM_START_CORKED | (address != nullptr ? PA_STREAM_DONT_MOVE : PA_STREAM_NOFLAGS) |
        (plays_ ? PA_STREAM_EARLY_REQUESTS : PA_STREAM_ADJUST_LATENCY));
    if (!plays_) {
      pa_stream_set_suspended_callback(stream_, on_suspension, this);
      return pa_stream_connect_record(stream_, address, &buffer, flags);
    }
    pa_stream_set_underflow_callback(stream_, on_underflow, this);
    return pa_stream_connect_playback(stream_, address, &buffer, flags, nullptr, nullptr);
  }

  static void on_suspension(pa_stream* stream, void* port) {
    const auto& self = *static_cast<PulsePort*>(port);
    if (!self.corked_ && pa_stream_is_suspended(stream) == 1) self.exchange_.note_gap();
  }

  static void on_underflow(pa_stream* /*stream*/, void* port) {
    static_cast<PulsePort*>(port)->exchange_.note_gap();
  }

  /// Receives the server's timing information, and records the latency. Any answer counts as a sign
  /// of life, even if the server has suspended the device.
  static void on_timing(pa_stream* stream, int succeeded, void* port) {
    const auto& self = *static_cast<PulsePort*>(port);
    ++self.exchange_.moves;
    pa_usec_t latency = 0;
    int is_negative = 0;
    if (succeeded == 0 || pa_stream_get_latency(stream, &latency, &is_negative) < 0) return;
    self.exchange_.delay =
        is_negative != 0 ? 0 : static_cast<Frame>(latency * self.spec_.rate / PA_USEC_PER_SEC);
  }

  /// Asks the server for the stream's latency, at most ten times a second. `on_timing` gets the
  /// answer.
  void ask_for_timing() {
    constexpr std::chrono::milliseconds kInterval(100);
    const bool is_pending =
        timing_ && pa_operation_get_state(timing_.get()) == PA_OPERATION_RUNNING;
    if (is_pending || Clock::now() < timed_at_ + kInterval) return;
    timed_at_ = Clock::now();
    timing_.reset(pa_stream_update_timing_info(stream_, on_timing, this));
  }

  void set_corked(bool corked) {
    if (std::exchange(corked_, corked) == corked) return;
    const Operation sent(pa_stream_cork(stream_, corked ? 1 : 0, nullptr, nullptr));
  }

  /// Runs the connection's callbacks. Returns false once the stream is lost.
  bool step(int milliseconds) { return server_.step(milliseconds) && is_ready() && follow_route(); }

  /// Records which device the server has routed the stream to. Returns false if the stream's device
  /// has gone and no other may take its place. Without this check, PulseAudio would move an input
  /// to another microphone, and PipeWire may leave a pinned stream waiting for ever.
  bool follow_route() {
    const char* address = pa_stream_get_device_name(stream_);
    const bool has_moved = address != nullptr && route_ != address;
    if (!std::exchange(saw_removal_, false) && !has_moved) return true;
    const std::string former = has_moved ? std::exchange(route_, address) : route_;
    if (needs_its_device_ && !former.empty() && !find(former)) return false;
    exchange_.set_route(route_);
    return true;
  }

  void watch_for_removals() {
    const auto note = [](pa_context* /*context*/, pa_subscription_event_type_t event,
                         std::uint32_t /*index*/, void* seen) {
      if ((event & PA_SUBSCRIPTION_EVENT_TYPE_MASK) == PA_SUBSCRIPTION_EVENT_REMOVE)
        *static_cast<bool*>(seen) = true;
    };
    pa_context_set_subscribe_callback(server_.context(), note, &saw_removal_);
    const auto devices = static_cast<pa_subscription_mask_t>(PA_SUBSCRIPTION_MASK_SINK |
                                                             PA_SUBSCRIPTION_MASK_SOURCE);
    const Operation sent(pa_context_subscribe(server_.context(), devices, nullptr, nullptr));
  }

  std::size_t write(std::span<const float> samples) {
    std::size_t bytes = std::min(samples.size_bytes(), pa_stream_writable_size(stream_));
    bytes -= bytes % pa_frame_size(&spec_);
    if (bytes == 0) return 0;
    if (pa_stream_write(stream_, samples.data(), bytes, nullptr, 0, PA_SEEK_RELATIVE) < 0) return 0;
    server_.step(0);
    return bytes;
  }

  /// Counts a gap if the last read was longer ago than the server's buffer lasts, as after this
  /// process was stopped. The server drops what its buffer cannot hold, and does not say so.
  void note_time_of_reading() {
    const Clock::time_point now = Clock::now();
    const auto last = std::exchange(read_at_, now);
    const pa_buffer_attr* buffer = pa_stream_get_buffer_attr(stream_);
    if (last && buffer != nullptr &&
        now - *last > std::chrono::microseconds(pa_bytes_to_usec(buffer->maxlength, &spec_)))
      exchange_.note_gap();
  }

  std::size_t read(std::span<float> samples) {
    const void* fragment = nullptr;
    std::size_t size = 0;
    if (pa_stream_peek(stream_, &fragment, &size) < 0 || size == 0) return 0;
    const std::size_t bytes = std::min(samples.size_bytes(), size - taken_);
    if (fragment != nullptr) {
      std::memcpy(samples.data(), static_cast<const char*>(fragment) + taken_, bytes);
    } else {
      std::memset(samples.data(), 0, bytes);  // the server marks lost data with a null fragment
    }
    taken_ = (taken_ + bytes) % size;
    if (taken_ == 0) pa_stream_drop(stream_);
    return bytes;
  }

  Direction direction_;
  bool plays_;
  Exchange& exchange_;
  PulseConnection server_;
  pa_sample_spec spec_{};
  pa_stream* stream_ = nullptr;
  std::string route_;              ///< the address of the device that the stream is on
  bool needs_its_device_ = false;  ///< whether the stream fails if its device is removed
  bool saw_removal_ = false;       ///< whether any device went since `follow_route` last ran
  bool corked_ = true;
  std::size_t silent_bytes_ = 0;  ///< written since the pause began
  Operation timing_;
  Clock::time_point timed_at_;
  std::size_t taken_ = 0;  ///< bytes of the fragment that is being read
  std::optional<Clock::time_point> read_at_;
};

std::unique_ptr<Backend> open_pulse(const DeviceInfo& device, Direction direction,
                                    DeviceFormat& format, Exchange& exchange) {
  auto port = std::make_unique<PulsePort>(direction, exchange);
  if (!port->open(device, format)) return nullptr;
  return pump(std::move(port), direction, format, exchange);
}

}  // namespace

SoundSystem pulse_system() { return {"pulse", list_pulse, open_pulse}; }

}  // namespace earshot::live
