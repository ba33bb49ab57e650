#pragma once

#include <atomic>
#include <memory>
#include <string_view>

#include "live/devices.h"
#include "live/ring.h"
#include "math/frame.h"

/// What a Stream needs of a sound system.
namespace earshot::live {

/// All that a device's thread shares with the program's.
struct Exchange {
  std::unique_ptr<Ring> ring;
  std::atomic<bool> counting = false;   ///< whether a gap is a fault now
  std::atomic<int> faults = 0;          ///< underruns or overruns
  std::atomic<std::int64_t> moves = 0;  ///< rises for as long as the device works
  std::atomic<bool> failed = false;

  void note_gap() { faults += counting ? 1 : 0; }
};

struct DeviceFormat {
  int rate;
  ChannelMap map;
  int block;    ///< frames that move at a time
  Frame spare;  ///< frames that the device holds beyond its usual kBlocksHeld
};

inline constexpr int kBlocksHeld = 4;

/// An open device. Once started, it moves frames to or from the ring on a thread of its own.
class Backend {
 public:
  virtual ~Backend() = default;

  virtual void start() = 0;

  /// Lets the device play what it has taken from the ring, which is empty.
  virtual void drain() = 0;
};

struct SoundSystem {
  std::string_view name;

  /// Fills in all but `name` and `system`. A system that cannot be reached has no devices.
  std::vector<DeviceInfo> (*list)(Direction direction);

  /// Null on failure. Otherwise `format` becomes what the device agreed to.
  std::unique_ptr<Backend> (*open)(const DeviceInfo& device, Direction direction,
                                   DeviceFormat& format, Exchange& exchange);
};

SoundSystem pulse_system();
SoundSystem jack_system();
SoundSystem alsa_system();

/// Those of this build. Sound servers come before ALSA, which they usually hold.
std::vector<SoundSystem> sound_systems();

}  // namespace earshot::live
