#pragma once

#include "cli/arguments.h"
#include "output/render_files.h"
#include "output/scene_renderer.h"
#include "preflight/prepared_scene.h"

/// The options, and the loading of a scene, that several commands share. Each `declare_` function
/// adds options to a command, and parsing stores their values in the second argument.
namespace earshot::cli {

/// --set.
void declare_changes(Arguments& arguments, scene::Overrides& overrides);

/// --set, --rate, --layout, --format, --duration, --resampler and --hrtf.
void declare_overrides(Arguments& arguments, scene::Overrides& overrides);

/// --threads, --block and --simd.
void declare_execution(Arguments& arguments, output::RendererOptions& options);

/// --only.
void declare_components(Arguments& arguments, output::RendererOptions& options);

/// --solo and --mute.
void declare_selection(Arguments& arguments, scene::Selection& selection);

/// --normalize, --loudness and --true-peak.
void declare_levels(Arguments& arguments, output::PostProcessing& processing);

void declare_trace_rate(Arguments& arguments, output::RendererOptions& options);
void declare_openal(Arguments& arguments, output::RendererOptions& options);

/// --levels and --tolerance-db. The sign of --tolerance-db is ignored, as no one means to allow an
/// error above full scale.
void declare_tolerance(Arguments& arguments, scene::Tolerance& tolerance);

/// Reads a scene, and prints its errors and warnings. Empty if there was an error. `with_advice`
/// adds warnings about what is valid but often surprises.
std::optional<preflight::PreparedScene> load_scene(const std::filesystem::path& file,
                                                   const scene::Overrides& overrides,
                                                   inputs::SoundLibrary& library,
                                                   bool with_advice = false);

/// Prints an error for each soloed or muted name that matches nothing, and a warning if no source
/// is left. Returns false if there was an error.
bool accepts_selection(const scene::Scene& scene, const scene::Selection& selection);

}  // namespace earshot::cli
