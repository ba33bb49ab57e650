#pragma once

#include <string>
#include <vector>

#include "live/speakers.h"

/// Lists the machine's sound devices, and finds the one that a user names.
namespace earshot::live {

enum class Direction { output, input };

/// A sound device, as a sound system lists it.
struct DeviceInfo {
  std::string name;    ///< unique among the devices of its system and direction
  std::string system;  ///< such as "pulse", "jack" or "alsa"
  int rate = 0;
  bool is_default = false;
  std::vector<ChannelMap> maps;  ///< the channel maps that it can be opened with; never empty
  /// The speakers that it is known to have. Stereo if it does not say, as on JACK, or if it takes
  /// any number of channels.
  spatial::Layout layout = spatial::Layout::stereo;
  std::string address;      ///< the sound system's own identifier for it
  std::string description;  ///< `name` without the address that may make it unique
  /// True if the user named no device, so that a server may route the stream to another device.
  bool follows_routing = false;

  /// The most channels that it can be opened with.
  [[nodiscard]] int channels() const;
};

struct SoundSystem;

/// The devices of one sound system.
std::vector<DeviceInfo> devices_of(const SoundSystem& system, Direction direction);

/// The devices of all sound systems, the preferred system first. A device's number is its index.
std::vector<DeviceInfo> list_devices(Direction direction);

/// Finds a device by its number, name, address or a part of its name. An empty text finds the
/// default. Throws OutputError, or InputError for an unknown back end.
DeviceInfo find_device(Direction direction, const std::string& wanted);

}  // namespace earshot::live
