#include "output/playhead.h"

#include <algorithm>
#include <utility>

namespace earshot::output {
namespace {

/// Live input can neither loop nor seek.
void drop_transport_of_captures(scene::Scene& scene) {
  const auto strip = [](scene::Settings& settings) {
    settings.offset.reset();
    std::erase_if(settings.assignments, [](const scene::Assignment& entry) {
      return entry.attribute == al::Attribute::looping;
    });
  };
  std::vector<scene::Source>& sources = scene.sources;
  for (scene::Event& event : scene.events) {
    if (!event.sources.empty() &&
        std::ranges::all_of(event.sources, [&](int index) { return sources[index].captures; }))
      strip(event.settings);
  }
}

/// Whether a sample can depend on all before it, as with filters, effects, rooms or the limiter.
bool has_feedback(const scene::Scene& scene) {
  const auto filters = [](const scene::Settings& settings) {
    return std::ranges::any_of(settings.assignments, al::is_efx, &scene::Assignment::attribute);
  };
  return scene.output.device.limiter || scene.calls || scene.space.room || scene.space.air ||
         !scene.effects.empty() ||
         std::ranges::any_of(scene.sources, filters, &scene::Source::settings) ||
         std::ranges::any_of(scene.events, filters, &scene::Event::settings);
}

}  // namespace

Playhead::Playhead(preflight::PreparedScene prepared, const mixer::Execution& execution)
    : prepared_(std::move(prepared)),
      openal_(prepared_.scene, execution),
      player_(prepared_.scene, openal_) {
  for (int index = 0; index < std::ssize(prepared_.scene.sources); ++index) {
    if (prepared_.scene.sources[index].captures) fed_.push_back(player_.name_of(index));
  }
  openal_.warm_up();
}

void Playhead::skip_to(Frame frame) {
  // What filters and ramps remember is played and thrown away.
  const auto& hrtf = prepared_.scene.output.device.hrtf;
  Frame remembered = prepared_.rate() / 8 + 4 * mixer::kTick + (hrtf ? hrtf->ring_frames() : 0);
  if (has_feedback(prepared_.scene)) remembered = frame;
  player_.render(std::max<Frame>(0, frame - remembered - clock()), nullptr);
  constexpr Frame kBlock = 8192;
  std::vector<float> unheard(kBlock * prepared_.channels());
  while (clock() < frame) player_.render(std::min(kBlock, frame - clock()), unheard.data());
}

void Playhead::append(al::SourceName source, std::vector<float> samples) {
  const al::BufferName buffer = openal_.create_buffer(
      std::make_shared<sound::Samples>(sound::Samples{prepared_.rate(), 1, std::move(samples)}));
  openal_.context().queue_buffers(source, {&buffer, 1});
}

void Playhead::feed(std::span<const float> interleaved, int channels) {
  if (fed_.empty()) return;
  std::vector<float> input(interleaved.size() / channels);
  for (std::size_t i = 0; i < interleaved.size(); ++i)
    input[i / channels] += interleaved[i] / static_cast<float>(channels);
  // Input comes in bursts. This much silence ahead of it keeps the queue from running dry.
  const std::vector<float> cushion(prepared_.rate() / 10);
  al::Context& context = openal_.context();
  const bool first = !std::exchange(feeding_, true);
  if (first) drop_transport_of_captures(prepared_.scene);
  for (const al::SourceName source : fed_) {
    if (first) {
      const bool playing = openal_.state(source) == al::SourceState::playing;
      context.command(al::Transition::rewind, source);
      context.set_buffer(source, {});
      context.set_source(source, al::Attribute::looping, 0.0);
      append(source, cushion);
      if (playing) context.command(al::Transition::play, source);
    }
    const al::SourceStatus status = context.status(source).value_or(al::SourceStatus{});
    std::vector<al::BufferName> played(status.buffers_processed);
    context.unqueue_buffers(source, played);
    context.delete_buffers(played);
    const int left = status.buffers_queued - status.buffers_processed;
    if (status.state == al::SourceState::playing && !input.empty()) {
      append(source, input);
    } else if (left == 0 || (left == 1 && status.state == al::SourceState::playing)) {
      append(source, cushion);
    }
    if (left == 0) context.command(al::Transition::rewind, source);
  }
}

}  // namespace earshot::output
