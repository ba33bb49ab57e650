// `earshot fit`: prints the OpenAL settings that come closest to each source's curve of gain over
// distance, or to a curve in a CSV file.

#include "fitting/fit.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "al/tokens.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/scene_options.h"
#include "cli/source_curves.h"
#include "files/reading.h"
#include "inputs/input.h"
#include "math/portable.h"
#include "scene/limits.h"
#include "scene/names.h"
#include "text/escape.h"
#include "tracks/csv_cells.h"
#include "tracks/curve_keys.h"

namespace earshot::cli {
namespace {

struct FitArguments {
  std::string file;
  std::vector<std::string> sources;
  scene::Overrides overrides;
  std::optional<acoustics::DistanceModel> model;
  std::optional<double> from;
  std::optional<double> to;
  double floor_db = -60;
  bool json = false;
};

/// A curve to be fitted.
struct FitTarget {
  std::string name;
  fitting::Curve curve;
  fitting::Range range;           ///< unless --from or --to changes it
  bool has_max_distance = false;  ///< whether the scene sets that key, so the fit must replace it
  bool has_fixed_gain = true;
};

/// A number as a C literal of type float.
std::string float_literal(double value) {
  if (value == al::kAny) return "FLT_MAX";
  const std::string digits = fmt::format("{}", value);
  return digits + (digits.find_first_of(".e") == std::string::npos ? ".0f" : "f");
}

/// The settings as JSON members with no braces, so that they can be pasted among other keys.
std::string scene_keys_of(const FitTarget& target, const fitting::Settings& settings) {
  const auto& [reference, max, factor] = settings.rolloff;
  text::JsonWriter json(text::JsonWriter::Style::spaced);
  json.begin_object().member("distance_model", text::name_in(scene::kModels, settings.model));
  json.member("reference_distance", reference);
  if (max < al::kAny || target.has_max_distance) json.member("max_distance", max);
  json.member("rolloff_factor", factor).member("gain", settings.gain);
  return json.text().substr(1);
}

std::string calls_of(const FitTarget& target, const fitting::Settings& settings) {
  const auto call = [](std::string_view token, double value) {
    return fmt::format("    alSourcef(source, {}, {});\n", token, float_literal(value));
  };
  const double max_gain = target.curve.limits.ceiling;
  return fmt::format("    alDistanceModel({});\n",
                     al::find_model(al::token_of(settings.model, /*delayed=*/false))->token_name) +
         call("AL_REFERENCE_DISTANCE", settings.rolloff.reference_distance) +
         call("AL_MAX_DISTANCE", settings.rolloff.max_distance) +
         call("AL_ROLLOFF_FACTOR", settings.rolloff.factor) + call("AL_GAIN", settings.gain) +
         (max_gain != 1 ? call("AL_MAX_GAIN", max_gain) : "");
}

/// What the user should know before relying on a fit.
std::vector<std::string> cautions_of(const FitArguments& arguments, const FitTarget& target,
                                     const fitting::Fit& fit) {
  std::vector<std::string> cautions;
  if (fit.worst_db > 1 && arguments.model) {
    cautions.push_back(
        fmt::format("no settings of `{}` come within 1 dB; leave out --model to try every model",
                    text::name_in(scene::kModels, *arguments.model)));
  } else if (fit.worst_db > 1) {
    cautions.emplace_back(
        "no OpenAL model comes within 1 dB; fit only the part that matters with --from, --to or "
        "--floor, or have the game set AL_GAIN from the curve");
  }
  if (fit.settings.needs_linear_cap()) {
    cautions.emplace_back(
        "OpenAL Soft's `linear` goes on falling beyond max_distance; its `linear_clamped` stops "
        "there, as this fit does");
  }
  if (!target.has_fixed_gain) {
    cautions.emplace_back(
        "the source's gain is 0 or changes over time, so the fit took it as 1; multiply it by the "
        "fit's gain");
  }
  return cautions;
}

std::string describe_fit(const FitTarget& target, const fitting::Fit& fit) {
  const fitting::Curve fitted = fit.settings.curve(target.curve.limits);
  const bool is_louder = fitting::difference_db(target.curve, fitted, fit.worst_at) > 0;
  const std::string verdict =
      fit.worst_db < 0.005 ? "matches to 0.01 dB"
                           : fmt::format("is at worst {:.2f} dB too {}, at distance {:g}",
                                         fit.worst_db, is_louder ? "loud" : "quiet", fit.worst_at);
  return fmt::format(
      "{}: {} {}\n"
      "  compared from distance {:g} to {:g}, between {:.4g} and {:.4g} dB\n"
      "  in a scene:\n    {}\n"
      "  in OpenAL:\n{}",
      text::printable(target.name), text::name_in(scene::kModels, fit.settings.model), verdict,
      target.range.from, target.range.to, portable::gain_to_decibels(target.curve.limits.floor),
      portable::gain_to_decibels(target.curve.limits.ceiling), scene_keys_of(target, fit.settings),
      calls_of(target, fit.settings));
}

/// Applies --from and --to. Throws InputError if that leaves nothing to compare.
void settle_range(const FitArguments& arguments, FitTarget& target) {
  target.range = {arguments.from.value_or(target.range.from),
                  arguments.to.value_or(target.range.to)};
  if (target.range.to <= target.range.from) {
    throw InputError(
        fmt::format("{}: there are no distances from {:g} to {:g}; --to must be above --from",
                    text::printable(target.name), target.range.from, target.range.to));
  }
  const std::vector<fitting::Point> points = fitting::sample(target.curve, target.range);
  if (std::ranges::max(points, {}, &fitting::Point::gain).gain > target.curve.limits.floor) return;
  throw InputError(fmt::format(
      "{}: from {:g} to {:g} the gain is never above the floor of {:g} dB, so there is nothing to "
      "fit; lower --floor or --from, or choose other sources with --source",
      text::printable(target.name), target.range.from, target.range.to, arguments.floor_db));
}

/// The first settings to try, which are the source's own. If they fit, they are the answer that the
/// user expects, digit for digit. A source that uses another vendor's engine gives that engine's
/// values under OpenAL's names, if OpenAL has a matching model.
fitting::Settings own_settings_of(const fitting::Curve& curve) {
  const auto& [model, rolloff, own_curve] = curve.attenuation;
  if (own_curve == nullptr) return {model, rolloff, curve.gain};
  const auto* openal_model =
      own_curve->engine ? text::find_named(scene::kModels, own_curve->engine->model->openal)
                        : nullptr;
  if (openal_model == nullptr ||
      !(openal_model->value.clamped || own_curve->engine->engine->plays_through_openal))
    return {.model = {}, .gain = curve.gain};
  return {openal_model->value,
          {own_curve->engine->reference_distance(),
           own_curve->engine->max_distance().value_or(al::kAny),
           own_curve->engine->value_as("rolloff_factor").value_or(1)},
          curve.gain};
}

void print_fits(const FitArguments& arguments, std::vector<FitTarget> targets) {
  for (FitTarget& target : targets) settle_range(arguments, target);
  std::vector<acoustics::DistanceModel> models;
  for (const FitTarget& target : targets) {
    const fitting::Fit fit = fitting::fit_curve(target.curve, target.range,
                                                {arguments.model, own_settings_of(target.curve)});
    if (arguments.json) {
      text::JsonWriter json(text::JsonWriter::Style::spaced);
      fitting::write_json(target.name, fit, json);
      print_result(json.end_line().view());
    } else {
      print_result((models.empty() ? "" : "\n") + describe_fit(target, fit));
    }
    for (const std::string& caution : cautions_of(arguments, target, fit)) {
      if (arguments.json) {
        print_message(fmt::format("{}: warning: {}\n", text::printable(target.name), caution));
      } else {
        print_result(fmt::format("  {}\n", caution));
      }
    }
    models.push_back(fit.settings.model);
  }
  if (!arguments.json && std::ranges::count(models, models.front()) != std::ssize(models)) {
    print_result(
        "\nalDistanceModel sets one model for all sources. Choose one with --model, or give each "
        "source its own with AL_EXT_source_distance_model.\n");
  }
}

/// The CSV reader's message may advise a JSON key, such as `"columns": ...`, but a bare CSV file
/// has no place for one. This adds to such a message where in a scene the key goes.
std::string with_place_for_keys(const std::string& message) {
  if (message.find("\": ") == std::string::npos) return message;
  return message + R"(. Such keys go in a source's "distance_curve": {"csv": ...}; fit that scene)";
}

/// The first number at the start of a row that may have a comma between thousands, such as 1,000.
std::optional<std::string_view> find_thousands(std::string_view csv) {
  while (!csv.empty()) {
    std::string_view row = csv.substr(0, csv.find('\n'));
    csv.remove_prefix(std::min(row.size() + 1, csv.size()));
    if (row.starts_with('"')) row.remove_prefix(1);
    const std::size_t end = row.find_first_of("\",\t", row.find(',') + 1);
    if (end != std::string_view::npos && tracks::may_have_thousands(row.substr(0, end)))
      return row.substr(0, end);
  }
  return std::nullopt;
}

/// The CSV reader's error, with advice. The reader takes a comma between thousands for a decimal
/// comma or for the end of a cell, so its error then names only a symptom.
std::string with_advice(const std::string& error, std::string_view csv) {
  const std::optional<std::string_view> number = find_thousands(csv);
  if (!number) return with_place_for_keys(error);
  return fmt::format("{}. If the comma in {} separates thousands, remove all such commas", error,
                     text::backticked(*number));
}

void fit_csv(const FitArguments& arguments, double floor) {
  if (!arguments.sources.empty() || !arguments.overrides.changes.empty())
    throw InputError("--source and --set need a scene");
  const inputs::Input file(arguments.file);
  const std::string csv = file.read_text(scene::kMaxCsvBytes);
  tracks::CsvKeys parsed;
  try {
    parsed = tracks::parse_csv_keys(csv, tracks::kCurveShape);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file.shown(), with_advice(error.what(), csv)));
  }
  const fitting::Range range{parsed.keys.front().time, parsed.keys.back().time};
  if (range.from == range.to && !arguments.from && !arguments.to) {
    throw InputError(fmt::format(
        "{} has only the distance {:g}, and a curve needs two or more; add a row for each distance",
        file.shown(), range.from));
  }
  if (std::ranges::any_of(parsed.keys, [](const auto& key) { return key.value.x > 1; })) {
    parsed.warnings.emplace_back(
        "gains above 1 count as 1, which is OpenAL's default max_gain; to fit them, make the file "
        "the `distance_curve` of a source with a higher `max_gain`");
  }
  for (const std::string& warning : parsed.warnings)
    print_message(fmt::format("{}: warning: {}\n", file.shown(), with_place_for_keys(warning)));
  const al::Setting drawn = tracks::curve_through(parsed.keys, tracks::KeyInterpolation::linear);
  print_fits(arguments, {{file.name().stem().string(),
                          {{.model = {}, .curve = drawn.curve()}, 1, {floor, 1}},
                          range}});
}

