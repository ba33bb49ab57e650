#include "cli/scene_options.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <thread>

#include "cli/console.h"
#include "files/reading.h"
#include "output/option_values.h"
#include "scene/limits.h"
#include "simd/target.h"

namespace earshot::cli {

void declare_changes(Arguments& arguments, scene::Overrides& overrides) {
  arguments.each("--set", "PATH=VALUE",
                 "Replace one value of the scene, as in sources.car.gain=0.5",
                 [&overrides](const std::string& given) {
                   overrides.changes.push_back(output::parse_change(given));
                 });
}

void declare_overrides(Arguments& arguments, scene::Overrides& overrides) {
  arguments.number("--rate", "HZ", overrides.rate, scene::kMinRate, scene::kMaxRate,
                   "Sample rate of the output");
  arguments.choice("--layout", overrides.layout, scene::kLayouts, "Channels");
  arguments.choice("--format", overrides.encoding, audiofile::kEncodings, "Samples");
  arguments.number("--duration", "SECONDS", overrides.duration, 0, scene::kMaxSeconds,
                   "Length of the output");
  arguments.choice("--resampler", overrides.resampler, scene::kResamplers, "Interpolation");
  arguments.text("--hrtf", "FILE", overrides.hrtf, "A SOFA file for binaural (default: MIT KEMAR)");
  declare_changes(arguments, overrides);
}

void declare_execution(Arguments& arguments, output::RendererOptions& options) {
  options.execution.threads = static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
  arguments.number("--threads", "N", options.execution.threads, 1, output::kMaxThreads,
                   "Threads (default: all cores); never changes the output");
  arguments.number("--block", "FRAMES", options.block, 1, 1 << 24,
                   "Frames rendered at a time; never changes the output");
  arguments.option("--simd", "NAME",
                   "Instruction set: " + output::simd_names() + "; never changes the output",
                   [&options](const std::string& given) {
                     options.execution.target = output::parse_simd(given);
                     // Reading scenes and designing filters do not see `options`, and use the
                     // process's default instruction set.
                     simd::set_default_target(options.execution.target);
                   });
}

void declare_trace_rate(Arguments& arguments, output::RendererOptions& options) {
  arguments.number("--trace-rate", "HZ", options.trace_rate, output::kMinTraceRate,
                   output::kMaxTraceRate, "Instants a second in the trace (default: 100)");
}

void declare_openal(Arguments& arguments, output::RendererOptions& options) {
  arguments.option("--openal", "LIBRARY", "Play on another OpenAL library, such as libopenal.so.1",
                   [&options](const std::string& name) {
                     options.openal = std::make_shared<foreign::OpenAlLibrary>(name);
                   });
}

void declare_tolerance(Arguments& arguments, scene::Tolerance& tolerance) {
  arguments.number("--levels", "DB", tolerance.levels_db, 0, 1000,
                   "Allow any waveform whose level in each 20 ms is within this");
  arguments.option(
      "--tolerance-db", "DB", "Allow a peak error up to this level in dBFS, such as -90",
      [&tolerance](const std::string& given) {
        tolerance.peak_db = -std::abs(text::number_in_range(given, -1000, 1000, false));
      });
}

std::optional<preflight::PreparedScene> load_scene(const std::filesystem::path& file,
                                                   const scene::Overrides& overrides,
                                                   inputs::SoundLibrary& library) {
  scene::Diagnostics diagnostics(files::shown(file));
  auto prepared =
      preflight::prepare(scene::read_scene(file, overrides, library, diagnostics), diagnostics);
  print_message(diagnostics.text());
  return prepared;
}

}  // namespace earshot::cli
