#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <string>

#include "live/devices.h"
#include "live/ring.h"
#include "math/frame.h"

/// The interface between a Stream and a back end, which is the code that reaches one sound system,
/// such as ALSA or PulseAudio. The back ends themselves are in live/backends.
namespace earshot::live {

/// All that the device's thread shares with the thread that uses the Stream: the ring buffer of
/// samples, and flags and counters about it.
class Exchange {
 public:
  /// Whether the back end may move samples to or from the ring.
  [[nodiscard]] bool is_flowing() const { return running && !connecting; }

  /// Counts an underrun or an overrun, unless a gap in the sound is expected at this time.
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
  std::atomic<bool> connecting = false;  ///< JACK ports are unconnected: leave the ring alone
  std::atomic<bool> counting = false;    ///< whether `note_gap` adds to `faults`
  std::atomic<int> faults = 0;           ///< underruns or overruns
  std::atomic<std::int64_t> moves = 0;   ///< a heartbeat: rises while the device or server works
  std::atomic<Frame> delay = 0;          ///< frames from leaving the ring to being heard
  /// Set by the back end once the device has failed or gone. It is never cleared.
  std::atomic<bool> failed = false;

 private:
  mutable std::mutex route_mutex_;
  std::string route_;
};

/// The number of blocks that a device's own buffer usually holds.
inline constexpr int kBlocksHeld = 4;

/// The ring holds at least this many of the device's blocks.
inline constexpr int kBlocksInRing = 3;

/// A JACK server may change its period, which is its block size, to anything up to this many frames
/// while a stream is open.
inline constexpr int kLongestPeriod = 8192;

/// The format that a Stream asks of a device, and then the format that the device agreed to.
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

  /// Lets the device finish playing what it has taken from the ring. The ring must be empty.
  virtual void drain() = 0;
};

/// A back end's entry points, which list and open the devices of one sound system.
struct SoundSystem {
  std::string name;  ///< such as "pulse"; the same as RtAudio's name for it

  /// Lists devices, leaving their `name` and `system` empty. A system that cannot be reached has no
  /// devices.
  std::function<std::vector<DeviceInfo>(Direction direction)> list;

  /// Opens a device. Returns null on failure; otherwise `format` becomes what the device agreed to.
  std::function<std::unique_ptr<Backend>(const DeviceInfo& device, Direction direction,
                                         DeviceFormat& format, Exchange& exchange)>
      open;
};

}  // namespace earshot::live
