#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "cli/arguments.h"
#include "cli/exit_status.h"

namespace earshot::cli {

/// A subcommand of `earshot`. `declare` declares its arguments, and returns the function to run
/// once they have been parsed.
struct Command {
  using Run = std::function<Exit()>;

  std::string_view name;
  std::string_view summary;
  Run (*declare)(Arguments&);
};

/// Parses the command line, and returns the job that it asks for. Throws InputError for bad usage.
Command::Run parse_command_line(int argc, const char* const* argv,
                                std::span<const Command> commands);

}  // namespace earshot::cli
