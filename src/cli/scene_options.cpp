#include "cli/scene_options.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <thread>

#include "cli/console.h"
#include "files/reading.h"
#include "scene/limits.h"
#include "simd/target.h"

namespace earshot::cli {

void declare_changes(Arguments& arguments, scene::Overrides& overrides) {
  arguments.each("--set", "PATH=VALUE",
                 "Replace one value of the scene, as in sources.car.gain=0.5",
                 [&overrides](const std::string& given) {
                   const std::size_t sign = given.find('=', 1);
                   if (sign == std::string::npos)
                     throw InputError("expected PATH=VALUE, such as world.distance_model=linear");
                   overrides.changes.push_back({given.substr(0, sign), given.substr(sign + 1)});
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
  arguments.number("--threads", "N", options.execution.threads, 1, 1024,
                   "Threads (default: all cores); never changes the output");
  arguments.number("--block", "FRAMES", options.block, 1, 1 << 24,
                   "Frames rendered at a time; never changes the output");
  std::vector<std::string> targets{"auto"};
  for (const simd::Target target : simd::supported_targets())
    targets.push_back(simd::name_of(target));
  const std::string help = fmt::format("Instruction set: {}; never changes the output",
                                       Arguments::joined({targets.begin(), targets.end()}));
  arguments.option("--simd", "NAME", help, [&options, targets](const std::string& given) {
    const auto target = simd::find_target(text::lowercase(given));
    if (!target) {
      throw InputError(fmt::format("{} is not among this CPU's: {}", text::backticked(given),
                                   Arguments::joined({targets.begin(), targets.end()})));
    }
    options.execution.target = *target;
    simd::set_default_target(*target);  // for reading scenes and designing filters
  });
}

void declare_trace_rate(Arguments& arguments, output::RendererOptions& options) {
  arguments.number("--trace-rate", "HZ", options.trace_rate, 0.001, 1e6,
                   "Instants a second in the trace (default: 100)");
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
