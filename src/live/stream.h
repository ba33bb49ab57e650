#pragma once

#include <chrono>
#include <memory>
#include <string>

#include "live/backend.h"

namespace earshot::live {

struct StreamRequest {
  Direction direction = Direction::output;
  std::string device;  ///< as for `find_device`
  int rate = 48000;
  sound::ChannelSet channels{2};
  int block = 256;               ///< frames that move at a time, if the device agrees
  double buffer_seconds = 0.04;  ///< on top of the few blocks that any device holds
};

/// An open device of any sound system, and the ring that its thread copies from or to.
class Stream {
 public:
  /// Takes another rate or other channels if it must. Throws OutputError.
  explicit Stream(const StreamRequest& request);
  ~Stream();
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;

  /// Neither does anything if the stream is in that state already. It is paused at first.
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
  std::int64_t seen_moves_ = 0;
  Clock::time_point checked_at_;
  double still_seconds_ = 0;
  bool hangs_ = false;
};

}  // namespace earshot::live
