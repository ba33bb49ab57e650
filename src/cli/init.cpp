// `earshot init`: writes a small scene for a new user to start from. With --probe it writes the
// probe instead. The probe is a scene for another audio engine to play, so that `earshot measure`
// can check a recording of that engine.

#include <fmt/format.h>

#include <memory>

#include "audiofile/writer.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/interruption.h"
#include "cli/scene_options.h"
#include "files/output_file.h"
#include "files/reading.h"
#include "measuring/probe.h"

namespace earshot::cli {
namespace {

constexpr std::string_view kStarterScene = R"({
  "version": 2,
  "description": "A tone passes from left to right. +X is right, +Y is up, and -Z is ahead.",
  "output": {"rate": 48000, "layout": "stereo", "duration": 4},
  "world": {"distance_delay": true},
  "sounds": {
    "tone": {
      "description": "To play a file, replace the next line with \"file\": \"name.wav\", \"mono\": true",
      "signal": "sine", "frequency": 440, "amplitude": 0.5
    }
  },
  "listener": {"position": [0, 0, 0]},
  "sources": [
    {
      "name": "car",
      "sound": "tone",
      "looping": true,
      "reference_distance": 4,
      "position": {"keys": [[0, [-40, 0, -5]], [4, [40, 0, -5]]]}
    }
  ]
}
)";

struct InitOptions {
  std::string file = "scene.json";
  std::string folder = "probe";
  bool force = false;
  bool is_probe = false;
  scene::Overrides overrides;
};

Exit init_probe(const InitOptions& options) {
  if (files::OutputFile::is_stream(options.folder))
    throw InputError("the probe is three files, so --probe needs the name of a folder");
  const std::filesystem::path folder = options.folder;
  const std::filesystem::path scene = folder / measuring::kProbeScene;
  const std::filesystem::path sound = folder / measuring::kProbeSound;
  const std::filesystem::path track = folder / measuring::kProbeTrack;
  for (const std::filesystem::path& file : {scene, sound, track}) {
    if (!options.force && files::is_there(file)) throw files::exists_already(file);
  }
  scene::Diagnostics diagnostics(files::shown(scene));
  const auto probe = measuring::make_probe(folder, options.overrides.changes, diagnostics);
  print_message(diagnostics.text());
  if (!probe) return Exit::bad_input;

  defer_interruptions();
  files::OutputGroup outputs;
  outputs.make_folder(folder);
  const audiofile::FileFormat format =  // every engine reads 16-bit WAV
      audiofile::format_for(sound, audiofile::Encoding::s16, measuring::kProbeRate,
                            {1, earshot::sound::kFrontCenter});
  audiofile::Writer writer(sound, format, std::ssize(probe->sound));
  writer.write(probe->sound);
  writer.join(outputs);
  outputs.add(track, probe->track);
  outputs.add(scene, probe->scene);
  outputs.commit();
  print_message(fmt::format(
      "wrote {0}. In your engine, play {1} along the path in {2}, with the scene's settings. "
      "Record that, and run: earshot measure {0} RECORDING\n",
      files::shown(scene), files::shown(sound), files::shown(track)));
  return Exit::success;
}

Exit init(const InitOptions& options) {
  if (options.is_probe) return init_probe(options);
  if (!options.overrides.changes.empty()) throw InputError("--set goes only with --probe");
  const std::string name = files::shown(options.file);
  const bool is_stream = files::OutputFile::is_stream(options.file);
  if (!is_stream && !options.force && files::is_there(options.file))
    throw files::exists_already(options.file);
  files::write_file(options.file, kStarterScene);
  if (!is_stream)
    print_message(fmt::format("wrote {0}; render it with: earshot render {0}\n", name));
  return Exit::success;
}

}  // namespace

Command::Run declare_init(Arguments& arguments) {
  const auto options = std::make_shared<InitOptions>();
  arguments.option(
      "FILE", "",
      "Where to write the scene, or - for standard output (default: scene.json). With --probe, "
      "a folder (default: probe)",
      [options](const std::string& given) {
        if (given.empty()) throw InputError("the value is empty");
        options->file = options->folder = given;
      });
  arguments.flag(
      "--probe", options->is_probe,
      "Write a scene, a sound and a path for another engine to play; see `earshot measure`");
  declare_changes(arguments, options->overrides);
  arguments.flag("--force", options->force, "Replace a file that exists");
  return [options] { return init(*options); };
}

}  // namespace earshot::cli
