#pragma once

#include <optional>
#include <span>

#include "live/backend.h"

namespace earshot::live {

/// A device with a blocking interface: it has a buffer of its own that Earshot writes or reads, and
/// makes no callbacks. `pump` turns a Port into a Backend.
class Port {
 public:
  /// The longest that `transfer` waits, and so the longest that closing takes.
  static constexpr int kWaitMilliseconds = 20;

  /// How long `rest` waits if it has nothing to do, and so the longest that resuming takes.
  static constexpr int kRestMilliseconds = 5;

  virtual ~Port() = default;

  /// Plays frames from the start of `interleaved`, or records into it. Returns how many frames it
  /// moved, which may be 0. Returns nothing if the device has failed.
  virtual std::optional<Frame> transfer(std::span<float> interleaved) = 0;

  /// Takes the place of `transfer` during a pause. False if the device has failed. An input may
  /// overwrite the block of silence.
  virtual bool rest(std::span<float> silence) = 0;

  /// Waits until all has been played.
  virtual void drain() = 0;
};

/// Makes a Backend whose thread moves frames between `port` and the ring buffer of `exchange`. If
/// an output finds that ring empty, the thread waits and does not play silence, so there is a gap
/// only when the device's own buffer runs dry too.
std::unique_ptr<Backend> pump(std::unique_ptr<Port> port, Direction direction,
                              const DeviceFormat& format, Exchange& exchange);

}  // namespace earshot::live
