#pragma once

#include "cli/arguments.h"
#include "cli/batch.h"
#include "cli/exit_status.h"
#include "scene/read/read_scene.h"

/// The work of `earshot render`, for one scene and for a batch of scenes.
namespace earshot::cli {

/// The options of `render` that hold for each of its scenes.
struct RenderSettings {
  scene::Overrides overrides;
  output::RendererOptions renderer;
  output::PostProcessing post_processing;
  scene::Grouping grouping = scene::Grouping::source;
  bool json = false;
  bool quiet = false;
};

/// One scene to render, and where its files go.
struct RenderJob {
  std::filesystem::path scene;
  output::Destinations destinations;
};

/// Every file that rendering a scene would write. The first three are the audio, the trace and the
/// DCASE labels (for sound event localisation), with an empty path for any that is not wanted. The
/// stems follow, which are the files of single sources or groups of sources. Throws InputError if
/// two stems would have one name.
std::vector<std::filesystem::path> outputs_of(const RenderJob& job, const scene::Scene& scene,
                                              const scene::Selection& selection);

/// Renders a job's scene to its files. It then prints the warnings, a summary and, for --json, a
/// line of JSON.
void render_job(const RenderJob& job, const preflight::PreparedScene& prepared,
                const RenderSettings& settings, const output::Progress& progress);

/// The line of JSON for a scene that was not rendered.
std::string unrendered_json(const RenderJob& job, std::string_view status,
                            std::string_view error = "");

/// The options of `render --out-dir`.
struct BatchOptions {
  std::filesystem::path folder;
  std::string extension = "wav";
  std::filesystem::path stems;
  bool traces = false;
  bool dcases = false;
  bool skip_existing = false;
  int shard = 1;  ///< which of the `shards` equal shares of the scenes to render, from 1
  int shards = 1;
};

/// Renders scenes and folders of them into a folder. A bad scene does not stop the rest.
Exit render_batch(const std::vector<std::string>& paths, const BatchOptions& batch,
                  RenderSettings settings);

}  // namespace earshot::cli
