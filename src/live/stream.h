#pragma once

#include <chrono>
#include <memory>
#include <string>

#include "live/backend.h"

namespace earshot::live {

/// What a Stream should open. The device may grant another rate, other channels or another block.
struct StreamRequest {
  Direction direction = Direction::output;
  std::string device;  ///< as for `find_device`
  int rate = 48000;
  sound::ChannelSet channels{2};
  int block = 256;               ///< frames that move at a time, if the device agrees
  double buffer_seconds = 0.04;  ///< on top of the few blocks that any device holds
};

/// An open device of any sound system, with the ring buffer that the device's thread reads for an
/// output or fills for an input.
class Stream {
 public:
  /// Falls back on the device's own rate or channels if it refuses those of the request. Throws
  /// OutputError.
  explicit Stream(const StreamRequest& request);
  ~Stream();
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;

  /// A new stream is paused. Starting a running stream, or pausing a paused one, does nothing.
  void start();
  void pause();

  /// Throws OutputError if the device has failed, or has given no sign of life for four seconds
  /// while it should be running.
  void check();

  /// Lets the device play what it has taken from the ring.
  void drain() { backend_->drain(); }

  [[nodiscard]] Exchange& exchange() const { return *exchange_; }
  [[nodiscard]] Ring& ring() const { return *exchange_->ring; }
  /// The device that the stream began on.
  [[nodiscard]] const DeviceInfo& device() const { return device_; }
  [[nodiscard]] const std::string& name() const { return device_.name; }
  [[nodiscard]] int rate() const { return format_.rate; }
  [[nodiscard]] const ChannelMap& map() const { return format_.map; }
  [[nodiscard]] int channels() const { return static_cast<int>(map().size()); }

 private:
  using Clock = std::chrono::steady_clock;

  void open(const SoundSystem& system, const StreamRequest& request);

  std::unique_ptr<Exchange> exchange_ = std::make_unique<Exchange>();
  std::unique_ptr<Backend> backend_;
  DeviceInfo device_;
  DeviceFormat format_{};
  std::int64_t seen_moves_ = 0;  ///< Exchange::moves at the last `check`
  Clock::time_point checked_at_;
  double still_seconds_ = 0;  ///< since the device last gave a sign of life
  /// Whether `check` has found that the device gives no sign of life, though it reports no failure.
  bool hangs_ = false;
};

}  // namespace earshot::live
