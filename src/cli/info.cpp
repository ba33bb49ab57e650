// `earshot info`: lists how each sound of a scene or a take is played, and what looks like a
// mistake.

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/scene_options.h"
#include "inventory/inventory.h"
#include "report/sound_table.h"

namespace earshot::cli {
namespace {

struct InfoOptions {
  std::string scene;
  scene::Overrides overrides;
  output::RendererOptions renderer;
  bool json = false;
};

Exit info(const InfoOptions& options) {
  inputs::SoundLibrary library;
  const auto prepared = load_scene(options.scene, options.overrides, library);
  if (!prepared) return Exit::bad_input;
  const inventory::Inventory found =
      inventory::take_inventory(*prepared, options.renderer.execution);
  print_result((options.json ? report::sound_table_json : report::sound_table)(found, *prepared));
  return Exit::success;
}

}  // namespace

Command::Run declare_info(Arguments& arguments) {
  const auto options = std::make_shared<InfoOptions>();
  options->overrides.allows_unplayed_tuning = true;  // `info` is how the user learns what did play
  arguments.required("SCENE", options->scene, "The JSON file of a scene or a take");
  arguments.flag("--json", options->json, "Print the result as a line of JSON");
  declare_overrides(arguments, options->overrides);
  declare_execution(arguments, options->renderer);
  return [options] { return info(*options); };
}

}  // namespace earshot::cli
