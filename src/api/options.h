#pragma once

#include <memory>

#include "earshot/c_api.h"
#include "errors/cancellation.h"
#include "inputs/resolver.h"
#include "inputs/sound_library.h"
#include "output/scene_renderer.h"
#include "scene/overrides.h"

/// All that a caller of the C API has chosen about loading and rendering.
struct EarshotOptions {
  earshot::scene::Overrides overrides;
  earshot::inputs::Resolver resolver;
  earshot::output::RendererOptions rendering;
  bool wants_trace = false;  ///< whether the caller has set the option `trace-rate`
  std::shared_ptr<earshot::inputs::SoundLibrary> cache;       ///< null if the caller gave none
  std::shared_ptr<const earshot::Cancellation> cancellation;  ///< null if the caller gave none

  [[nodiscard]] const earshot::Cancellation& cancellation_or_never() const {
    return cancellation ? *cancellation : earshot::kNeverCancelled;
  }
};

namespace earshot::api {

/// The options that the caller passed, or the defaults for a null pointer.
const EarshotOptions& or_defaults(const EarshotOptions* options);

}  // namespace earshot::api
