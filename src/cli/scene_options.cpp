#include "cli/scene_options.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <thread>

#include "cli/console.h"
#include "files/output_file.h"
#include "files/reading.h"
#include "scene/limits.h"

namespace earshot::cli {

void declare_overrides(Arguments& arguments, scene::Overrides& overrides) {
  arguments.number("--rate", "HZ", overrides.rate, scene::kMinRate, scene::kMaxRate,
                   "Sample rate of the output");
  arguments.choice("--layout", overrides.layout, scene::kLayouts, "Channels");
  arguments.choice("--format", overrides.encoding, audiofile::kEncodings, "Samples");
  arguments.number("--duration", "SECONDS", overrides.duration, 0, scene::kMaxSeconds,
                   "Length of the output");
  arguments.choice("--resampler", overrides.resampler, scene::kResamplers, "Interpolation");
}

void declare_execution(Arguments& arguments, player::PerformanceOptions& options) {
  options.execution.threads = static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
  arguments.number("--threads", "N", options.execution.threads, 1, 1024,
                   "Threads (default: all cores); never changes the output");
  arguments.number("--block", "FRAMES", options.block, 1, 1 << 24,
                   "Frames rendered at a time; never changes the output");
  std::vector<std::string> targets = dsp::simd_targets();
  targets.insert(targets.begin(), "auto");
  const std::string help = fmt::format("Instruction set: {}; never changes the output",
                                       Arguments::joined({targets.begin(), targets.end()}));
  arguments.option("--simd", "NAME", help, [&options, targets](const std::string& given) {
    options.execution.simd = text::lowercase(given);
    if (dsp::kernels_for(options.execution.simd)) return;
    throw InputError(fmt::format("{} is not among this CPU's: {}", text::backticked(given),
                                 Arguments::joined({targets.begin(), targets.end()})));
  });
}

std::optional<player::Program> load_program(const std::filesystem::path& file,
                                            const scene::Overrides& overrides,
                                            scene::SoundLibrary& library) {
  scene::Diagnostics diagnostics(files::shown(file));
  auto program =
      player::prepare(scene::read_scene(file, overrides, library, diagnostics), diagnostics);
  print_message(diagnostics.text());
  return program;
}

void refuse_clashes(const std::vector<std::filesystem::path>& outputs, const scene::Scene& scene) {
  std::set<std::filesystem::path> inputs{files::identity_of(scene.file)};
  for (const scene::Input& input : scene.inputs) inputs.insert(files::identity_of(input.path));
  std::set<std::filesystem::path> taken;
  for (const std::filesystem::path& output : outputs) {
    if (output != "-" && files::OutputFile::is_stream(output)) continue;
    const std::filesystem::path identity = files::identity_of(output);
    if (inputs.contains(identity)) {
      throw InputError(
          fmt::format("{} is an input of the scene, so it cannot be an output; choose another name",
                      files::shown(output)));
    }
    if (!taken.insert(identity).second) {
      throw InputError(fmt::format("two results would go to {}; send one elsewhere",
                                   output == "-" ? "standard output" : files::shown(output)));
    }
  }
}

}  // namespace earshot::cli
