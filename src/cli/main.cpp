// The entry point of `earshot`. It runs the subcommand that the command line names, and turns any
// failure into a message and an exit status.

#include <fmt/format.h>

#include <array>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/interruption.h"
#include "platform/interruption.h"
#include "platform/process.h"
#include "platform/standard_streams.h"

namespace earshot::cli {
namespace {

// The table of subcommands, with one entry for each row of EARSHOT_COMMANDS in commands.h.
#define EARSHOT_COMMAND_ENTRY(name, summary) {#name, summary, declare_##name},
constexpr auto kCommands = std::to_array<Command>({EARSHOT_COMMANDS(EARSHOT_COMMAND_ENTRY)});
#undef EARSHOT_COMMAND_ENTRY

Exit report(const Failure& failure) {
  print_message(fmt::format("earshot: {}\n", failure.message));
  return exit_status_of(failure.kind);
}

Exit run(int argc, const char* const* argv) {
  try {
    return parse_command_line(platform::program_arguments(argc, argv), kCommands)();
  } catch (const Cancelled& cancelled) {
    const Exit status = report({ErrorKind::cancelled, interruption_message(cancelled)});
    platform::end_by_interruption();
    return status;
  } catch (...) {
    return report(current_failure());
  }
}

}  // namespace
}  // namespace earshot::cli

int main(int argc, char** argv) {
  earshot::platform::prepare_standard_streams();
  return static_cast<int>(earshot::cli::run(argc, argv));
}
