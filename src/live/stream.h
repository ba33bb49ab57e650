#pragma once

#include <atomic>
#include <chrono>
#include <memory>
#include <string>
#include <vector>

#include "live/ring.h"

namespace earshot::live {

enum class Direction { output, input };

struct DeviceInfo {
  std::string name;
  std::string system;  ///< "pulse", "jack" or "alsa"
  int channels;
  int rate;
  bool is_default;
};

/// The devices of all sound systems, the preferred system first. A device's number is its index.
std::vector<DeviceInfo> list_devices(Direction direction);

struct StreamRequest {
  Direction direction = Direction::output;
  std::string device;  ///< a number, a name or a part of one; empty for the default
  int rate = 48000;
  int channels = 2;
  int block = 256;               ///< frames in each callback, if the device agrees
  double buffer_seconds = 0.04;  ///< in the ring
};

/// An open RtAudio device. Its callback does nothing but copy between the device and a ring.
class Stream {
 public:
  /// What the callback touches.
  struct Shared {
    std::unique_ptr<Ring> ring;
    int channels = 0;
    std::atomic<bool> counting = false;  ///< whether a short ring is a fault now
    std::atomic<int> faults = 0;         ///< underruns or overruns
    std::atomic<int> errors = 0;         ///< in a row
    std::atomic<std::int64_t> callbacks = 0;
    std::int64_t failed_at = -1;
  };

  /// Takes another rate or channel count if it must. Throws OutputError.
  explicit Stream(const StreamRequest& request);
  ~Stream();
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;

  void start();

  /// Throws OutputError if the device has failed, or has been silent for four seconds since
  /// `start`.
  void check();

  /// Lets the device play what it has taken from the ring, and stops.
  void drain();

  Shared& shared() { return *shared_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] int rate() const { return rate_; }
  [[nodiscard]] int channels() const { return shared_->channels; }

 private:
  struct Backend;

  std::unique_ptr<Shared> shared_ = std::make_unique<Shared>();
  std::unique_ptr<Backend> backend_;
  std::string name_;
  int rate_ = 0;
  std::int64_t seen_callbacks_ = 0;
  std::chrono::steady_clock::time_point seen_at_;
  bool lost_ = false;
};

}  // namespace earshot::live
