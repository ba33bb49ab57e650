#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "audiofile/writer.h"
#include "output/loudness.h"
#include "output/progress.h"
#include "output/scene_renderer.h"
#include "scene/groups.h"

namespace earshot::output {

/// The files that a render writes. A stem is the audio of one source, or of one group of sources.
struct Destinations {
  std::filesystem::path audio;
  std::filesystem::path trace;    ///< a CSV file; empty for none
  std::filesystem::path stems;    ///< a folder for the stems; empty for none
  std::filesystem::path dcase{};  ///< labels in the DCASE format; empty for none
  scene::Grouping grouping = scene::Grouping::source;  ///< of the stems, and of the trace's names
};

/// What is done to the mix and the stems on their way into the files.
struct PostProcessing {
  std::optional<double> peak_db{};             ///< normalises: one gain brings the mix's peak here
  std::optional<std::uint64_t> dither_seed{};  ///< for integer formats
  LoudnessTarget loudness{};                   ///< in place of `peak_db`
  double gain = 1;  ///< acts if neither a peak nor a loudness is asked for

  /// Throws InputError if both a peak and a loudness are asked for.
  void check() const;

  /// The gain for the mix and the stems. To reach a peak or a loudness, it renders the scene once,
  /// as `normalizing_gain` and `loudness_gain` do.
  double gain_for(const preflight::PreparedScene& prepared, const RendererOptions& options,
                  ProgressMeter& meter, std::vector<std::string>& warnings) const;
};

/// Facts about a finished render, for the user.
struct Rendered {
  audiofile::FileFormat format;
  audiofile::Levels levels;           ///< the mix's peak, and the samples clipped in all files
  double gain;                        ///< the gain that PostProcessing applied
  std::vector<std::string> warnings;  ///< each a sentence for the user
  std::int64_t repaired_samples;      ///< see RenderProblems; `warnings` tells of them too
  std::vector<std::string> missing_features{};  ///< see RenderProblems; among the `warnings` too
  audiofile::Levels stem_levels{};     ///< the highest peak of any stem, and their clipped samples
  std::optional<Loudness> loudness{};  ///< of the audio file, if a LoudnessTarget was given
};

/// The warning for a render whose `levels.clipped` is above 0.
std::string describe_clipping(const Rendered& rendered);

/// Renders a scene to files, which appear together or not at all. The audio file gets its name
/// last, so even after the process was killed, an audio file means that the other files are
/// complete.
///
/// Throws Cancelled if `options.execution.cancellation` is requested before the files appear, and
/// InputError if the gain that `processing` asks for cannot be found.
Rendered render_files(const preflight::PreparedScene& prepared, const Destinations& destinations,
                      const RendererOptions& options, const Progress& progress = {},
                      const PostProcessing& processing = {});

}  // namespace earshot::output
