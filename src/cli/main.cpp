#include <fmt/core.h>

#include <array>
#include <new>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/interruption.h"
#include "platform/interruption.h"
#include "platform/standard_streams.h"

namespace earshot::cli {
namespace {

constexpr auto kCommands = std::to_array<Command>({
    {"render", "Render scenes to audio files", declare_render},
    {"check", "List every error and warning in scenes, without rendering", declare_check},
    {"verify", "Hold scenes against their golden files, and say what changed", declare_verify},
    {"compare", "Describe the difference between two audio files", declare_compare},
    {"curve", "Tabulate or draw gain over distance for the distance models", declare_curve},
    {"report", "Draw a scene on one HTML page, with its sound", declare_report},
    {"play", "Play a scene on a device", declare_play},
    {"record", "Record from an input device", declare_record},
    {"launch", "Run a program on Earshot's OpenAL, and save it as a scene", declare_launch},
    {"devices", "List output and input devices", declare_devices},
    {"init", "Write a starter scene", declare_init},
    {"schema", "Print the JSON Schema of scenes", declare_schema},
});

Exit report(std::string_view message, Exit status) {
  print_message(fmt::format("earshot: {}\n", message));
  return status;
}

Exit run(int argc, const char* const* argv) {
  try {
    return parse_command_line(argc, argv, kCommands)();
  } catch (const InputError& error) {
    return report(error.what(), Exit::bad_input);
  } catch (const std::bad_alloc&) {
    return report("out of memory: the input is too large for this machine", Exit::bad_input);
  } catch (const Cancelled& cancelled) {
    report(interruption_message(cancelled), Exit::output_failure);
    platform::end_by_interruption();
    return Exit::output_failure;
  } catch (const std::exception& error) {
    return report(error.what(), Exit::output_failure);
  }
}

}  // namespace
}  // namespace earshot::cli

int main(int argc, char** argv) {
  earshot::platform::prepare_standard_streams();
  return static_cast<int>(earshot::cli::run(argc, argv));
}
