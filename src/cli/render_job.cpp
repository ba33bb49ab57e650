#include "cli/render_job.h"

#include <fmt/format.h>

#include <algorithm>

#include "files/digest.h"
#include "files/reading.h"
#include "math/portable.h"
#include "output/labels.h"
#include "output/stems.h"
#include "text/json_writer.h"

namespace earshot::cli {
namespace {

/// Opens a job's line of JSON, with the members that every such line has.
text::JsonWriter begin_job_json(const RenderJob& job, std::string_view status) {
  text::JsonWriter json(text::JsonWriter::Style::spaced);
  json.begin_object().member("scene", job.scene.string());
  json.member("output", job.destinations.audio.string()).member("status", status);
  return json;
}

/// Adds the member `labels`, unless no source has a label.
void write_labels(const scene::Scene& scene, text::JsonWriter& json) {
  const auto has_labels = [](const scene::Source& source) { return !source.labels.empty(); };
  if (std::ranges::none_of(scene.sources, has_labels)) return;
  json.key("labels").begin_object();
  for (const scene::Source& source : scene.sources) {
    if (has_labels(source)) output::write_labels(source, json.key(source.name));
  }
  json.end();
}

}  // namespace

std::vector<std::filesystem::path> outputs_of(const RenderJob& job, const scene::Scene& scene) {
  std::vector<std::filesystem::path> outputs{job.destinations.audio, job.destinations.trace,
                                             job.destinations.dcase};
  if (job.destinations.stems.empty()) return outputs;
  for (const int source : output::sources_with_stems(scene)) {
    outputs.push_back(job.destinations.stems / output::stem_file_name(scene.sources[source].name));
  }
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
  if (clipped > 0) {
    print_message(fmt::format(
        "{}: warning: {}; use {}, or --format f32\n", name, output::describe_clipping(rendered),
        settings.post_processing.peak_db ? "a lower level for --normalize" : "--normalize -1"));
  }
  if (!settings.quiet) {
    const std::string gain =
        rendered.gain == 1
            ? ""
            : fmt::format(" after {:+.1f} dB", portable::gain_to_decibels(rendered.gain));
    print_message(fmt::format("{}: {:.3f} s, {}, {} Hz, {}, peak {}{}, {:.1f}x real time\n", name,
                              prepared.seconds(), layout, prepared.rate(), encoding, dbfs(peak),
                              gain, speed));
  }
  if (!settings.json) return;
  text::JsonWriter json = begin_job_json(job, "rendered");
  json.member("frames", prepared.frames).member("duration", prepared.seconds());
  json.member("rate", prepared.rate()).member("layout", layout);
  json.member("channels", prepared.channels()).member("format", encoding);
  json.member("peak", peak).member("clipped", clipped).member("gain", rendered.gain).key("sha256");
  files::OutputFile::is_stream(output) ? json.null() : json.value(files::file_sha256(output));
  write_labels(prepared.scene, json);
  print_result(json.end().end_line().view());
}

}  // namespace earshot::cli
