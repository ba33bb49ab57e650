#pragma once

#include "cli/arguments.h"
#include "cli/command_line.h"

/// The subcommands of `earshot`, in the order of its help. To add one, add a row here, and define
/// `declare_NAME` in a new file NAME.cpp; init.cpp is a short example.
// clang-format off
#define EARSHOT_COMMANDS(ROW)                                               \
  ROW(render, "Render scenes to audio files")                               \
  ROW(check, "List every error and warning in scenes, without rendering")   \
  ROW(info, "List how each sound of a scene or a take is played")           \
  ROW(verify, "Hold scenes against their golden files, and say what changed") \
  ROW(compare, "Describe the difference between two audio files")           \
  ROW(curve, "Tabulate or draw gain over distance for the distance models") \
  ROW(measure, "Hold another engine's recording against a scene's gains")   \
  ROW(fit, "Find the OpenAL settings that come closest to a curve")         \
  ROW(response, "Write a source's impulse response, and print its decay")   \
  ROW(report, "Draw a scene on one HTML page, with its sound")              \
  ROW(play, "Play a scene on a device")                                     \
  ROW(record, "Record from an input device")                                \
  ROW(launch, "Run a program on Earshot's OpenAL, and save it as a scene")  \
  ROW(name, "Name a take's sounds after the game's own files")              \
  ROW(devices, "List output and input devices")                             \
  ROW(init, "Write a starter scene, or a probe to measure an engine with")  \
  ROW(schema, "Print the JSON Schema of scenes")
// clang-format on

namespace earshot::cli {

// Declares `declare_render`, `declare_check` and so on: one function for each row above.
#define EARSHOT_DECLARE_COMMAND(name, summary) Command::Run declare_##name(Arguments& arguments);
EARSHOT_COMMANDS(EARSHOT_DECLARE_COMMAND)
#undef EARSHOT_DECLARE_COMMAND

}  // namespace earshot::cli
