#pragma once

#include "audiofile/writer.h"
#include "output/scene_renderer.h"
#include "preflight/prepared_scene.h"

namespace earshot::output {

struct Destinations {
  std::filesystem::path audio;
  std::filesystem::path trace;    ///< empty for none
  std::filesystem::path stems;    ///< a folder; empty for none
  std::filesystem::path dcase{};  ///< empty for none
};

/// What is done to the mix on its way into the files, stems included.
struct PostProcessing {
  std::optional<double> peak_db;             ///< one gain brings the mix's peak to this level
  std::optional<std::uint64_t> dither_seed;  ///< for integer formats
};

struct Rendered {
  audiofile::FileFormat format;
  audiofile::Levels levels;           ///< the mix's peak, and the samples clipped in all files
  double gain;                        ///< that normalising applied
  std::vector<std::string> warnings;  ///< sentences, for the user
  std::int64_t
      repaired_samples;  ///< see AlImplementation::repaired_samples; `warnings` tells of them too
};

/// Is told the share that is done, from 0 to 1, by any thread. It may throw to give the job up.
using Progress = std::function<void(double share)>;

/// Renders to files, which appear together or not at all. The audio is the last to be renamed, so
/// even after a kill, its being there means that all is done. Throws InputError if no gain can
/// normalise the part that is asked for.
Rendered render_files(const preflight::PreparedScene& prepared, const Destinations& destinations,
                      const RendererOptions& options, const Progress& progress,
                      const PostProcessing& finish = {});

}  // namespace earshot::output
