#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <string>

#include "live/devices.h"
#include "live/ring.h"
#include "math/frame.h"

/// What a Stream needs of a back end.
namespace earshot::live {

/// All that a device's thread shares with the program's.
class Exchange {
 public:
  [[nodiscard]] bool is_flowing() const { return running && !connecting; }
  void note_gap() { faults += counting ? 1 : 0; }

  /// The address of the device that a server has routed the stream to; empty if none has.
  void set_route(const std::string& address) {
    const std::lock_guard lock(route_mutex_);
    route_ = address;
  }
  [[nodiscard]] std::string route() const {
    const std::lock_guard lock(route_mutex_);
    return route_;
  }

  std::unique_ptr<Ring> ring;
  std::atomic<bool> running = false;     ///< while false, the back end leaves the ring alone
  std::atomic<bool> connecting = false;  ///< the same while true: JACK ports lead nowhere yet
  std::atomic<bool> counting = false;    ///< whether a gap is a fault now
  std::atomic<int> faults = 0;           ///< underruns or overruns
  std::atomic<std::int64_t> moves = 0;   ///< rises for as long as the device or its server works
  std::atomic<Frame> delay = 0;          ///< frames from leaving the ring to being heard
  std::atomic<bool> failed = false;

 private:
  mutable std::mutex route_mutex_;
  std::string route_;
};

inline constexpr int kBlocksHeld = 4;

/// The ring holds at least this many of the device's blocks.
inline constexpr int kBlocksInRing = 3;

/// In frames. A JACK server may change its period to anything up to this while a stream is open.
inline constexpr int kLongestPeriod = 8192;

struct DeviceFormat {
  int rate;
  ChannelMap map;
  int block;    ///< frames that move at a time
  Frame spare;  ///< frames that the device holds beyond its usual kBlocksHeld

  [[nodiscard]] Frame frames_held() const { return Frame{kBlocksHeld} * block + spare; }
};

/// An open device. Once started, it moves frames to or from the ring on a thread of its own.
class Backend {
 public:
  virtual ~Backend() = default;

  /// Called each time that Exchange::running has become true.
  virtual void start() = 0;

  /// Called each time that Exchange::running has become false.
  virtual void pause() {}

  /// Lets the device play what it has taken from the ring, which is empty.
  virtual void drain() = 0;
};

/// One way to reach one sound system.
struct SoundSystem {
  std::string name;  ///< such as "pulse"; the same as RtAudio's name for it

  /// Fills in all but `name` and `system`. A system that cannot be reached has no devices.
  std::function<std::vector<DeviceInfo>(Direction direction)> list;

  /// Null on failure. Otherwise `format` becomes what the device agreed to.
  std::function<std::unique_ptr<Backend>(const DeviceInfo& device, Direction direction,
                                         DeviceFormat& format, Exchange& exchange)>
      open;
};

}  // namespace earshot::live
