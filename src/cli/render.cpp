#include <fmt/core.h>

#include <unistd.h>

#include "audiofile/writer.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/interruption.h"
#include "cli/scene_options.h"
#include "files/reading.h"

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

struct Rendered {
  audiofile::FileFormat format;
  audiofile::Levels levels;
  double speed;  ///< times real time
};

Rendered write_files(const player::Program& program, const RenderOptions& options) {
  const auto format = audiofile::format_for(options.output, program.scene.output.encoding,
                                            program.rate(), program.channels());
  defer_interruptions();
  audiofile::Writer writer(options.output, format, program.frames);
  ProgressBar progress(files::shown(options.output), !options.quiet);
  double samples_done = 0;
  player::Audience audience{[&](std::span<const float> block) {
    throw_if_interrupted();
    writer.write(block);
    samples_done += static_cast<double>(block.size());
    progress.show(samples_done / static_cast<double>(program.frames * program.channels()));
  }};
  std::optional<files::OutputFile> trace;
  if (!options.trace.empty()) {
    trace.emplace(options.trace).write(player::trace_header());
    audience.trace = [&](const player::TraceRow& row) {
      trace->write(player::trace_line(row, program.scene));
    };
  }
  player::perform(program.scene, program.frames, options.performance, audience);
  throw_if_interrupted();
  if (trace) trace->flush();
  writer.commit();
  if (trace) trace->commit();
  return {format, writer.levels(), program.seconds() / progress.elapsed()};
}

void report(const player::Program& program, const Rendered& rendered,
            const RenderOptions& options) {
  const std::string name = options.output == "-" ? "standard output" : files::shown(options.output);
  const auto layout = text::name_in(scene::kLayouts, program.scene.output.device.layout);
  const auto encoding = text::name_in(audiofile::kEncodings, rendered.format.encoding);
  const auto& [peak, clipped] = rendered.levels;
  if (clipped > 0) {
    print_message(
        fmt::format("{}: warning: {} clipped, with a peak of {}; lower the listener's gain, or use "
                    "--format f32\n",
                    name, text::count_of(clipped, "sample"), dbfs(peak)));
  }
  if (!options.quiet) {
    print_message(fmt::format("{}: {:.3f} s, {}, {} Hz, {}, peak {}, {:.1f}x real time\n", name,
                              program.seconds(), layout, program.rate(), encoding, dbfs(peak),
                              rendered.speed));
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
  scene::SoundLibrary library;
  const auto program = load_program(options.scene, options.overrides, library);
  if (!program) return Exit::bad_input;
  std::vector<std::filesystem::path> outputs{options.output};
  if (!options.trace.empty()) outputs.emplace_back(options.trace);
  if (options.json) outputs.emplace_back("-");
  refuse_clashes(outputs, program->scene);
  report(*program, write_files(*program, options), options);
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
  arguments.number("--trace-rate", "HZ", options->performance.trace_rate, 0.001, 1e6,
                   "Instants a second in the trace (default: 100)");
  arguments.flag("--json", options->json, "Print the result as a line of JSON");
  arguments.flag("-q,--quiet", options->quiet, "Print errors and warnings only");
  declare_execution(arguments, options->performance);
  return [options] { return render(*options); };
}

}  // namespace earshot::cli
