#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "audiofile/writer.h"
#include "files/output_group.h"
#include "output/progress.h"
#include "output/scene_renderer.h"
#include "scene/groups.h"

/// A stem is the render of one group of sources alone, such as one source or one bus, or of one
/// sound. A scene's stems sum to its mix before the limiter.
namespace earshot::output {

/// A stem's name as a file name that ends in ".wav"; different names give different files. A
/// character that could lead out of the folder, hide the file, or be illegal on another system is
/// written as %XX. A very long name is cut short and ends in its hash.
std::string stem_file_name(std::string_view stem);

/// The groups that get a stem: those with a selected source. A take is a recording of an OpenAL
/// program's calls. In a take, a source that no call plays does not count. Each group keeps only
/// its selected sources and sounds.
std::vector<scene::Group> groups_with_stems(const scene::Scene& scene, scene::Grouping grouping,
                                            const scene::Selection& selection);

/// Where and how the stems are written.
struct StemFiles {
  std::filesystem::path folder;
  audiofile::FileFormat format;  ///< the mix's; stems are WAV files, each with its own dither
  double gain = 1;
  scene::Grouping grouping = scene::Grouping::source;
};

/// Renders every stem, and adds the files to `outputs`. Returns the highest peak of any stem, and
/// the samples clipped in all. To `meter`, all the stems together count as one render of the scene.
audiofile::Levels write_stems(const preflight::PreparedScene& prepared, RendererOptions options,
                              const StemFiles& stems, files::OutputGroup& outputs,
                              ProgressMeter& meter);

}  // namespace earshot::output