Exit fit(const FitArguments& arguments) {
  const double floor = portable::decibels_to_gain(arguments.floor_db);
  const std::string extension =
      text::lowercase(std::filesystem::path(arguments.file).extension().string());
  if (extension == ".csv" || extension == ".tsv" || extension == ".txt") {
    fit_csv(arguments, floor);
    return Exit::success;
  }
  inputs::SoundLibrary library;
  const auto scene = read_for_curves(arguments.file, arguments.overrides, library);
  if (!scene) return Exit::bad_input;
  if (scene->calls) {
    throw InputError(fmt::format(
        "{} is a take, whose settings may change as it plays, so it has no one curve to fit. Copy "
        "a source's distance settings into a scene, and fit that scene",
        files::shown(scene->file)));
  }
  std::vector<FitTarget> targets;
  for (const scene::Source* source : choose_sources(*scene, arguments.sources)) {
    const fitting::Curve curve = curve_of(*scene, *source, floor);
    // The range ends where the curve does, or else at 100 reference distances. If that is a
    // distance of 0, the range ends at a distance of 100.
    const double end = last_corner(curve.attenuation, /*references=*/100);
    targets.push_back({source->name,
                       curve,
                       {0, end > 0 ? end : 100},
                       source->settings.find(al::Attribute::max_distance) != nullptr,
                       fixed_gain_of(*source).has_value()});
  }
  if (targets.empty()) throw InputError("the scene has no sources, so there is no curve to fit");
  print_fits(arguments, std::move(targets));
  return Exit::success;
}

}  // namespace

Command::Run declare_fit(Arguments& arguments) {
  const auto given = std::make_shared<FitArguments>();
  arguments.required("FILE", given->file, "A scene, or a .csv file of distances and gains");
  arguments.each("--source", "NAME", "One of the scene's sources (default: all)",
                 [&sources = given->sources](const std::string& name) { sources.push_back(name); });
  declare_changes(arguments, given->overrides);
  arguments.choice("--model", given->model, scene::kModels, "Try only this model");
  arguments.number("--from", "DISTANCE", given->from, 0, al::kAny,
                   "The first distance (default: 0, or a CSV's first)");
  arguments.number("--to", "DISTANCE", given->to, al::kAboveZero, al::kAny,
                   "The last distance (default: where the curve ends, or 100 reference distances)");
  arguments.number("--floor", "DB", given->floor_db, -200, 0,
                   "Levels below this count as equal (default: -60)");
  arguments.flag("--json", given->json, "Print one line of JSON for each curve");
  return [given] { return fit(*given); };
}

}  // namespace earshot::cli
