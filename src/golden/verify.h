#pragma once

#include "golden/result.h"
#include "output/render_files.h"

namespace earshot::golden {

/// How `verify_scene` renders and compares.
struct VerifyOptions {
  scene::Overrides overrides;
  output::RendererOptions renderer;
  scene::Tolerance tolerance;     ///< replaces a scene's own tolerance, if it has any limit
  bool update = false;            ///< whether to rewrite a golden that differs
  bool keep_excerpts = false;     ///< whether a Result gets the audio and gains for a report
  bool skip_unsupported = false;  ///< whether to skip a scene that needs what another library lacks
  bool expect_only = false;  ///< whether to check the `expect` entries, and use no golden
};

/// Renders NAME.json, compares the render with its golden, and checks the scene's `expect` entries.
/// A golden is the scene's stored render; see GoldenFiles. Throws OutputError if a file cannot be
/// written, and Cancelled if that is requested through the options. In both cases no file of the
/// golden has changed.
Result verify_scene(const std::filesystem::path& file, const VerifyOptions& options,
                    inputs::SoundLibrary& library, const output::Progress& progress);

}  // namespace earshot::golden
