#include "live/devices.h"

#include <fmt/format.h>

#include <algorithm>

#include "errors/errors.h"
#include "live/backend_choice.h"
#include "live/backends/sound_library.h"
#include "text/escape.h"
#include "text/words.h"

namespace earshot::live {
namespace {

/// Lists the devices of the sound systems in order. Only the first system that has a default device
/// keeps it marked. With `stops_at_default`, the systems after that one are not asked.
std::vector<DeviceInfo> find_all(Direction direction, bool stops_at_default) {
  std::vector<DeviceInfo> all;
  for (const SoundSystem& system : sound_systems()) {
    const bool lacks_default = std::ranges::none_of(all, &DeviceInfo::is_default);
    if (stops_at_default && !lacks_default) break;
    for (DeviceInfo& device : devices_of(system, direction)) {
      device.is_default = device.is_default && lacks_default;
      all.push_back(std::move(device));
    }
  }
  return all;
}

}  // namespace

std::vector<DeviceInfo> devices_of(const SoundSystem& system, Direction direction) {
  if (!load_sound_library(system.name).empty()) return {};
  std::vector<DeviceInfo> devices = system.list(direction);
  for (DeviceInfo& device : devices) {
    device.system = system.name;
    device.name = device.description;
    if (std::ranges::count(devices, device.description, &DeviceInfo::description) > 1)
      device.name += fmt::format(" [{}]", device.address);
  }
  return devices;
}

int DeviceInfo::channels() const {
  return static_cast<int>(map_for_input(maps, sound::kMaxChannels).size());
}

std::vector<DeviceInfo> list_devices(Direction direction) {
  return find_all(direction, /*stops_at_default=*/false);
}

DeviceInfo find_device(Direction direction, const std::string& wanted) {
  check_backend();
  if (sound_systems().empty())
    throw OutputError("this build has no live audio; configure it with -DEARSHOT_LIVE=ON");
  const std::string_view kind = direction == Direction::output ? "output" : "input";
  const std::vector<DeviceInfo> all = find_all(direction, wanted.empty());
  if (all.empty())
    throw OutputError(fmt::format("there is no {} device; is a sound server running?", kind));
  // The best kind of match comes first. Among equal matches, the first device wins.
  enum Match { kExact, kAddress, kPart, kNone };
  const std::string part = text::lowercase(wanted);
  const auto match = [&](const DeviceInfo& device) {
    if (wanted.empty()) return device.is_default ? kExact : kNone;
    if (wanted == std::to_string(&device - all.data()) || wanted == device.name ||
        wanted == device.description)
      return kExact;
    // A number means a device's index, and never an address or a part of a name.
    if (text::parse_number(wanted)) return kNone;
    if (wanted == device.address) return kAddress;
    return text::lowercase(device.name).find(part) != std::string::npos ? kPart : kNone;
  };
  const DeviceInfo& best = *std::ranges::min_element(all, {}, match);
  if (match(best) != kNone) {
    DeviceInfo found = best;
    found.follows_routing = wanted.empty();
    return found;
  }
  if (wanted.empty()) {
    throw OutputError(fmt::format(
        "there is no {} hardware; to use another program, name one that `earshot devices` lists",
        kind));
  }
  throw OutputError(fmt::format("there is no {} device {}; `earshot devices` lists them", kind,
                                text::backticked(wanted)));
}

}  // namespace earshot::live
