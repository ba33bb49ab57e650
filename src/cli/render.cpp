// `earshot render`: its options, and the rendering of a single scene. With --out-dir,
// render_batch.cpp takes over.

#include "cli/clashes.h"
#include "cli/commands.h"
#include "cli/interruption.h"
#include "cli/render_job.h"
#include "cli/scene_options.h"
#include "files/reading.h"
#include "platform/standard_streams.h"

namespace earshot::cli {
namespace {

constexpr auto kExtensions =
    std::to_array<text::Named<const char*>>({{"wav", "wav"}, {"rf64", "rf64"}, {"flac", "flac"}});

struct RenderOptions {
  std::vector<std::string> scenes;
  std::string output;
  std::string trace;
  std::string stems;
  std::string dcase;
  std::string folder;
  bool dither = false;
  std::uint64_t seed = 0;
  RenderSettings settings;
  BatchOptions batch;
};

Exit render_one(const RenderOptions& options) {
  const BatchOptions& batch = options.batch;
  RenderJob job{
      options.scenes.front(),
      {options.output, options.trace, options.stems, options.dcase, options.settings.grouping}};
  std::error_code ignored;
  const bool asks_for_batch =
      options.scenes.size() > 1 || std::filesystem::is_directory(job.scene, ignored) ||
      batch.shards > 1 || batch.skip_existing || batch.traces || batch.dcases;
  if (asks_for_batch) {
    throw InputError(
        "several scenes, a folder, --shard, --skip-existing, --traces and --dcases make a batch; "
        "give it --out-dir");
  }
  if (options.output.empty())
    job.destinations.audio = job.scene.stem().string() + '.' + batch.extension;
  if (options.output == "-" && platform::is_terminal(platform::StandardStream::output)) {
    throw InputError("standard output is a terminal; pipe it to a program, or name a file with -o");
  }
  inputs::SoundLibrary library;
  const auto prepared = load_scene(job.scene, options.settings.overrides, library);
  const scene::Selection& selection = options.settings.renderer.selection;
  if (!prepared || !accepts_selection(prepared->scene, selection)) return Exit::bad_input;
  // Clashes throws if an output would overwrite an input or another output.
  Clashes clashes;
  clashes.add_inputs(prepared->scene);
  clashes.add_outputs(outputs_of(job, prepared->scene, selection));
  if (options.settings.json) clashes.add_outputs({"-"});
  defer_interruptions();
  BatchProgress progress(1, files::shown(job.destinations.audio), !options.settings.quiet);
  render_job(job, *prepared, options.settings, progress.of_job(0));
  return Exit::success;
}

Exit render(RenderOptions options) {
  if (options.settings.renderer.openal && (!options.trace.empty() || options.batch.traces)) {
    throw InputError(
        "another OpenAL library cannot tell its gains, so a trace does not go with --openal");
  }
  if (options.settings.renderer.openal &&
      options.settings.renderer.components != propagation::Components{})
    throw InputError(
        "another OpenAL library renders only the whole, so --only does not go with --openal");
  options.settings.post_processing.check();
  if (options.settings.grouping != scene::Grouping::source && options.stems.empty() &&
      options.trace.empty() && !options.batch.traces)
    print_message("earshot: warning: --by groups stems and a trace; add --stems or --trace\n");
  options.settings.renderer.execution.cancellation = &interruption();
  if (options.dither) options.settings.post_processing.dither_seed = options.seed;
  if (options.folder.empty()) return render_one(options);
  if (!options.output.empty() || !options.trace.empty() || !options.dcase.empty()) {
    throw InputError(
        "-o, --trace and --dcase name one file, so they do not go with --out-dir; use --ext, "
        "--traces and --dcases");
  }
  options.batch.folder = options.folder;
  options.batch.stems = options.stems;
  return render_batch(options.scenes, options.batch, options.settings);
}

void parse_shard(const std::string& given, BatchOptions& batch) {
  const std::size_t slash = given.find('/');
  if (slash == std::string::npos) throw InputError("expected K/N, such as 1/4");
  batch.shards =
      static_cast<int>(text::number_in_range(given.substr(slash + 1), 1, 1e6, /*whole=*/true));
  batch.shard = static_cast<int>(
      text::number_in_range(given.substr(0, slash), 1, batch.shards, /*whole=*/true));
}

}  // namespace

Command::Run declare_render(Arguments& arguments) {
  const auto options = std::make_shared<RenderOptions>();
  RenderSettings& settings = options->settings;
  BatchOptions& batch = options->batch;
  arguments.list("SCENE", options->scenes, /*required=*/true,
                 "A scene's JSON file; with --out-dir, any scenes and folders");
  arguments.text("-o,--output", "FILE", options->output,
                 "A .wav, .rf64 or .flac file, or - for standard output (default: the scene's name "
                 "with .wav)");
  declare_overrides(arguments, settings.overrides);
  declare_levels(arguments, settings.post_processing);
  arguments.flag("--dither", options->dither, "Add triangular dither to integer formats");
  arguments.number("--seed", "N", options->seed, 0, 1e15, "The dither's seed (default: 0)");
  declare_components(arguments, settings.renderer);
  declare_selection(arguments, settings.renderer.selection);
  arguments.text("--stems", "DIR", options->stems,
                 "Also write each source, bus or sound alone, to DIR/NAME.wav");
  arguments.choice("--by", settings.grouping, scene::kGroupings,
                   "How stems, and the trace's names, are grouped (default: source)");
  arguments.text("--trace", "FILE", options->trace,
                 "Also write what is heard of each source, as CSV");
  declare_trace_rate(arguments, settings.renderer);
  arguments.text("--dcase", "FILE", options->dcase,
                 "Also write labels for sound event localisation, as CSV");
  arguments.text("--out-dir", "DIR", options->folder, "Render a batch into this folder");
  arguments.choice("--ext", batch.extension, kExtensions,
                   "The container of outputs that -o does not name");
  arguments.flag("--traces", batch.traces, "In a batch, also write NAME.trace.csv");
  arguments.flag("--dcases", batch.dcases, "In a batch, also write NAME.dcase.csv");
  arguments.option("--shard", "K/N", "In a batch, take share K of N, from 1",
                   [&batch](const std::string& given) { parse_shard(given, batch); });
  arguments.flag("--skip-existing", batch.skip_existing,
                 "In a batch, pass over scenes that have all the outputs asked for");
  arguments.flag("--json", settings.json, "Print a line of JSON for each scene");
  arguments.flag("-q,--quiet", settings.quiet, "Print errors and warnings only");
  declare_openal(arguments, settings.renderer);
  declare_execution(arguments, settings.renderer);
  return [options] { return render(*options); };
}

}  // namespace earshot::cli
