#include "cli/render_job.h"

#include <fmt/format.h>

#include "files/digest.h"
#include "files/reading.h"
#include "math/portable.h"
#include "output/stems.h"

namespace earshot::cli {
namespace {

std::string json_head(const RenderJob& job, std::string_view status) {
  return fmt::format(R"({{"scene": {}, "output": {}, "status": "{}")",
                     text::json_string(job.scene.string()),
                     text::json_string(job.destinations.audio.string()), status);
}

/// Empty if no source has any.
std::string labels_json(const scene::Scene& scene) {
  std::vector<std::string> sources;
  for (const scene::Source& source : scene.sources) {
    std::vector<std::string> labels;
    labels.reserve(source.labels.size());
    for (const auto& [name, value, is_number] : source.labels)
      labels.push_back(text::json_string(name) + ": " +
                       (is_number ? value : text::json_string(value)));
    if (!labels.empty())
      sources.push_back(
          fmt::format("{}: {{{}}}", text::json_string(source.name), fmt::join(labels, ", ")));
  }
  return sources.empty() ? "" : fmt::format(R"(, "labels": {{{}}})", fmt::join(sources, ", "));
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
  return fmt::format("{}{}}}\n", json_head(job, status),
                     error.empty() ? "" : R"(, "error": )" + text::json_string(error));
}

void render_job(const RenderJob& job, const preflight::PreparedScene& program,
                const RenderSettings& settings, const output::Progress& progress) {
  const Stopwatch stopwatch;
  const output::Rendered rendered = output::render_files(
      program, job.destinations, settings.performance, progress, settings.finish);
  const double speed = program.seconds() / stopwatch.seconds();
  const std::filesystem::path& output = job.destinations.audio;
  const std::string name = output == "-" ? "standard output" : files::shown(output);
  const auto layout = scene::name_of(program.scene.output.device.layout);
  const auto encoding = text::name_in(audiofile::kEncodings, rendered.format.encoding);
  const auto& [peak, clipped] = rendered.levels;
  for (const std::string& warning : rendered.warnings)
    print_message(fmt::format("{}: warning: {}\n", name, warning));
  if (clipped > 0) {
    print_message(
        fmt::format("{}: warning: {} clipped, with a peak of {}; use {}, or --format f32\n", name,
                    text::count_of(clipped, "sample"), dbfs(peak),
                    settings.finish.peak_db ? "a lower level for --normalize" : "--normalize -1"));
  }
  if (!settings.quiet) {
    const std::string gain =
        rendered.gain == 1
            ? ""
            : fmt::format(" after {:+.1f} dB", portable::gain_to_decibels(rendered.gain));
    print_message(fmt::format("{}: {:.3f} s, {}, {} Hz, {}, peak {}{}, {:.1f}x real time\n", name,
                              program.seconds(), layout, program.rate(), encoding, dbfs(peak), gain,
                              speed));
  }
  if (!settings.json) return;
  const std::string hash =
      files::OutputFile::is_stream(output) ? "null" : text::json_string(files::file_sha256(output));
  print_result(fmt::format(
      R"({}, "frames": {}, "duration": {}, "rate": {}, "layout": "{}", "channels": {}, "format": "{}", )"
      R"("peak": {}, "clipped": {}, "gain": {}, "sha256": {}{}}})"
      "\n",
      json_head(job, "rendered"), program.frames, program.seconds(), program.rate(), layout,
      program.channels(), encoding, peak, clipped, rendered.gain, hash,
      labels_json(program.scene)));
}

}  // namespace earshot::cli
