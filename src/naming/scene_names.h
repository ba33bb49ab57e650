#pragma once

#include <string>
#include <vector>

#include "naming/take_audio.h"
#include "scene/json/json_text.h"

namespace earshot::naming {

/// A game's file that the take plays.
struct NamedSound {
  std::string name;                 ///< in the scene; the user's own if the sound had one
  std::string file;                 ///< as messages show it
  std::vector<std::string> copies;  ///< the names of other files with the same samples
};

/// What has no name in one of the take's files.
struct UnnamedSound {
  std::string file;  ///< as the calls spell it
  double seconds = 0;
  std::vector<std::string> candidates;  ///< the files that match equally well; none if none does
};

struct Naming {
  std::vector<NamedSound> named;  ///< in the order of their names
  std::vector<UnnamedSound> unnamed;
};

/// Writes what was matched into the `sounds` of a take's scene. Audio that has a name keeps it. An
/// entry whose audio the take no longer has is pointed at the file of its name, and keeps its
/// `set`.
Naming write_names(const std::vector<TakeFile>& files, const Catalog& catalog,
                   scene::JsonText& scene);

}  // namespace earshot::naming
