#include "output/capture_feed.h"

#include <utility>

namespace earshot::output {

CaptureFeed::CaptureFeed(const scene::Scene& scene, const player::Player& player,
                         player::OwnAl& openal)
    : openal_(openal), rate_(scene.output.device.rate) {
  for (int index = 0; index < std::ssize(scene.sources); ++index) {
    if (scene.sources[index].captures) sources_.push_back(player.name_of(index));
  }
}

void CaptureFeed::feed(std::span<const float> interleaved, int channels) {
  if (sources_.empty()) return;
  std::vector<float> mono(interleaved.size() / channels);
  for (std::size_t i = 0; i < interleaved.size(); ++i)
    mono[i / channels] += interleaved[i] / static_cast<float>(channels);
  const bool is_first = !std::exchange(has_begun_, true);
  for (const al::SourceName source : sources_) {
    if (is_first) replace_fallback(source);
    top_up(source, mono);
  }
}

/// Turns the source into a stream that begins with silence, in place of its fallback sound.
void CaptureFeed::replace_fallback(al::SourceName source) {
  al::Context& context = openal_.context();
  const bool was_playing = openal_.state(source) == al::SourceState::playing;
  context.command(al::Transition::rewind, source);
  context.set_buffer(source, {});
  openal_.forbid_loops_and_seeks(source);
  append_cushion(source);
  if (was_playing) context.command(al::Transition::play, source);
}

/// Frees the buffers that have been played, and queues the input. Without input, or while the
/// source is not playing, it queues silence when the queue is about to run dry.
void CaptureFeed::top_up(al::SourceName source, const std::vector<float>& input) {
  al::Context& context = openal_.context();
  const al::SourceStatus status = context.status(source).value_or(al::SourceStatus{});
  std::vector<al::BufferName> played(status.buffers_processed);
  context.unqueue_buffers(source, played);
  context.delete_buffers(played);
  const int left = status.buffers_queued - status.buffers_processed;
  if (status.state == al::SourceState::playing && !input.empty()) {
    append(source, input);
  } else if (left == 0 || (left == 1 && status.state == al::SourceState::playing)) {
    append_cushion(source);
  }
  // A stopped source counts all its buffers as played, so the next `top_up` would free the silence
  // that was just queued. A rewound source counts none as played.
  if (left == 0) context.command(al::Transition::rewind, source);
}

/// Input comes in bursts. A tenth of a second of silence ahead of it keeps the queue from running
/// dry between them.
void CaptureFeed::append_cushion(al::SourceName source) {
  append(source, std::vector<float>(rate_ / 10));
}

void CaptureFeed::append(al::SourceName source, std::vector<float> samples) {
  const al::BufferName buffer = openal_.create_buffer(
      std::make_shared<sound::Samples>(sound::Samples{rate_, 1, std::move(samples)}));
  openal_.context().queue_buffers(source, {&buffer, 1});
}

}  // namespace earshot::output
