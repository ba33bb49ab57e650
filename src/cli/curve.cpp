// `earshot curve`: tabulates or plots gain over distance, either for OpenAL's distance models or
// for the sources of a scene.

#include <fmt/format.h>

#include <algorithm>

#include "cli/clashes.h"
#include "cli/commands.h"
#include "cli/scene_options.h"
#include "cli/source_curves.h"
#include "files/output_file.h"
#include "report/curves.h"
#include "scene/scene.h"

namespace earshot::cli {
namespace {

using Writer = std::string (*)(const report::Curves&);

constexpr auto kFormats = std::to_array<text::Named<Writer>>({
    {"table", report::curves_table},
    {"csv", report::curves_csv},
    {"svg", report::curves_svg},
});

struct CurveOptions {
  report::Curves curves{.from = 0, .to = 0, .points = 21, .in_decibels = false};
  std::vector<acoustics::DistanceModel> models;
  std::optional<double> reference;
  std::optional<double> max;
  std::optional<double> rolloff;
  std::string scene;
  scene::Overrides overrides;
  std::vector<std::string> sources;
  std::optional<double> to;
  std::optional<Writer> format;
  std::string output = "-";
};

Writer writer_for(const CurveOptions& options) {
  if (options.format) return *options.format;
  const std::string extension =
      text::lowercase(std::filesystem::path(options.output).extension().string());
  if (extension.empty() || extension == ".txt") return report::curves_table;
  if (const auto* format = text::find_named(kFormats, extension.substr(1))) return format->value;
  throw InputError("the output's name must end in .csv, .svg or .txt; or give --format");
}

/// Adds a curve for each model. Returns the furthest distance at which a curve has a corner. A
/// corner is where the formula changes, as at `max_distance`. The default for --to follows from the
/// result.
double add_models(const CurveOptions& options, report::Curves& curves) {
  if (!options.sources.empty() || !options.overrides.changes.empty())
    throw InputError("--source and --set need a scene");
  const acoustics::Rolloff rolloff{options.reference.value_or(1), options.max.value_or(10),
                                   options.rolloff.value_or(1)};
  curves.title = fmt::format("reference {:g}, max {:g}, rolloff {:g}", rolloff.reference_distance,
                             rolloff.max_distance, rolloff.factor);
  std::vector<acoustics::DistanceModel> models = options.models;
  // The default is every model but the first, `none`.
  for (std::size_t i = 1; options.models.empty() && i < scene::kModels.size(); ++i)
    models.push_back(scene::kModels[i].value);
  // An unclamped model can reach an infinite gain, and there is no source whose `max_gain` would
  // limit it. So gains are limited to the range from -60 to +60 dB.
  constexpr fitting::Limits kLimits{.ceiling = 1000};
  for (const auto model : models) {
    curves.curves.push_back(
        {std::string(text::name_in(scene::kModels, model)), {{model, rolloff}, 1, kLimits}});
  }
  return std::max(rolloff.max_distance, rolloff.reference_distance);
}

/// Adds a curve for each chosen source of the scene. Returns the furthest distance at which a curve
/// has a corner.
double add_sources(const CurveOptions& options, const scene::Scene& scene, report::Curves& curves) {
  constexpr std::size_t kMostSources = 16;
  if (!options.models.empty() || options.reference || options.max || options.rolloff)
    throw InputError("a scene has its own models and distances; change those with --set");
  const std::vector<const scene::Source*> sources = choose_sources(scene, options.sources);
  if (options.sources.empty() && scene.sources.size() > kMostSources)
    throw InputError(
        fmt::format("the scene has more than {} sources; choose some with --source", kMostSources));
  curves.title = scene.file.filename().string();
  curves.are_models = false;
  double furthest = 0;
  for (const scene::Source* source : sources) {
    curves.curves.push_back({source->name, curve_of(scene, *source, fitting::Limits{}.floor)});
    furthest = std::max(furthest, last_corner(scene.attenuation_of(*source), /*references=*/10));
  }
  return furthest;
}

Exit curve(CurveOptions options) {
  report::Curves& curves = options.curves;
  inputs::SoundLibrary library;
  std::optional<scene::Scene> scene;
  if (!options.scene.empty()) {
    scene = read_for_curves(options.scene, options.overrides, library);
    if (!scene) return Exit::bad_input;
  }
  Clashes clashes;
  if (scene) clashes.add_inputs(*scene);
  clashes.add_outputs({options.output});
  const double furthest =
      scene ? add_sources(options, *scene, curves) : add_models(options, curves);
  curves.to = options.to.value_or(2 * std::max({furthest, curves.from, 0.5}));
  if (curves.to <= curves.from) throw InputError("--to must be above --from");
  if (curves.shows_difference && curves.curves.size() < 2)
    throw InputError("--difference needs two curves or more; name them with --source or --model");
  files::write_file(options.output, writer_for(options)(curves));
  return Exit::success;
}

}  // namespace

Command::Run declare_curve(Arguments& arguments) {
  const auto options = std::make_shared<CurveOptions>();
  report::Curves& curves = options->curves;
  arguments.text("SCENE", "", options->scene, "Take the sources of this scene, in place of models");
  arguments.each(
      "--source", "NAME", "One of those sources (default: all)",
      [&sources = options->sources](const std::string& name) { sources.push_back(name); });
  declare_changes(arguments, options->overrides);
  arguments.repeated("--model", "NAME", "Models to compare (default: every model except `none`)",
                     [&models = options->models](const std::string& name) {
                       const auto model = text::choose(scene::kModels, name);
                       if (std::ranges::count(models, model) == 0) models.push_back(model);
                     });
  arguments.number("--reference", "DISTANCE", options->reference, 0, al::kAny,
                   "reference_distance (default: 1)");
  arguments.number("--max", "DISTANCE", options->max, 0, al::kAny, "max_distance (default: 10)");
  arguments.number("--rolloff", "FACTOR", options->rolloff, 0, al::kAny,
                   "rolloff_factor (default: 1)");
  arguments.number("--from", "DISTANCE", curves.from, 0, al::kAny,
                   "The first distance (default: 0)");
  arguments.number("--to", "DISTANCE", options->to, al::kAboveZero, al::kAny,
                   "The last distance (default: twice --max)");
  arguments.number("--points", "N", curves.points, 2, 1e6,
                   "Rows of the table or CSV (default: 21)");
  arguments.flag("--db", curves.in_decibels, "Give gains in decibels");
  arguments.flag("--difference", curves.shows_difference,
                 "Show each other curve minus the first, in decibels, and where that is worst");
  arguments.text("-o,--output", "FILE", options->output,
                 "A .csv, .svg or .txt file (default: standard output)");
  arguments.choice("--format", options->format, kFormats, "In place of the file's extension");
  return [options] { return curve(*options); };
}

}  // namespace earshot::cli
