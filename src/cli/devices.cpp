// `earshot devices`: lists the audio outputs and inputs, with the numbers that --device accepts.

#include <fmt/format.h>

#include <memory>

#include "cli/commands.h"
#include "cli/live_console.h"
#include "live/backend_choice.h"

namespace earshot::cli {
namespace {

Exit devices(bool verbose) {
  live::check_backend();
  std::string table;
  for (const auto& [direction, heading] :
       {std::pair{live::Direction::output, "outputs"}, {live::Direction::input, "inputs"}}) {
    // Unless `verbose`, hide what the sound libraries print.
    const Hush hush(verbose);
    int number = 0;
    for (const live::DeviceInfo& device : live::list_devices(direction)) {
      if (number == 0) table += fmt::format("{}:\n", heading);
      table += fmt::format("{} {:>2}  {} ({}, {}, {} Hz)\n", device.is_default ? '*' : ' ',
                           number++, text::printable(device.name), device.system,
                           text::count_of(device.channels(), "channel"), device.rate);
    }
  }
  if (table.empty()) throw OutputError("there is no audio device; is a sound server running?");
  print_result(table);
  return Exit::success;
}

}  // namespace

Command::Run declare_devices(Arguments& arguments) {
  const auto verbose = std::make_shared<bool>();
  declare_sound_system(arguments, *verbose);
  return [verbose] { return devices(*verbose); };
}

}  // namespace earshot::cli
