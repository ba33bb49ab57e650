#pragma once

// Owners for the C API's objects, and short ways to load and render with it.

#include <doctest/doctest.h>
#include <earshot/c_api.h>

#include <memory>
#include <string>
#include <vector>

namespace earshot::test {

template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

inline Owned<EarshotError> own(EarshotError* error) { return {error, earshot_error_destroy}; }

inline void require_success(EarshotError* error) {
  const auto owned = own(error);
  REQUIRE_MESSAGE(error == nullptr, std::string(earshot_error_message(error)));
}

/// The message of an error that must be of this kind.
inline std::string message_of(EarshotError* error, EarshotErrorKind kind = EARSHOT_BAD_INPUT) {
  const auto owned = own(error);
  REQUIRE(error != nullptr);
  CHECK(earshot_error_kind(error) == kind);
  return earshot_error_message(error);
}

/// Calls a function whose last parameter receives a new object.
template <class Object, class Create, class... Arguments>
Owned<Object> create(Create function, void (*destroy)(Object*), Arguments... arguments) {
  Object* object = nullptr;
  require_success(function(arguments..., &object));
  return {object, destroy};
}

inline Owned<EarshotOptions> options_with(
    const std::vector<std::pair<const char*, const char*>>& settings = {}) {
  auto options = create(earshot_options_create, earshot_options_destroy);
  for (const auto& [name, value] : settings)
    require_success(earshot_options_set(options.get(), name, value));
  return options;
}

inline Owned<EarshotScene> load_text(const std::string& json,
                                     const EarshotOptions* options = nullptr,
                                     const char* folder = nullptr) {
  return create(earshot_scene_load_text, earshot_scene_destroy, json.data(), json.size(), folder,
                options);
}

inline Owned<EarshotRenderer> mix_renderer(const EarshotScene* scene,
                                           const EarshotOptions* options = nullptr) {
  return create(earshot_renderer_create, earshot_renderer_destroy, scene, options);
}

struct Output {
  std::vector<float> audio;
  std::vector<std::vector<double>> trace;
};

inline Output render_to_end(EarshotRenderer* renderer, int channels, std::int64_t block = 4096) {
  Output output;
  std::vector<float> samples(block * channels);
  for (std::int64_t frames = block; frames > 0;) {
    require_success(earshot_renderer_render(renderer, samples.data(), block, &frames));
    output.audio.insert(output.audio.end(), samples.begin(), samples.begin() + frames * channels);
    const EarshotTrace& trace = *earshot_renderer_trace(renderer);
    for (std::size_t row = 0; row < trace.rows; ++row) {
      const double* values = trace.values + row * trace.columns;
      output.trace.emplace_back(values, values + trace.columns);
    }
  }
  return output;
}

inline std::vector<float> mix_of(const EarshotScene* scene) {
  return render_to_end(mix_renderer(scene).get(), earshot_scene_channels(scene)).audio;
}

}  // namespace earshot::test
