#include <fmt/core.h>

#include <unistd.h>

#include "cli/batch.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/interruption.h"
#include "cli/scene_options.h"
#include "files/reading.h"
#include "player/render_files.h"

namespace earshot::cli {
namespace {

struct RenderOptions {
  std::string scene;
  std::string output;
  std::string trace;
  scene::Overrides overrides;
  player::PerformanceOptions performance;
  bool json = false;
  bool quiet = false;
};

void report(const player::Program& program, const player::Rendered& rendered, double speed,
            const RenderOptions& options) {
  const std::string name = options.output == "-" ? "standard output" : files::shown(options.output);
  const auto layout = text::name_in(scene::kLayouts, program.scene.output.device.layout);
  const auto encoding = text::name_in(audiofile::kEncodings, rendered.format.encoding);
  const auto& [peak, clipped] = rendered.levels;
  for (const std::string& lack : rendered.shortcomings)
    print_message(fmt::format("{}: warning: {}\n", name, lack));
  if (clipped > 0) {
    print_message(
        fmt::format("{}: warning: {} clipped, with a peak of {}; lower the listener's gain, or use "
                    "--format f32\n",
                    name, text::count_of(clipped, "sample"), dbfs(peak)));
  }
  if (!options.quiet) {
    print_message(fmt::format("{}: {:.3f} s, {}, {} Hz, {}, peak {}, {:.1f}x real time\n", name,
                              program.seconds(), layout, program.rate(), encoding, dbfs(peak),
                              speed));
  }
  if (!options.json) return;
  print_result(fmt::format(
      R"({{"scene": {}, "output": {}, "frames": {}, "duration": {}, "rate": {}, "layout": "{}", )"
      R"("channels": {}, "format": "{}", "peak": {}, "clipped": {}}})"
      "\n",
      text::json_string(options.scene), text::json_string(options.output), program.frames,
      program.seconds(), program.rate(), layout, program.channels(), encoding, peak, clipped));
}

Exit render(RenderOptions options) {
  if (options.output.empty())
    options.output = std::filesystem::path(options.scene).stem().string() + ".wav";
  if (options.output == "-" && isatty(STDOUT_FILENO) != 0) {
    throw InputError("standard output is a terminal; pipe it to a program, or name a file with -o");
  }
  if (options.performance.openal && !options.trace.empty()) {
    throw InputError(
        "another OpenAL library cannot tell its gains, so --trace does not go with --openal");
  }
  scene::SoundLibrary library;
  const auto program = load_program(options.scene, options.overrides, library);
  if (!program) return Exit::bad_input;
  Clashes clashes;
  clashes.add_inputs(program->scene);
  clashes.add_outputs({options.output, options.trace, options.json ? "-" : ""});
  defer_interruptions();
  BatchProgress progress(1, files::shown(options.output), !options.quiet);
  const player::Rendered rendered = player::render_files(*program, {options.output, options.trace},
                                                         options.performance, progress.of_job(0));
  report(*program, rendered, program->seconds() / progress.elapsed(), options);
  return Exit::success;
}

}  // namespace

Command::Run declare_render(Arguments& arguments) {
  const auto options = std::make_shared<RenderOptions>();
  arguments.required("SCENE", options->scene, "The scene's JSON file");
  arguments.text("-o,--output", "FILE", options->output,
                 "A .wav, .rf64 or .flac file, or - for standard output (default: the scene's name "
                 "with .wav)");
  declare_overrides(arguments, options->overrides);
  arguments.text("--trace", "FILE", options->trace,
                 "Also write what is heard of each source, as CSV");
  declare_trace_rate(arguments, options->performance);
  arguments.flag("--json", options->json, "Print the result as a line of JSON");
  arguments.flag("-q,--quiet", options->quiet, "Print errors and warnings only");
  declare_openal(arguments, options->performance);
  declare_execution(arguments, options->performance);
  return [options] { return render(*options); };
}

}  // namespace earshot::cli
