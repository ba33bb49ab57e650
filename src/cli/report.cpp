// `earshot report`: renders a scene, and writes an HTML page that plays and draws it.

#include <fmt/format.h>

#include "cli/batch.h"
#include "cli/clashes.h"
#include "cli/commands.h"
#include "cli/interruption.h"
#include "cli/scene_options.h"
#include "files/reading.h"
#include "report/scene_page.h"

namespace earshot::cli {
namespace {

struct ReportOptions {
  std::string scene;
  std::string output;
  scene::Overrides overrides;
  scene::Selection selection;
  output::RendererOptions renderer;
  bool quiet = false;
};

Exit write_report(ReportOptions options) {
  if (options.output.empty())
    options.output = std::filesystem::path(options.scene).stem().string() + ".html";
  inputs::SoundLibrary library;
  auto prepared = load_scene(options.scene, options.overrides, library);
  if (!prepared || !accepts_selection(prepared->scene, options.selection)) return Exit::bad_input;
  // Refuse to write the page over one of the scene's own input files.
  Clashes clashes;
  clashes.add_inputs(prepared->scene);
  clashes.add_outputs({options.output});
  if (std::optional<scene::Scene> part = scene::selected_part(prepared->scene, options.selection))
    prepared->scene = std::move(*part);
  options.renderer.execution.cancellation = &interruption();
  defer_interruptions();
  files::OutputFile file(options.output);
  BatchProgress progress(1, files::shown(options.output), !options.quiet);
  const report::ScenePage page =
      report::scene_page(std::move(*prepared), options.renderer, progress.of_job(0));
  interruption().throw_if_requested();
  file.write(page.html);
  file.commit();
  for (const std::string& warning : page.warnings)
    print_message(fmt::format("{}: warning: {}\n", files::shown(options.output), warning));
  if (!options.quiet) print_message(fmt::format("wrote {}\n", files::shown(options.output)));
  return Exit::success;
}

}  // namespace

Command::Run declare_report(Arguments& arguments) {
  const auto options = std::make_shared<ReportOptions>();
  arguments.required("SCENE", options->scene, "The scene's JSON file");
  arguments.text("-o,--output", "FILE", options->output,
                 "The page (default: the scene's name with .html)");
  declare_overrides(arguments, options->overrides);
  declare_selection(arguments, options->selection);
  arguments.flag("-q,--quiet", options->quiet, "Print errors and warnings only");
  declare_execution(arguments, options->renderer);
  return [options] { return write_report(*options); };
}

}  // namespace earshot::cli
