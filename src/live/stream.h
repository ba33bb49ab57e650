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

  void start();

  /// Throws OutputError if the device has failed, or has stood still for four seconds since
  /// `start`.
  void check();

  /// Lets the device play what it has taken from the ring.
  void drain() { backend_->drain(); }

  Exchange& exchange() { return *exchange_; }
  Ring& ring() { return *exchange_->ring; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] int rate() const { return format_.rate; }
  [[nodiscard]] const ChannelMap& map() const { return format_.map; }
  [[nodiscard]] int channels() const { return static_cast<int>(map().size()); }

 private:
  using Clock = std::chrono::steady_clock;

  std::unique_ptr<Exchange> exchange_ = std::make_unique<Exchange>();
  std::unique_ptr<Backend> backend_;
  std::string name_;
  DeviceFormat format_{};
  std::int64_t seen_moves_ = 0;
  Clock::time_point checked_at_;
  double still_seconds_ = 0;
  bool hangs_ = false;
};

}  // namespace earshot::live
