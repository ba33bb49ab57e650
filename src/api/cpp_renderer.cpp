// Implements earshot::Renderer, the public C++ class, as a wrapper that calls only the C API.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "earshot/c_api.h"
#include "earshot/earshot.h"

namespace earshot {
namespace {

template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

void throw_if_failed(EarshotError* error) {
  const Owned<EarshotError> owned(error, earshot_error_destroy);
  if (owned) throw Error(earshot_error_message(error));
}

/// Calls a C function whose last parameter receives a new object, and takes ownership of that.
template <class Object, class Create, class... Arguments>
Owned<Object> make(Create create, void (*destroy)(Object*), Arguments... arguments) {
  Object* object = nullptr;
  throw_if_failed(create(arguments..., &object));
  return {object, destroy};
}

std::string utf8(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

Owned<EarshotOptions> c_options(const RenderOptions& given) {
  constexpr int kMostThreads = 1024;  // that the C API accepts
  Owned<EarshotOptions> options = make(earshot_options_create, earshot_options_destroy);
  const auto set = [&](const char* name, const std::string& value) {
    if (!value.empty()) throw_if_failed(earshot_options_set(options.get(), name, value.c_str()));
  };
  if (given.rate) set("rate", std::to_string(*given.rate));
  if (given.duration) set("duration", fmt::format("{}", *given.duration));
  set("layout", given.layout);
  set("resampler", given.resampler);
  set("hrtf", utf8(given.hrtf));
  set("threads", std::to_string(std::clamp(given.threads, 1, kMostThreads)));
  return options;
}

}  // namespace

struct Renderer::State {
  State(Owned<EarshotScene> loaded, const EarshotOptions* options)
      : scene(std::move(loaded)),
        renderer(make(earshot_renderer_create, earshot_renderer_destroy, scene.get(), options)),
        warnings(earshot_findings_text(earshot_scene_findings(scene.get()))),
        scene_warnings_size(warnings.size()) {}

  /// Puts the renderer's warnings after the scene's.
  void update_warnings() {
    warnings.resize(scene_warnings_size);
    warnings += earshot_findings_text(earshot_renderer_findings(renderer.get()));
  }

  Owned<EarshotScene> scene;
  Owned<EarshotRenderer> renderer;
  std::string warnings;
  std::size_t scene_warnings_size;
};

// Inline, so that the library does not export a private name.
inline Renderer::Renderer(std::unique_ptr<State> state) : state_(std::move(state)) {}

Renderer Renderer::from_file(const std::filesystem::path& scene, const RenderOptions& options) {
  const Owned<EarshotOptions> given = c_options(options);
  return Renderer(std::make_unique<State>(
      make(earshot_scene_load_file, earshot_scene_destroy, utf8(scene).c_str(), given.get()),
      given.get()));
}

Renderer Renderer::from_json(const std::string& json, const std::filesystem::path& folder,
                             const RenderOptions& options) {
  const Owned<EarshotOptions> given = c_options(options);
  return Renderer(
      std::make_unique<State>(make(earshot_scene_load_text, earshot_scene_destroy, json.data(),
                                   json.size(), utf8(folder).c_str(), given.get()),
                              given.get()));
}

Renderer::Renderer(Renderer&& other) noexcept = default;
Renderer& Renderer::operator=(Renderer&& other) noexcept = default;
Renderer::~Renderer() = default;

int Renderer::rate() const { return earshot_scene_rate(state_->scene.get()); }
int Renderer::channels() const { return earshot_scene_channels(state_->scene.get()); }
std::int64_t Renderer::frames() const { return earshot_scene_frames(state_->scene.get()); }
const std::string& Renderer::warnings() const { return state_->warnings; }

std::int64_t Renderer::render(std::span<float> interleaved) {
  std::int64_t rendered = 0;
  throw_if_failed(earshot_renderer_render(state_->renderer.get(), interleaved.data(),
                                          std::ssize(interleaved) / channels(), &rendered));
  state_->update_warnings();
  return rendered;
}

void Renderer::write(const std::filesystem::path& audio_file) const {
  throw_if_failed(earshot_renderer_write(state_->renderer.get(), utf8(audio_file).c_str()));
  state_->update_warnings();
}

}  // namespace earshot
