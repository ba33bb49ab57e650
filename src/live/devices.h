#pragma once

#include <string>
#include <vector>

#include "live/speakers.h"

namespace earshot::live {

enum class Direction { output, input };

struct DeviceInfo {
  std::string name;    ///< no other device of its system and direction has it
  std::string system;  ///< such as "pulse", "jack" or "alsa"
  int rate = 0;
  bool is_default = false;
  std::vector<ChannelMap> maps;  ///< that it can be opened with; never empty
  /// The speakers that it is known to have. Stereo if it does not say, as on JACK, or if it takes
  /// any number of channels.
  spatial::Layout layout = spatial::Layout::stereo;
  std::string address;      ///< what its system calls it
  std::string description;  ///< `name`, without what sets it apart from a namesake
  /// Whether it was taken as the default, so that a server may route the stream to another.
  bool follows_routing = false;

  [[nodiscard]] int channels() const;
};

struct SoundSystem;
std::vector<DeviceInfo> devices_of(const SoundSystem& system, Direction direction);

/// The devices of all sound systems, the preferred system first. A device's number is its index.
std::vector<DeviceInfo> list_devices(Direction direction);

/// By number, name, address or a part of a name; the default for an empty text. Throws OutputError,
/// or InputError for an unknown back end.
DeviceInfo find_device(Direction direction, const std::string& wanted);

}  // namespace earshot::live
