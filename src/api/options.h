#pragma once

#include <memory>
#include <optional>

#include "earshot/c_api.h"
#include "errors/cancellation.h"
#include "inputs/resolver.h"
#include "inputs/sound_library.h"
#include "output/render_files.h"
#include "output/scene_renderer.h"
#include "scene/groups.h"
#include "scene/overrides.h"

/// All that a caller of the C API has chosen about loading and rendering.
struct EarshotOptions {
  earshot::scene::Overrides overrides;
  earshot::inputs::Resolver resolver;
  earshot::output::RendererOptions rendering;
  earshot::scene::Grouping grouping = earshot::scene::Grouping::source;
  earshot::scene::Selection selection;
  earshot::output::PostProcessing levels;
  earshot::scene::Tolerance tolerance;
  std::optional<int> measured_channel;  ///< of a response
  bool wants_trace = false;
  bool wants_advice = false;
  bool wants_update = false;                                  ///< of golden files
  std::shared_ptr<earshot::inputs::SoundLibrary> cache;       ///< null if the caller gave none
  std::shared_ptr<const earshot::Cancellation> cancellation;  ///< null if the caller gave none

  [[nodiscard]] const earshot::Cancellation& cancellation_or_never() const {
    return cancellation ? *cancellation : earshot::kNeverCancelled;
  }

  /// The caller's cache, or else a new one.
  [[nodiscard]] std::shared_ptr<earshot::inputs::SoundLibrary> library() const {
    return cache ? cache : std::make_shared<earshot::inputs::SoundLibrary>();
  }

  /// `rendering`, with a pointer to the cancellation.
  [[nodiscard]] earshot::output::RendererOptions cancellable_rendering() const {
    earshot::output::RendererOptions result = rendering;
    result.execution.cancellation = &cancellation_or_never();
    return result;
  }
};

namespace earshot::api {

/// The options that the caller passed, or the defaults for a null pointer.
const EarshotOptions& or_defaults(const EarshotOptions* options);

}  // namespace earshot::api
