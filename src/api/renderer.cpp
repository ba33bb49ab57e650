#include <algorithm>
#include <utility>

#include "earshot/earshot.h"
#include "files/reading.h"
#include "output/playhead.h"
#include "output/render_files.h"
#include "scene/limits.h"
#include "text/escape.h"

namespace earshot {
namespace {

template <class Call>
auto with_public_errors(const Call& call) {
  try {
    return call();
  } catch (const std::runtime_error& error) {
    throw Error(error.what());
  }
}

template <class Table>
auto choose(const Table& table, const std::string& name) {
  const auto* entry = text::find_named(table, name);
  if (entry == nullptr && !name.empty()) {
    throw Error("unknown option " + text::backticked(name) + ": " +
                text::suggest(name, text::names_in(table)));
  }
  return entry != nullptr ? std::optional(entry->value) : std::nullopt;
}

scene::Overrides overrides_of(const RenderOptions& options) {
  const int rate = options.rate.value_or(scene::kMinRate);
  const double duration = options.duration.value_or(0);
  if (rate < scene::kMinRate || rate > scene::kMaxRate) throw Error("the rate is out of range");
  if (!(duration >= 0 && duration <= scene::kMaxSeconds))
    throw Error("the duration is out of range");
  return {options.rate,     choose(scene::kLayouts, options.layout),       {},
          options.duration, choose(scene::kResamplers, options.resampler), options.hrtf.string()};
}

}  // namespace

struct Renderer::State {
  State(preflight::PreparedScene program, int threads, std::string lines)
      : execution{std::max(1, threads)},
        take(std::move(program), execution),
        warnings(std::move(lines)) {}

  static std::unique_ptr<State> load(const std::optional<std::string>& json,
                                     const std::filesystem::path& file,
                                     const RenderOptions& options) {
    return with_public_errors([&] {
      const scene::Overrides overrides = overrides_of(options);
      inputs::SoundLibrary library;
      scene::Diagnostics diagnostics(files::shown(file));
      auto program =
          preflight::prepare(json ? scene::parse_scene(*json, file, overrides, library, diagnostics)
                                  : scene::read_scene(file, overrides, library, diagnostics),
                             diagnostics);
      if (!program) throw Error(diagnostics.text());
      return std::make_unique<State>(std::move(*program), options.threads, diagnostics.text());
    });
  }

  /// Only the first count is told, so that the text does not grow with each call of `render`.
  void note_repairs(std::int64_t repaired_samples) {
    if (repaired_samples == 0 || std::exchange(has_noted_repairs, true)) return;
    warnings += files::shown(take.program().scene.file) +
                ": warning: " + output::describe_repairs(repaired_samples) + '\n';
  }

  mixer::Execution execution;
  output::Playhead take;
  std::string warnings;
  bool has_noted_repairs = false;
};

Renderer Renderer::from_file(const std::filesystem::path& scene, const RenderOptions& options) {
  return Renderer(State::load({}, scene, options));
}

Renderer Renderer::from_json(const std::string& json, const std::filesystem::path& folder,
                             const RenderOptions& options) {
  return Renderer(State::load(json, folder / "scene", options));
}

Renderer::Renderer(std::unique_ptr<State> state) : state_(std::move(state)) {}
Renderer::Renderer(Renderer&& other) noexcept = default;
Renderer& Renderer::operator=(Renderer&& other) noexcept = default;
Renderer::~Renderer() = default;

int Renderer::rate() const { return state_->take.program().rate(); }
int Renderer::channels() const { return state_->take.program().channels(); }
std::int64_t Renderer::frames() const { return state_->take.program().frames; }
const std::string& Renderer::warnings() const { return state_->warnings; }

std::int64_t Renderer::render(std::span<float> interleaved) {
  const Frame count =
      std::min<Frame>(std::ssize(interleaved) / channels(), frames() - state_->take.clock());
  with_public_errors([&] { state_->take.render(interleaved.first(count * channels())); });
  state_->note_repairs(state_->take.repaired_samples());
  return count;
}

void Renderer::write(const std::filesystem::path& audio_file) const {
  const preflight::PreparedScene& program = state_->take.program();
  for (const scene::Input& input : program.scene.inputs) {
    if (files::identity_of(input.path) == files::identity_of(audio_file))
      throw Error(files::shown(audio_file) + " is an input of the scene");
  }
  const output::Rendered rendered = with_public_errors([&] {
    return output::render_files(program, {audio_file}, {state_->execution},
                                [](double /*share*/) {});
  });
  state_->note_repairs(rendered.repaired_samples);
}

}  // namespace earshot
