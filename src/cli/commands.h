#pragma once

#include "cli/arguments.h"

/// Each command is in the file of its name.
namespace earshot::cli {

Command::Run declare_render(Arguments& arguments);
Command::Run declare_check(Arguments& arguments);
Command::Run declare_verify(Arguments& arguments);
Command::Run declare_compare(Arguments& arguments);
Command::Run declare_curve(Arguments& arguments);
Command::Run declare_report(Arguments& arguments);
Command::Run declare_play(Arguments& arguments);
Command::Run declare_record(Arguments& arguments);
Command::Run declare_launch(Arguments& arguments);
Command::Run declare_devices(Arguments& arguments);
Command::Run declare_schema(Arguments& arguments);
Command::Run declare_init(Arguments& arguments);

}  // namespace earshot::cli
