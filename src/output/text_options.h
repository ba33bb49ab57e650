#pragma once

#include <span>
#include <string>
#include <string_view>

#include "output/render_files.h"
#include "output/scene_renderer.h"
#include "scene/overrides.h"

/// The options that the command line and the C API both take, by name and as text.
namespace earshot::output {

/// An option that stores its value in a `Target`.
template <class Target>
struct TextOption {
  std::string_view name;         ///< without the dashes
  std::string_view placeholder;  ///< stands for the value in the help, as "FILE" does
  std::string help;
  void (*set)(Target& target, const std::string& value);  ///< throws InputError for a wrong value
  bool accumulates = false;  ///< whether a second value adds to the first, or else replaces it
};

/// The options that replace values of the scene.
std::span<const TextOption<scene::Overrides>> override_options();

/// The options that say how the scene is rendered.
std::span<const TextOption<RendererOptions>> renderer_options();

/// The options that choose which sources are heard.
std::span<const TextOption<scene::Selection>> selection_options();

/// The options that bring the mix to a level.
std::span<const TextOption<PostProcessing>> level_options();

/// The options that say how far a render may differ from its golden files.
std::span<const TextOption<scene::Tolerance>> tolerance_options();

}  // namespace earshot::output
