#pragma once

#include "golden/result.h"
#include "output/render_files.h"

namespace earshot::golden {

/// How `verify_scene` renders and compares.
struct VerifyOptions {
  scene::Overrides overrides;
  output::RendererOptions renderer;
  /// If any limit is set here, this tolerance is used instead of the scene's.
  scene::Tolerance tolerance;
  bool update = false;         ///< whether to rewrite a golden that differs
  bool keep_excerpts = false;  ///< whether a Result gets the audio and gains for a report
  /// With `--openal`, whether to skip a scene that needs a feature which that library lacks.
  bool skip_unsupported = false;
  bool expect_only = false;  ///< whether to check the `expect` entries, and use no golden
};

/// Renders the scene in `file`, compares the render with the stored one (see GoldenFiles), and
/// checks the scene's `expect` entries. Throws OutputError if a file cannot be written, and
/// Cancelled if `options.renderer.execution.cancellation` is requested. In both cases no file of
/// the golden has changed.
Result verify_scene(const std::filesystem::path& file, const VerifyOptions& options,
                    inputs::SoundLibrary& library, const output::Progress& progress);

}  // namespace earshot::golden
