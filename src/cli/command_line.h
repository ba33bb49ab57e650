#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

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
Command::Run parse_command_line(const std::vector<std::string>& words,
                                std::span<const Command> commands);

}  // namespace earshot::cli
