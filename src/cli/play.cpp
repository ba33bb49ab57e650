// `earshot play`: the options for playing a scene on a sound device. PlaySession does the playing.

#include <fmt/format.h>

#include "cli/clashes.h"
#include "cli/commands.h"
#include "cli/interruption.h"
#include "cli/play_session.h"
#include "cli/scene_options.h"
#include "files/reading.h"
#include "output/live_warm_up.h"
#include "scene/limits.h"

namespace earshot::cli {
namespace {

/// Throws InputError if --from and --to leave nothing to play, and warns if --to is past the end.
void check_region(const PlayOptions& options, const preflight::PreparedScene& prepared) {
  if (options.from > prepared.seconds()) {
    throw InputError(
        fmt::format("--from {} is after the end at {:.3f} s", options.from, prepared.seconds()));
  }
  if (!options.to) return;
  const Frame to = prepared.frame_at(*options.to);
  if (to <= prepared.frame_at(options.from)) {
    throw InputError(
        fmt::format("--to {} leaves nothing to play; give a time after {} s, where playing starts",
                    *options.to, options.from));
  }
  if (to > prepared.frames) {
    print_message(fmt::format("{}: warning: the scene ends at {:.3f} s, before --to {}\n",
                              files::shown(options.scene), prepared.seconds(), *options.to));
  }
}

Exit play(const PlayOptions& options) {
  inputs::SoundLibrary library;
  auto prepared = load_scene(options.scene, options.overrides, library);
  if (!prepared || !accepts_selection(prepared->scene, options.renderer.selection))
    return Exit::bad_input;
  check_region(options, *prepared);
  // Throws if the file of --record would overwrite one of the scene's inputs.
  Clashes clashes;
  clashes.add_inputs(prepared->scene);
  clashes.add_outputs({options.input.file});
  output::warm_up_for_live(*prepared, options.renderer.execution);
  defer_interruptions();
  PlaySession(options, std::move(*prepared), library).run();
  return Exit::success;
}

}  // namespace

Command::Run declare_play(Arguments& arguments) {
  const auto options = std::make_shared<PlayOptions>();
  options->renderer.block = 256;
  // Each seek, loop and edit makes a new renderer, which must not design these again.
  options->renderer.execution.sinc_filters = std::make_shared<dsp::SincBank>();
  arguments.required("SCENE", options->scene, "The scene's JSON file");
  arguments.text("--device", "NAME", options->device, "An output's number, name or part of a name");
  arguments.flag("--watch", options->watch,
                 "Reload when the scene or one of its files changes, and wait for that at the end");
  arguments.flag("--loop", options->loop, "Start again at the end");
  arguments.number("--from", "SECONDS", options->from, 0, scene::kMaxSeconds, "Where to start");
  arguments.number("--to", "SECONDS", options->to, 0, scene::kMaxSeconds,
                   "Where to end; --loop then goes back to --from");
  declare_selection(arguments, options->renderer.selection);
  arguments.number("--latency", "MS", options->latency_ms, 1, 10000,
                   "How far to render ahead (default: 50)");
  arguments.text("--record", "FILE", options->input.file, "Also record the input, to a .wav file");
  arguments.text("--input-device", "NAME", options->input.device,
                 "The input, for --record and capture sounds");
  arguments.flag("--force", options->input.force, "Replace a recording that exists");
  declare_overrides(arguments, options->overrides);
  declare_sound_system(arguments, options->input.verbose);
  arguments.flag("--json", options->json, "Print the underruns and load as a line of JSON");
  arguments.flag("-q,--quiet", options->quiet, "Print errors and warnings only");
  declare_execution(arguments, options->renderer);
  return [options] { return play(*options); };
}

}  // namespace earshot::cli
