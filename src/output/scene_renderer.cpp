#include "output/scene_renderer.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "foreign/foreign_al.h"
#include "text/words.h"

namespace earshot::output {
namespace {

/// Bounds the memory of the trace rows that wait to be handed over.
constexpr std::size_t kMostWaitingRows = 50'000;

std::unique_ptr<player::AlImplementation> make_al(const scene::Scene& scene,
                                                  const RendererOptions& options) {
  if (options.openal) {
    return std::make_unique<foreign::ForeignAl>(*options.openal, scene,
                                                *options.execution.cancellation);
  }
  return std::make_unique<player::OwnAl>(scene, options.execution, options.components);
}

std::shared_ptr<const preflight::PreparedScene> part_to_render(
    std::shared_ptr<const preflight::PreparedScene> whole, const scene::Selection& selection) {
  std::optional<scene::Scene> part = scene::selected_part(whole->scene, selection);
  if (!part) return whole;
  return std::make_shared<const preflight::PreparedScene>(
      preflight::PreparedScene{std::move(*part), whole->frames});
}

}  // namespace

SceneRenderer::SceneRenderer(std::shared_ptr<const preflight::PreparedScene> prepared,
                             const RendererOptions& options)
    : selected_(scene::selected_sources(prepared->scene, options.selection)),
      prepared_(part_to_render(std::move(prepared), options.selection)),
      trace_rate_(std::min<double>(options.trace_rate, prepared_->rate())),
      openal_(make_al(prepared_->scene, options)),
      player_(prepared_->scene, *openal_) {
  if (auto* own = dynamic_cast<player::OwnAl*>(openal_.get())) {
    convolved_ = std::make_unique<response::ConvolvedSources>(
        prepared_->scene, player_, *own, options.execution, options.components);
  }
}

// With an empty owner, a shared_ptr points at an object without owning it.
SceneRenderer::SceneRenderer(const preflight::PreparedScene& prepared,
                             const RendererOptions& options)
    : SceneRenderer({std::shared_ptr<void>(), &prepared}, options) {}

void SceneRenderer::warm_up() {
  if (auto* own = dynamic_cast<player::OwnAl*>(openal_.get())) own->warm_up();
  if (convolved_) convolved_->warm_up();
}

Frame SceneRenderer::render(std::span<float> interleaved, const player::TraceReceiver& trace) {
  const int channels = prepared_->channels();
  const Frame frames =
      std::clamp<Frame>(prepared_->frames - clock(), 0, std::ssize(interleaved) / channels);
  render_past_end(interleaved.first(frames * channels), trace);
  return frames;
}

void SceneRenderer::render_past_end(std::span<float> interleaved,
                                    const player::TraceReceiver& trace) {
  const int channels = prepared_->channels();
  const Frame begin = clock();
  const Frame end = begin + std::ssize(interleaved) / channels;
  if (!trace) return player_.render(end - begin, interleaved.data());
  const auto most_instants = std::clamp<std::size_t>(
      kMostWaitingRows / (prepared_->scene.sources.size() + 1), 1, kMaxInstants);
  const player::TraceReceiver renumbered = [&](player::TraceRow row) {
    row.source = selected_[row.source];
    trace(row);
  };
  while (clock() < end) {
    const std::vector<Frame> instants = take_instants_before(end, most_instants);
    const Frame until = instants.size() < most_instants ? end : instants.back() + 1;
    player_.render_traced(until, interleaved.data() + (clock() - begin) * channels, instants,
                          renumbered);
  }
}

/// The frames of the next trace instants. Instants that passed with no trace asked for are dropped.
std::vector<Frame> SceneRenderer::take_instants_before(Frame end, std::size_t most) {
  std::vector<Frame> instants;
  for (; instants.size() < most; ++next_instant_) {
    const Frame frame = player::trace_frame(next_instant_, trace_rate_, prepared_->rate());
    if (frame >= end) break;
    if (frame >= clock()) instants.push_back(frame);
  }
  return instants;
}

RenderProblems render_blocks(const preflight::PreparedScene& prepared,
                             const RendererOptions& options, const BlockReceiver& audio,
                             const player::TraceReceiver& trace) {
  SceneRenderer renderer(prepared, options);
  std::vector<float> block(std::min(options.block, prepared.frames) * prepared.channels());
  while (const Frame frames = renderer.render(block, trace))
    audio(std::span(block).first(frames * prepared.channels()));
  return renderer.problems();
}

std::string describe_repairs(std::int64_t repaired_samples) {
  return fmt::format(
      "{} {} not finite, and had to be replaced, so the sound is wrong; look for a huge gain or "
      "amplitude",
      text::count_of(repaired_samples, "sample"), repaired_samples == 1 ? "was" : "were");
}

}  // namespace earshot::output
