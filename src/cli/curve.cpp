#include <algorithm>

#include "cli/commands.h"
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
  report::Curves curves{
      .rolloff = {1, 10, 1}, .from = 0, .to = 0, .points = 21, .in_decibels = false};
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

Exit curve(CurveOptions options) {
  report::Curves& curves = options.curves;
  if (curves.models.empty()) {
    for (const auto& entry : std::span(scene::kModels).subspan(1))
      curves.models.push_back(entry.value);
  }
  curves.to =
      options.to.value_or(2 * std::max({curves.rolloff.max_distance,
                                        curves.rolloff.reference_distance, curves.from, 0.5}));
  if (curves.to <= curves.from) throw InputError("--to must be above --from");
  files::write_file(options.output, writer_for(options)(curves));
  return Exit::success;
}

}  // namespace

Command::Run declare_curve(Arguments& arguments) {
  const auto options = std::make_shared<CurveOptions>();
  report::Curves& curves = options->curves;
  arguments.repeated("--model", "NAME", "Models to compare (default: all but none)",
                     [&curves](const std::string& name) {
                       const auto* entry = text::find_named(scene::kModels, name);
                       if (entry == nullptr)
                         Arguments::fail_unknown(name, text::names_in(scene::kModels));
                       if (std::ranges::count(curves.models, entry->value) == 0)
                         curves.models.push_back(entry->value);
                     });
  arguments.number("--reference", "DISTANCE", curves.rolloff.reference_distance, 0, al::kAny,
                   "reference_distance (default: 1)");
  arguments.number("--max", "DISTANCE", curves.rolloff.max_distance, 0, al::kAny,
                   "max_distance (default: 10)");
  arguments.number("--rolloff", "FACTOR", curves.rolloff.factor, 0, al::kAny,
                   "rolloff_factor (default: 1)");
  arguments.number("--from", "DISTANCE", curves.from, 0, al::kAny,
                   "The first distance (default: 0)");
  arguments.number("--to", "DISTANCE", options->to, al::kAboveZero, al::kAny,
                   "The last distance (default: twice --max)");
  arguments.number("--points", "N", curves.points, 2, 1e6,
                   "Rows of the table or CSV (default: 21)");
  arguments.flag("--db", curves.in_decibels, "Give gains in decibels");
  arguments.text("-o,--output", "FILE", options->output,
                 "A .csv, .svg or .txt file (default: standard output)");
  arguments.choice("--format", options->format, kFormats, "In place of the file's extension");
  return [options] { return curve(*options); };
}

}  // namespace earshot::cli
