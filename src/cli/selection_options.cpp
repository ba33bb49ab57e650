#include "cli/selection_options.h"

#include "cli/console.h"
#include "files/reading.h"

namespace earshot::cli {

void declare_selection(Arguments& arguments, scene::Selection& selection) {
  const auto add_to = [](scene::Marks& marks) {
    return [&marks](const std::string& given) { marks.patterns.push_back(given); };
  };
  arguments.each("--solo", "NAME", "Hear only this source, bus or sound; * stands for any text",
                 add_to(selection.solo));
  arguments.each("--mute", "NAME", "Leave out this source, bus or sound; * stands for any text",
                 add_to(selection.mute));
}

bool accepts_selection(const scene::Scene& scene, const scene::Selection& selection) {
  scene::Diagnostics diagnostics(files::shown(scene.file));
  const bool is_valid = scene::check_selection(scene, selection, diagnostics);
  print_message(diagnostics.text());
  return is_valid;
}

}  // namespace earshot::cli
