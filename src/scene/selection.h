#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "scene/groups.h"
#include "scene/scene.h"

/// Solo and mute: the user's choice of which of a scene's sources and sounds to hear. The choice
/// goes by name, so it also applies to an edited scene.
namespace earshot::scene {

/// Something that can be soloed or muted. A source and a bus may have the same name.
struct Selectable {
  enum class Kind { bus, source };

  Kind kind;
  std::string name;

  friend bool operator==(const Selectable&, const Selectable&) = default;
  friend bool operator<(const Selectable& a, const Selectable& b) {
    return a.kind != b.kind ? a.kind < b.kind : a.name < b.name;
  }
};

/// The sources and buses that have one mark: either solo or mute.
struct Marks {
  /// Names of sources or buses, in which `*` stands for any text. A pattern that matches none of
  /// those stands for the sounds that it matches.
  std::vector<std::string> patterns;
  /// The marks that were set (true) or removed (false) one by one, as by the keys of `earshot
  /// play`. These overrule `patterns`.
  std::map<Selectable, bool> toggled;

  [[nodiscard]] bool is_empty() const { return patterns.empty() && toggled.empty(); }
  [[nodiscard]] bool has(const Selectable& item) const;
  void toggle(const Selectable& item) { toggled.insert_or_assign(item, !has(item)); }
};

/// A source is selected unless it or its bus is muted. While anything in the scene is soloed, the
/// source or its bus must also be soloed. The same holds for each sound that the source plays, and
/// a source that is left with none is not selected.
struct Selection {
  Marks solo;
  Marks mute;

  [[nodiscard]] bool is_empty() const { return solo.is_empty() && mute.is_empty(); }
};

/// The selected sources, with the sounds that they leave out. The group has no name, and may be
/// empty.
Group selected_group(const Scene& scene, const Selection& selection);

/// Narrows a group to what `selected` has too. That may leave it empty.
void keep_selected(Group& group, const Group& selected, const Scene& scene);

/// The indices of the selected sources, in rising order.
std::vector<int> selected_sources(const Scene& scene, const Selection& selection);

/// A copy of the scene that has only the selected sources; empty if the scene itself will do. The
/// copy keeps the scene's limiter, unless a solo leaves just one source or one sound. That is then
/// to sound exactly like its stem, the file of it alone, and stems have no limiter.
std::optional<Scene> selected_part(const Scene& scene, const Selection& selection);

/// A message for each soloed or muted name that matches nothing in the scene.
std::vector<std::string> unmatched_names(const Scene& scene, const Selection& selection);

/// Reports each of `unmatched_names` as an error, and warns if the selection leaves no source.
/// Returns false if there was an error.
bool check_selection(const Scene& scene, const Selection& selection, Diagnostics& diagnostics);

}  // namespace earshot::scene
