// `earshot init`: writes a small scene for a new user to start from.

#include <fmt/core.h>

#include <memory>

#include "cli/commands.h"
#include "cli/console.h"
#include "files/output_file.h"
#include "files/reading.h"

namespace earshot::cli {
namespace {

constexpr std::string_view kStarterScene = R"({
  "version": 1,
  "description": "A tone passes from left to right. +X is right, +Y is up, and -Z is ahead.",
  "output": {"rate": 48000, "layout": "stereo", "binaural": "exact", "duration": 4},
  "world": {"distance_model": "inverse_clamped", "distance_delay": true},
  "sounds": {
    "tone": {
      "description": "For a recording, replace the rest with \"file\": \"name.wav\", \"mono\": true",
      "signal": "sine", "frequency": 440, "amplitude": 0.5
    }
  },
  "listener": {"position": [0, 0, 0]},
  "sources": [
    {
      "name": "car",
      "sound": "tone",
      "looping": true,
      "reference_distance": 4,
      "position": {"keys": [[0, [-40, 0, -5]], [4, [40, 0, -5]]]}
    }
  ]
}
)";

struct InitOptions {
  std::string file = "scene.json";
  bool force = false;
};

Exit init(const InitOptions& options) {
  const std::string name = files::shown(options.file);
  const bool is_stream = files::OutputFile::is_stream(options.file);
  if (!is_stream && !options.force && files::is_there(options.file))
    throw files::exists_already(options.file);
  files::write_file(options.file, kStarterScene);
  if (!is_stream)
    print_message(fmt::format("wrote {0}; render it with: earshot render {0}\n", name));
  return Exit::success;
}

}  // namespace

Command::Run declare_init(Arguments& arguments) {
  const auto options = std::make_shared<InitOptions>();
  arguments.text("FILE", "", options->file,
                 "Where to write it, or - for standard output (default: scene.json)");
  arguments.flag("--force", options->force, "Replace a file that exists");
  return [options] { return init(*options); };
}

}  // namespace earshot::cli
