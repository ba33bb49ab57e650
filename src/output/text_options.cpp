#include "output/text_options.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>
#include <vector>

#include "errors/errors.h"
#include "scene/limits.h"
#include "scene/names.h"
#include "simd/target.h"
#include "text/escape.h"
#include "text/option_values.h"

namespace earshot::output {
namespace {

constexpr auto kComponentNames = std::to_array<text::Named<propagation::Components>>({
    {"direct", {.early = false, .late = false}},
    {"early", {.direct = false, .late = false}},
    {"late", {.direct = false, .early = false}},
});

template <class Table>
std::string help_with_choices(std::string_view help, const Table& table) {
  return fmt::format("{}: {}", help, fmt::join(text::names_in(table), ", "));
}

/// The instruction sets of this CPU, separated by commas.
std::string simd_names() {
  std::string names = "auto";
  for (const simd::Target target : simd::supported_targets()) names += ", " + simd::name_of(target);
  return names;
}

void set_rate(scene::Overrides& overrides, const std::string& value) {
  overrides.rate = static_cast<int>(
      text::number_in_range(value, scene::kMinRate, scene::kMaxRate, /*whole=*/true));
}

void set_layout(scene::Overrides& overrides, const std::string& value) {
  overrides.layout = text::choose(scene::kLayouts, value);
}

void set_format(scene::Overrides& overrides, const std::string& value) {
  overrides.encoding = text::choose(audiofile::kEncodings, value);
}

void set_duration(scene::Overrides& overrides, const std::string& value) {
  overrides.duration = text::number_in_range(value, 0, scene::kMaxSeconds, /*whole=*/false);
}

void set_resampler(scene::Overrides& overrides, const std::string& value) {
  overrides.resampler = text::choose(scene::kResamplers, value);
}

void set_hrtf(scene::Overrides& overrides, const std::string& value) {
  if (value.empty()) throw InputError("the value is empty");
  overrides.hrtf = value;
}

void add_change(scene::Overrides& overrides, const std::string& value) {
  // The search starts at 1, as the path must not be empty.
  const std::size_t sign = value.find('=', 1);
  if (sign == std::string::npos)
    throw InputError("expected PATH=VALUE, such as world.distance_model=linear");
  overrides.changes.push_back({value.substr(0, sign), value.substr(sign + 1)});
}

void set_threads(RendererOptions& options, const std::string& value) {
  constexpr int kMaxThreads = 1024;
  options.execution.threads =
      static_cast<int>(text::number_in_range(value, 1, kMaxThreads, /*whole=*/true));
}

void set_simd(RendererOptions& options, const std::string& value) {
  const auto target = simd::find_target(text::lowercase(value));
  if (!target)
    throw InputError(text::backticked(value) + " is not among this CPU's: " + simd_names());
  options.execution.target = *target;
}

void set_components(RendererOptions& options, const std::string& value) {
  options.components = text::choose(kComponentNames, value);
}

void set_trace_rate(RendererOptions& options, const std::string& value) {
  options.trace_rate = text::number_in_range(value, 0.001, 1e6, /*whole=*/false);
}

void add_solo(scene::Selection& selection, const std::string& value) {
  selection.solo.patterns.push_back(value);
}

void add_mute(scene::Selection& selection, const std::string& value) {
  selection.mute.patterns.push_back(value);
}

void set_peak(PostProcessing& processing, const std::string& value) {
  processing.peak_db = text::number_in_range(value, -200, 0, /*whole=*/false);
}

void set_loudness(PostProcessing& processing, const std::string& value) {
  processing.loudness.lufs = text::number_in_range(value, -70, 0, /*whole=*/false);
}

void set_true_peak(PostProcessing& processing, const std::string& value) {
  processing.loudness.true_peak_db = text::number_in_range(value, -200, 0, /*whole=*/false);
}

void set_levels(scene::Tolerance& tolerance, const std::string& value) {
  tolerance.levels_db = text::number_in_range(value, 0, 1000, /*whole=*/false);
}

void set_peak_error(scene::Tolerance& tolerance, const std::string& value) {
  tolerance.peak_db = -std::abs(text::number_in_range(value, -1000, 1000, /*whole=*/false));
}

}  // namespace

std::span<const TextOption<scene::Overrides>> override_options() {
  static const std::vector<TextOption<scene::Overrides>> options{
      {"rate", "HZ", "Sample rate of the output", set_rate},
      {"layout", "NAME", help_with_choices("Channels", scene::kLayouts), set_layout},
      {"format", "NAME", help_with_choices("Samples", audiofile::kEncodings), set_format},
      {"duration", "SECONDS", "Length of the output", set_duration},
      {"resampler", "NAME", help_with_choices("Interpolation", scene::kResamplers), set_resampler},
      {"hrtf", "FILE", "A SOFA file for binaural (default: MIT KEMAR)", set_hrtf},
      {"set", "PATH=VALUE", "Replace one value of the scene, as in sources.car.gain=0.5",
       add_change, /*accumulates=*/true},
  };
  return options;
}

std::span<const TextOption<RendererOptions>> renderer_options() {
  static const std::vector<TextOption<RendererOptions>> options{
      {"threads", "N", "Threads (default: all cores); never changes the output", set_threads},
      {"simd", "NAME", "Instruction set: " + simd_names() + "; never changes the output", set_simd},
      {"only", "NAME",
       help_with_choices("One component: the direct sound, image sources, or tails and effects",
                         kComponentNames),
       set_components},
      {"trace-rate", "HZ", "Instants a second in the trace (default: 100)", set_trace_rate},
  };
  return options;
}

std::span<const TextOption<scene::Selection>> selection_options() {
  static const std::vector<TextOption<scene::Selection>> options{
      {"solo", "NAME", "Hear only this source, bus or sound; * stands for any text", add_solo,
       /*accumulates=*/true},
      {"mute", "NAME", "Leave out this source, bus or sound; * stands for any text", add_mute,
       /*accumulates=*/true},
  };
  return options;
}

std::span<const TextOption<PostProcessing>> level_options() {
  static const std::vector<TextOption<PostProcessing>> options{
      {"normalize", "DBFS", "Bring the peak to this level, such as -1", set_peak},
      {"loudness", "LUFS", "Bring the loudness to this level, such as -23", set_loudness},
      {"true-peak", "DBTP", "Keep the true peak under this level, such as -1", set_true_peak},
  };
  return options;
}

std::span<const TextOption<scene::Tolerance>> tolerance_options() {
  static const std::vector<TextOption<scene::Tolerance>> options{
      {"levels", "DB", "Allow any waveform whose level in each 20 ms is within this", set_levels},
      {"tolerance-db", "DB", "Allow a peak error up to this level in dBFS, such as -90",
       set_peak_error},
  };
  return options;
}

}  // namespace earshot::output
