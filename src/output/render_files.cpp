#include "output/render_files.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "errors/errors.h"
#include "math/portable.h"
#include "output/dcase.h"
#include "output/normalization.h"
#include "output/stems.h"
#include "output/trace_csv.h"
#include "text/levels.h"
#include "text/words.h"

namespace earshot::output {
namespace {

/// Writes the header, and returns the receiver that writes the rows.
player::TraceReceiver begin_trace(const scene::Scene& scene, scene::Grouping grouping,
                                  files::OutputFile& file) {
  TraceCsv csv(scene, grouping);
  if (file.is_terminal()) csv.escape_for_terminal();
  file.write(csv.header());
  return [&file, csv = std::move(csv)](const player::TraceRow& row) mutable {
    file.write(csv.line(row));
  };
}

/// Adds a warning if an output that bypasses the scene's limiter is above full scale. `peak` is
/// that of the written samples, after any gain.
void warn_if_over_limit(std::string_view output, double peak, std::vector<std::string>& warnings) {
  if (peak <= 1) return;
  warnings.push_back(fmt::format(
      "the limiter acts only on the whole mix, so {} has a peak of {:+.1f} dBFS; for files that "
      "sum to the mix, use --set output.limiter=false with --normalize or --true-peak",
      output, portable::gain_to_decibels(peak)));
}

}  // namespace

void PostProcessing::check() const {
  if (!peak_db || !loudness.is_given()) return;
  throw InputError(
      "--normalize sets the gain by itself, so it does not go with --loudness or --true-peak");
}

double PostProcessing::gain_for(const preflight::PreparedScene& prepared,
                                const RendererOptions& options, ProgressMeter& meter,
                                std::vector<std::string>& warnings) const {
  if (peak_db) return normalizing_gain(prepared, options, *peak_db, meter);
  return loudness.is_given() ? loudness_gain(prepared, options, loudness, meter, warnings) : gain;
}

Rendered render_files(const preflight::PreparedScene& prepared, const Destinations& destinations,
                      const RendererOptions& options, const Progress& progress,
                      const PostProcessing& processing) {
  const scene::Scene& scene = prepared.scene;
  const Cancellation& cancellation = *options.execution.cancellation;
  audiofile::FileFormat format = scene.output.file_format(destinations.audio);
  format.dither_seed = processing.dither_seed;
  std::optional<FileLoudnessMeter> loudness;
  if (processing.loudness.is_given()) loudness.emplace(scene.output.device, format.encoding);
  // One pass writes the mix. Finding a gain takes another, and so does writing the stems.
  const int passes =
      1 + (processing.peak_db || loudness ? 1 : 0) + (destinations.stems.empty() ? 0 : 1);
  ProgressMeter meter(progress,
                      static_cast<double>(prepared.frames * prepared.channels() * passes));

  // The outputs are opened before the mix is rendered, so that a bad path fails early.
  files::OutputGroup outputs;
  audiofile::Writer writer(destinations.audio, format, prepared.frames);
  std::optional<files::OutputFile> trace_file;
  player::TraceReceiver trace;
  if (!destinations.trace.empty())
    trace = begin_trace(scene, destinations.grouping, trace_file.emplace(destinations.trace));
  if (!destinations.dcase.empty()) {
    files::OutputFile labels(destinations.dcase);
    write_dcase(prepared, options.selection, cancellation,
                [&](std::string_view lines) { labels.write(lines); });
    outputs.add(std::move(labels));
  }
  outputs.make_folder(destinations.stems);

  std::vector<std::string> warnings;
  const double gain = processing.gain_for(prepared, options, meter, warnings);
  BlockScaler scaler(gain);
  const auto write_block = [&](std::span<const float> block) {
    const std::span<const float> scaled = scaler.scaled(block);
    writer.write(scaled);
    if (loudness) loudness->add(scaled);
    meter.add(static_cast<double>(block.size()));
  };
  auto [shortcomings, repaired_samples, missing_features] =
      render_blocks(prepared, options, write_block, trace);
  if (trace_file) outputs.add(std::move(*trace_file));
  writer.finish();
  audiofile::Levels stems{};
  if (!destinations.stems.empty())
    stems = write_stems(prepared, options,
                        {destinations.stems, format, gain, destinations.grouping}, outputs, meter);
  writer.join(outputs);
  outputs.commit([&] {
    meter.finish();
    cancellation.throw_if_requested();
  });

  const audiofile::Levels mix = writer.levels();
  warnings.insert(warnings.end(), shortcomings.begin(), shortcomings.end());
  if (repaired_samples > 0) warnings.push_back(describe_repairs(repaired_samples));
  if (scene.output.device.limiter) {
    if (options.components != propagation::Components{} || !options.selection.is_empty())
      warn_if_over_limit("this part", mix.peak, warnings);
    warn_if_over_limit("a stem", stems.peak, warnings);
  }
  return {format,
          {mix.peak, mix.clipped + stems.clipped},
          gain,
          std::move(warnings),
          repaired_samples,
          std::move(missing_features),
          stems,
          loudness ? std::optional(loudness->result()) : std::nullopt};
}

std::string describe_clipping(const Rendered& rendered) {
  const audiofile::Levels& stems = rendered.stem_levels;
  const double peak = std::max<double>(rendered.levels.peak, stems.peak);
  return fmt::format(
      "{} clipped{}, with a peak of {}", text::count_of(rendered.levels.clipped, "sample"),
      stems.clipped > 0 ? fmt::format(" ({} in stems)", stems.clipped) : "", text::dbfs(peak));
}

}  // namespace earshot::output
