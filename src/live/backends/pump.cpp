#include "live/backends/pump.h"

#include <thread>

#include "platform/threads.h"

namespace earshot::live {
namespace {

/// The thread that feeds or reads a Port. Stream::check decides that a device hangs if the counter
/// Exchange::moves stands still. So the thread raises that counter whenever the port works, and
/// also while it only waits for samples.
class Pump final : public Backend {
 public:
  Pump(std::unique_ptr<Port> port, Direction direction, const DeviceFormat& format,
       Exchange& exchange)
      : port_(std::move(port)),
        direction_(direction),
        channels_(format.map.size()),
        block_(format.block * channels_),
        exchange_(exchange) {}

  ~Pump() override { stop(); }

  void start() override {
    if (thread_.joinable()) return;
    thread_ = platform::thread_without_signals(
        [this] { direction_ == Direction::output ? play() : record(); });
  }

  void drain() override {
    draining_ = true;
    if (thread_.joinable()) thread_.join();
    if (!exchange_.failed) port_->drain();
  }

 private:
  void stop() {
    stopping_ = true;
    if (thread_.joinable()) thread_.join();
  }

  [[nodiscard]] bool is_running() const { return !stopping_ && !exchange_.failed; }

  /// Moves samples through the port, and returns how many it moved.
  std::size_t transfer(std::span<float> samples) {
    const std::optional<Frame> frames = port_->transfer(samples);
    if (!frames) exchange_.failed = true;
    if (frames > 0) ++exchange_.moves;
    return frames.value_or(0) * channels_;
  }

  void rest() {
    std::ranges::fill(block_, 0.0F);
    if (!port_->rest(block_)) exchange_.failed = true;
    ++exchange_.moves;
  }

  void play() {
    // While draining, Stream::check is not called, so this loop itself gives up after 10 s.
    constexpr int kMostTries = 10'000 / Port::kWaitMilliseconds;
    std::span<float> unsent;
    for (int tries = 0; is_running() && tries < kMostTries; tries += draining_ ? 1 : 0) {
      const bool is_paused = !exchange_.running;
      if (unsent.empty() && !is_paused)
        unsent = std::span(block_).first(exchange_.ring->read(block_));
      if (!unsent.empty()) {
        unsent = unsent.subspan(transfer(unsent));
      } else if (draining_) {
        return;
      } else if (is_paused) {
        rest();
      } else {
        ++exchange_.moves;
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      }
    }
  }

  void record() {
    while (is_running()) {
      if (!exchange_.running) {
        rest();
        continue;
      }
      const std::size_t count = transfer(block_);
      if (exchange_.ring->write(std::span(block_).first(count)) < count) exchange_.note_gap();
    }
  }

  std::unique_ptr<Port> port_;
  Direction direction_;
  std::size_t channels_;
  std::vector<float> block_;
  Exchange& exchange_;
  std::atomic<bool> draining_ = false;
  std::atomic<bool> stopping_ = false;
  std::thread thread_;
};

}  // namespace

std::unique_ptr<Backend> pump(std::unique_ptr<Port> port, Direction direction,
                              const DeviceFormat& format, Exchange& exchange) {
  return std::make_unique<Pump>(std::move(port), direction, format, exchange);
}

}  // namespace earshot::live
