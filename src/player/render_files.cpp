#include "player/render_files.h"

namespace earshot::player {

Rendered render_files(const Program& program, const Destinations& destinations,
                      const PerformanceOptions& options, const Progress& progress) {
  const auto format = audiofile::format_for(destinations.audio, program.scene.output.encoding,
                                            program.rate(), program.channels());
  audiofile::Writer writer(destinations.audio, format, program.frames);
  double samples_done = 0;
  Audience audience{[&](std::span<const float> block) {
    writer.write(block);
    samples_done += static_cast<double>(block.size());
    progress(samples_done / static_cast<double>(program.frames * program.channels()));
  }};
  std::optional<files::OutputFile> trace;
  if (!destinations.trace.empty()) {
    trace.emplace(destinations.trace).write(trace_header());
    audience.trace = [&](const TraceRow& row) { trace->write(trace_line(row, program.scene)); };
  }
  std::vector<std::string> shortcomings = perform(program.scene, program.frames, options, audience);
  if (trace) trace->flush();
  writer.commit();
  if (trace) trace->commit();
  return {format, writer.levels(), std::move(shortcomings)};
}

}  // namespace earshot::player
