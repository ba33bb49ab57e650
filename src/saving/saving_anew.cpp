#include "saving/saving_anew.h"

#include <fmt/format.h>

#include "files/reading.h"
#include "saving/kept_sounds.h"
#include "saving/message.h"
#include "saving/take_scene.h"

namespace earshot::saving {
namespace {

std::optional<TakeScene> read_scene_to_keep(const TakeFiles& files) try {
  return TakeScene::read(files);
} catch (const InputError& error) {
  throw InputError(
      fmt::format("{}; saving anew keeps what is in the scene, so mend {} or delete it",
                  error.what(), files::shown(files.scene)));
}

/// Whether the launch that saved `first` also saved this take. The number in its name does not
/// prove it: the take may come from another run, or the user may have chosen that name.
bool is_later_take(const TakeFiles& files, const std::filesystem::path& first) try {
  const std::optional<TakeScene> scene = TakeScene::read(files);
  if (scene && !scene->has_record() && files::is_there(files.calls))
    say(fmt::format(
        "warning: {} is left as it is; if it belongs with {}, delete {} and launch again",
        files::shown(files.scene), files::shown(first), files::shown(files.calls)));
  return scene && scene->was_launched_with(first);
} catch (const InputError& error) {
  say(fmt::format("warning: {}; that take is left as it is", error.what()));
  return false;
}

}  // namespace

std::vector<TakeFiles> make_way_for(const std::filesystem::path& first, bool later_too) {
  std::vector<TakeFiles> takes{TakeFiles(first)};
  std::optional<TakeScene> scene = read_scene_to_keep(takes.front());
  if (!scene) {
    takes.front().remove_scene();
  } else if (!scene->names_own_calls()) {
    say(fmt::format(
        "{} gets calls and sounds of its own; the files that it played are left as they are",
        files::shown(first)));
    scene->name_own_calls();
    scene->write();
  }
  for (int number = 2; later_too && files::is_there(TakeFiles(first, number).scene); ++number) {
    if (const TakeFiles later(first, number); is_later_take(later, first)) takes.push_back(later);
  }
  for (const TakeFiles& take : takes) {
    take.remove_calls();
    remove_unnamed_sounds(take);
  }
  return takes;
}

}  // namespace earshot::saving
