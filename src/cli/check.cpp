// `earshot check`: reads scenes and prints their errors and warnings, without rendering them.

#include <fmt/format.h>

#include <map>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/scene_options.h"
#include "cli/scene_search.h"
#include "files/reading.h"
#include "scene/read/scene_search.h"

namespace earshot::cli {
namespace {

struct CheckOptions {
  std::vector<std::string> scenes;
  scene::Overrides overrides;
  bool quiet = false;
};

/// If the scene's room has late reverberation, prints its reverberation time (T30): over all
/// frequencies, and then for each octave.
void print_decay(const scene::Scene& scene) {
  if (!scene.space.room || !scene.space.room->has_tail) return;
  const acoustics::Decay decay = *decay_of(*scene.space.room, scene.medium());
  std::string line = fmt::format("  room: T30 {:.2f} s;",
                                 decay.t30(acoustics::Band::up_to(scene.output.device.rate / 2.0)));
  for (int octave = 0; octave < kOctaves; ++octave) {
    line += fmt::format("{} {} Hz {:.2f}", octave == 0 ? "" : ",", octave_center(octave),
                        decay.t30(acoustics::Band::octave(octave)));
  }
  print_result(line + '\n');
}

/// Prints how many sources each bus has, and how many are on none.
void print_buses(const scene::Scene& scene) {
  if (scene.buses.empty()) return;
  std::map<std::string_view, int> counts;
  for (const scene::Source& source : scene.sources) ++counts[source.bus];
  std::string line = "  sources by bus:";
  for (const scene::Bus& bus : scene.buses)
    line += fmt::format(" {} {},", text::printable(bus.name), counts[bus.name]);
  print_result(fmt::format("{} no bus {}\n", line, counts[""]));
}

Exit check(const CheckOptions& options) {
  const files::Search search = find_scenes(options.scenes);
  print_gaps(search.errors, "error");
  for (const std::filesystem::path& folder : search.without_scenes)
    print_message(fmt::format("earshot: {}\n", scene::no_scenes_in(folder).what()));
  Exit status =
      search.errors.empty() && search.without_scenes.empty() ? Exit::success : Exit::bad_input;
  inputs::SoundLibrary library;
  for (const auto& [file, relative] : search.scenes) {
    const auto prepared = load_scene(file, options.overrides, library, /*with_advice=*/true);
    if (!prepared) {
      status = Exit::bad_input;
    } else if (!options.quiet) {
      print_result(fmt::format("{}: ok, {}, {:.3f} s\n", files::shown(file),
                               text::count_of(std::ssize(prepared->scene.sources), "source"),
                               prepared->seconds()));
      print_buses(prepared->scene);
      print_decay(prepared->scene);
    }
  }
  return status;
}

}  // namespace

Command::Run declare_check(Arguments& arguments) {
  const auto options = std::make_shared<CheckOptions>();
  arguments.list("SCENE", options->scenes, /*required=*/true,
                 "Scenes, and folders to search for them");
  declare_overrides(arguments, options->overrides);
  arguments.flag("-q,--quiet", options->quiet, "Print errors and warnings only");
  return [options] { return check(*options); };
}

}  // namespace earshot::cli
