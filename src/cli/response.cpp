// `earshot response`: finds the impulse response from each source's place to the listener, prints
// its acoustic figures, and writes it to a file.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>

#include "audiofile/writer.h"
#include "cli/clashes.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/interruption.h"
#include "cli/scene_options.h"
#include "files/reading.h"
#include "output/stems.h"
#include "platform/standard_streams.h"
#include "response/description.h"
#include "scene/limits.h"
#include "scene/part.h"
#include "text/levels.h"

namespace earshot::cli {
namespace {

struct ResponseCommand {
  std::string scene;
  std::string output;
  std::vector<std::string> sources;
  double at = 0;
  std::optional<int> channel;
  scene::Overrides overrides;
  output::RendererOptions renderer;
  bool json = false;
};

/// The indices of the named sources, or else those of all sources.
std::vector<int> responding_sources(const scene::Scene& scene,
                                    const std::vector<std::string>& names) {
  if (scene.sources.empty()) throw InputError("the scene has no source");
  for (const std::string& name : names) {
    if (std::ranges::count(scene.sources, name, &scene::Source::name) > 0) continue;
    throw InputError(fmt::format("there is no source {}; {}", text::backticked(name),
                                 text::suggest(name, text::names_in(scene.sources))));
  }
  std::vector<int> indices;
  for (int index = 0; index < std::ssize(scene.sources); ++index) {
    if (names.empty() || std::ranges::count(names, scene.sources[index].name) > 0)
      indices.push_back(index);
  }
  return indices;
}

/// Whether -o names a folder. It does for several sources, or if it ends in a slash.
bool writes_folder(const ResponseCommand& command, const std::vector<int>& sources) {
  return !command.output.empty() &&
         (sources.size() > 1 || !std::filesystem::path(command.output).has_filename());
}

/// The file for each of `sources`; the paths are empty if no file is wanted.
std::vector<std::filesystem::path> response_files(const ResponseCommand& command,
                                                  const scene::Scene& scene,
                                                  const std::vector<int>& sources) {
  const std::filesystem::path output = command.output;
  if (output == "-" && platform::is_terminal(platform::StandardStream::output))
    throw InputError("standard output is a terminal; pipe it, or give -o a file");
  std::vector<std::filesystem::path> paths(sources.size(), output);
  if (writes_folder(command, sources)) {
    const std::string extension = text::lowercase(output.extension().string());
    if (files::OutputFile::is_stream(output) || extension == ".wav" || extension == ".flac") {
      throw InputError(
          fmt::format("there are {} sources, so -o must be a folder; or choose one with --source",
                      sources.size()));
    }
    for (std::size_t i = 0; i < sources.size(); ++i)
      paths[i] /= output::stem_file_name(scene.sources[sources[i]].name);
  }
  Clashes clashes;
  clashes.add_inputs(scene);
  clashes.add_outputs(paths);
  if (command.json) clashes.add_outputs({"-"});
  return paths;
}

/// Whether an integer format rounds samples to 0 that hold over -60 dB of the energy.
bool loses_decay(std::span<const float> samples, audiofile::Encoding encoding) {
  if (encoding == audiofile::Encoding::f32) return false;
  const double half_step = std::ldexp(1.0, -audiofile::bits_of(encoding));
  double all = 0;
  double lost = 0;
  for (const double sample : samples) {
    all += sample * sample;
    if (std::abs(sample) < half_step) lost += sample * sample;
  }
  return lost > 1e-6 * all;
}

/// The response is cut, or padded with silence, to `frames`.
void write_response(response::ImpulseResponse made, Frame frames, const scene::Output& output,
                    const std::filesystem::path& path, files::OutputGroup& outputs) {
  const audiofile::FileFormat format = output.file_format(path);
  made.interleaved.resize(frames * made.channels);
  audiofile::Writer writer(path, format, frames);
  writer.write(made.interleaved);
  writer.join(outputs);
  if (loses_decay(made.interleaved, format.encoding)) {
    print_message(fmt::format(
        "{}: warning: {} bits round the end of the decay to silence; write floats to a WAV file\n",
        files::shown(path), audiofile::bits_of(format.encoding)));
  }
  if (writer.levels().clipped == 0) return;
  print_message(
      fmt::format("{}: warning: {} clipped, with a peak of {}; write floats to a WAV file\n",
                  files::shown(path), text::count_of(writer.levels().clipped, "sample"),
                  text::dbfs(writer.levels().peak)));
}

Exit run_response(ResponseCommand command) {
  inputs::SoundLibrary library;
  command.overrides.sounds_are_optional = true;
  // --duration is the length of the files, and not of the scene.
  const std::optional<double> duration = std::exchange(command.overrides.duration, std::nullopt);
  if (duration > scene::kMaxResponseSeconds) {
    throw InputError(
        fmt::format("--duration: a response lasts for at most {} s", scene::kMaxResponseSeconds));
  }
  const auto prepared = load_scene(command.scene, command.overrides, library);
  if (!prepared) return Exit::bad_input;
  const scene::Scene& scene = prepared->scene;
  command.channel = response::channel_to_measure(scene.output.device, command.channel);
  const std::vector<int> sources = responding_sources(scene, command.sources);
  const std::vector<std::filesystem::path> paths = response_files(command, scene, sources);
  const Frame frame = prepared->frame_at(command.at);
  command.renderer.execution.cancellation = &interruption();
  defer_interruptions();

  files::OutputGroup outputs;
  if (writes_folder(command, sources)) outputs.make_folder(command.output);
  const scene::PartMaker parts(scene);
  std::string results;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    scene::Diagnostics diagnostics(files::shown(command.scene));
    const response::ImpulseResponse made =
        response::response_at({parts.part(std::array{sources[i]}), prepared->frames}, frame,
                              command.renderer.execution, command.renderer.components, diagnostics);
    print_message(diagnostics.text());
    const Frame frames = duration ? prepared->frame_at(*duration) : made.frames();
    if (!paths[i].empty()) write_response(made, frames, scene.output, paths[i], outputs);
    const response::Description description{scene.sources[sources[i]].name,
                                            prepared->seconds(frame), made,
                                            response::measure(made, command.channel)};
    results += command.json ? description.json() + '\n' : description.text();
  }
  outputs.commit([] { interruption().throw_if_requested(); });
  (command.output == "-" ? print_message : print_result)(results);
  return Exit::success;
}

}  // namespace

Command::Run declare_response(Arguments& arguments) {
  const auto command = std::make_shared<ResponseCommand>();
  arguments.required("SCENE", command->scene, "The scene's JSON file");
  arguments.text("-o,--output", "FILE", command->output,
                 "Write the response here; a folder for several sources, or if it ends in /");
  arguments.number("--at", "SECONDS", command->at, 0, scene::kMaxSeconds,
                   "The time whose places and gains count (default: 0)");
  arguments.each("--source", "NAME", "Only this source; may be given again (default: each one)",
                 [command](const std::string& name) { command->sources.push_back(name); });
  arguments.number("--channel", "N", command->channel, 0, 1 << 16,
                   "Print the figures of this channel, counted from 0");
  declare_components(arguments, command->renderer);
  declare_overrides(arguments, command->overrides);
  arguments.flag("--json", command->json, "Print a line of JSON for each source");
  declare_execution(arguments, command->renderer);
  return [command] { return run_response(*command); };
}

}  // namespace earshot::cli
