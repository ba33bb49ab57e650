#include "cli/scene_options.h"

#include <fmt/format.h>

#include <algorithm>
#include <thread>

#include "cli/console.h"
#include "files/reading.h"
#include "output/text_options.h"
#include "simd/target.h"

namespace earshot::cli {
namespace {

template <class Target>
void declare(Arguments& arguments, const output::TextOption<Target>& option, Target& target) {
  const auto add = option.accumulates ? &Arguments::each : &Arguments::option;
  (arguments.*add)("--" + std::string(option.name), std::string(option.placeholder), option.help,
                   [&option, &target](const std::string& given) { option.set(target, given); });
}

const output::TextOption<output::RendererOptions>& renderer_option(std::string_view name) {
  return *text::find_named(output::renderer_options(), name);
}

}  // namespace

void declare_changes(Arguments& arguments, scene::Overrides& overrides) {
  declare(arguments, *text::find_named(output::override_options(), "set"), overrides);
}

void declare_overrides(Arguments& arguments, scene::Overrides& overrides) {
  for (const auto& option : output::override_options()) declare(arguments, option, overrides);
}

void declare_execution(Arguments& arguments, output::RendererOptions& options) {
  options.execution.threads = static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
  declare(arguments, renderer_option("threads"), options);
  arguments.number("--block", "FRAMES", options.block, 1, 1 << 24,
                   "Frames rendered at a time; never changes the output");
  arguments.option("--simd", "NAME", renderer_option("simd").help,
                   [&options](const std::string& given) {
                     renderer_option("simd").set(options, given);
                     // Reading scenes and designing filters do not see `options`, and use the
                     // process's default instruction set.
                     simd::set_default_target(options.execution.target);
                   });
}

void declare_components(Arguments& arguments, output::RendererOptions& options) {
  declare(arguments, renderer_option("only"), options);
}

void declare_selection(Arguments& arguments, scene::Selection& selection) {
  for (const auto& option : output::selection_options()) declare(arguments, option, selection);
}

void declare_levels(Arguments& arguments, output::PostProcessing& processing) {
  for (const auto& option : output::level_options()) declare(arguments, option, processing);
}

void declare_trace_rate(Arguments& arguments, output::RendererOptions& options) {
  declare(arguments, renderer_option("trace-rate"), options);
}

void declare_openal(Arguments& arguments, output::RendererOptions& options) {
  arguments.option("--openal", "LIBRARY", "Play on another OpenAL library, such as libopenal.so.1",
                   [&options](const std::string& name) {
                     options.openal = std::make_shared<foreign::OpenAlLibrary>(name);
                   });
}

void declare_tolerance(Arguments& arguments, scene::Tolerance& tolerance) {
  for (const auto& option : output::tolerance_options()) declare(arguments, option, tolerance);
}

std::optional<preflight::PreparedScene> load_scene(const std::filesystem::path& file,
                                                   const scene::Overrides& overrides,
                                                   inputs::SoundLibrary& library,
                                                   bool with_advice) {
  scene::Diagnostics diagnostics(files::shown(file));
  if (with_advice) diagnostics.ask_for_advice();
  auto prepared =
      preflight::prepare(scene::read_scene(file, overrides, library, diagnostics), diagnostics);
  print_message(diagnostics.text());
  return prepared;
}

bool accepts_selection(const scene::Scene& scene, const scene::Selection& selection) {
  scene::Diagnostics diagnostics(files::shown(scene.file));
  const bool is_valid = scene::check_selection(scene, selection, diagnostics);
  print_message(diagnostics.text());
  return is_valid;
}

}  // namespace earshot::cli
