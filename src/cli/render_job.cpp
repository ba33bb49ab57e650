#include "cli/render_job.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "files/digest.h"
#include "files/reading.h"
#include "math/portable.h"
#include "output/labels.h"
#include "output/stems.h"
#include "platform/paths.h"
#include "text/json_writer.h"
#include "text/levels.h"

namespace earshot::cli {
namespace {

/// Opens a job's line of JSON, with the members that every such line has.
text::JsonWriter begin_job_json(const RenderJob& job, std::string_view status) {
  text::JsonWriter json(text::JsonWriter::Style::spaced);
  json.begin_object().member("scene", platform::path_text(job.scene));
  json.member("output", platform::path_text(job.destinations.audio)).member("status", status);
  return json;
}

/// Warns of samples that were clipped, or of a loudness that takes the true peak past full scale.
void warn_of_overload(const std::string& name, const output::Rendered& rendered,
                      const output::PostProcessing& processing) {
  const bool has_ceiling = processing.loudness.true_peak_db.has_value();
  if (rendered.levels.clipped > 0) {
    const char* fix = processing.peak_db ? "a lower level for --normalize" : "--normalize -1";
    if (rendered.loudness) fix = has_ceiling ? "a lower level for --true-peak" : "--true-peak -1";
    print_message(fmt::format("{}: warning: {}; use {}, or --format f32\n", name,
                              output::describe_clipping(rendered), fix));
  } else if (rendered.loudness && rendered.loudness->true_peak_db > 0 && !has_ceiling) {
    print_message(
        fmt::format("{}: warning: the true peak is {:+.2f} dBTP, so playing the file may clip; use "
                    "--true-peak -1\n",
                    name, rendered.loudness->true_peak_db));
  }
}

/// The end of the summary's account of levels, such as " after +3.1 dB, -23.0 LUFS, -4.2 dBTP".
std::string describe_gain(const output::Rendered& rendered) {
  std::string words;
  if (rendered.gain != 1)
    words = fmt::format(" after {:+.1f} dB", portable::gain_to_decibels(rendered.gain));
  if (rendered.loudness && rendered.loudness->lufs)
    words += fmt::format(", {:.1f} LUFS", *rendered.loudness->lufs);
  if (rendered.loudness && rendered.levels.peak > 0)
    words += fmt::format(", {:.1f} dBTP", rendered.loudness->true_peak_db);
  return words;
}

}  // namespace

std::vector<std::filesystem::path> outputs_of(const RenderJob& job, const scene::Scene& scene,
                                              const scene::Selection& selection) {
  std::vector<std::filesystem::path> outputs{job.destinations.audio, job.destinations.trace,
                                             job.destinations.dcase};
  if (job.destinations.stems.empty()) return outputs;
  for (const scene::Group& group :
       output::groups_with_stems(scene, job.destinations.grouping, selection))
    outputs.push_back(job.destinations.stems / output::stem_file_name(group.name));
  return outputs;
}

std::string unrendered_json(const RenderJob& job, std::string_view status, std::string_view error) {
  text::JsonWriter json = begin_job_json(job, status);
  if (!error.empty()) json.member("error", error);
  return json.end().end_line().text();
}

void render_job(const RenderJob& job, const preflight::PreparedScene& prepared,
                const RenderSettings& settings, const output::Progress& progress) {
  const Stopwatch stopwatch;
  const output::Rendered rendered = output::render_files(
      prepared, job.destinations, settings.renderer, progress, settings.post_processing);
  const double speed = prepared.seconds() / stopwatch.seconds();
  const std::filesystem::path& output = job.destinations.audio;
  const std::string name = output == "-" ? "standard output" : files::shown(output);
  const auto layout = scene::name_of(prepared.scene.output.device.layout);
  const auto encoding = text::name_in(audiofile::kEncodings, rendered.format.encoding);
  const auto& [peak, clipped] = rendered.levels;
  for (const std::string& warning : rendered.warnings)
    print_message(fmt::format("{}: warning: {}\n", name, warning));
  warn_of_overload(name, rendered, settings.post_processing);
  if (!settings.quiet) {
    print_message(fmt::format("{}: {:.3f} s, {}, {} Hz, {}, peak {}{}, {:.1f}x real time\n", name,
                              prepared.seconds(), layout, prepared.rate(), encoding,
                              text::dbfs(peak), describe_gain(rendered), speed));
  }
  if (!settings.json) return;
  text::JsonWriter json = begin_job_json(job, "rendered");
  json.member("frames", prepared.frames).member("duration", prepared.seconds());
  json.member("rate", prepared.rate()).member("layout", layout);
  json.member("channels", prepared.channels()).member("format", encoding);
  json.member("peak", peak).member("clipped", clipped).member("gain", rendered.gain);
  if (const auto& loudness = rendered.loudness) {
    json.key("lufs").fixed(loudness->lufs.value_or(NAN), 2);
    json.key("true_peak").fixed(loudness->true_peak_db, 2);
  }
  json.key("sha256");
  files::OutputFile::is_stream(output) ? json.null() : json.value(files::file_sha256(output));
  if (output::has_labels(prepared.scene)) output::write_labels(prepared.scene, json.key("labels"));
  print_result(json.end().end_line().view());
}

}  // namespace earshot::cli
