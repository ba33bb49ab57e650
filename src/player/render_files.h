#pragma once

#include "audiofile/writer.h"
#include "player/performance.h"
#include "player/program.h"

namespace earshot::player {

struct Destinations {
  std::filesystem::path audio;
  std::filesystem::path trace;  ///< empty for none
};

struct Rendered {
  audiofile::FileFormat format;
  audiofile::Levels levels;
  std::vector<std::string> shortcomings;  ///< see `perform`
};

/// Is told the share that is done, from 0 to 1. It may throw to give the job up.
using Progress = std::function<void(double share)>;

/// Renders to files, which appear only once all of them are whole.
Rendered render_files(const Program& program, const Destinations& destinations,
                      const PerformanceOptions& options, const Progress& progress);

}  // namespace earshot::player
