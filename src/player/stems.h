#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "player/program.h"

namespace earshot::player {

/// A source's name as a file name with ".wav", different for every name. What could lead out of a
/// folder, hide the file or upset another system is written as %XX.
std::string stem_file_name(std::string_view source);

/// The indices of the sources that get a stem: all but those of a take that never play.
std::vector<int> sources_with_stems(const scene::Scene& scene);

/// Makes scenes that each have one source of a scene, which must outlive this.
class StemMaker {
 public:
  explicit StemMaker(const Program& program);

  [[nodiscard]] Program solo(int source) const;

 private:
  const Program* program_;
  std::vector<std::vector<int>> events_of_;  ///< for each source
  std::vector<int> shared_events_;
};

}  // namespace earshot::player
