#include "player/own_al.h"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <utility>

#include "math/float_environment.h"
#include "player/timeline.h"
#include "scene/limits.h"

namespace earshot::player {

namespace {

static_assert(scene::kMaxTails == mixer::kMaxTails);

/// The listener's gain at the frame when the first source starts, or 1 if the scene has no room.
/// See propagation::Site::tail_send_gain for its use.
double first_listener_gain(const scene::Scene& scene) {
  if (!scene.space.room) return 1;
  const Timelines timelines(scene);
  Frame first = kNever;
  for (int source = 0; source < std::ssize(scene.sources); ++source)
    first = std::min(first, timelines.span_of(source).from);
  return timelines.of(Timelines::kListener, al::Attribute::gain)
      .value_at(first == kNever ? 0 : first)
      .x;
}

/// The limiter acts only on the whole mix, so a render of only some components (direct, early or
/// late) has no limiter.
spatial::OutputFormat format_for(spatial::OutputFormat format,
                                 const propagation::Components& components) {
  format.limiter = format.limiter && components == propagation::Components{};
  return format;
}

}  // namespace

propagation::Site site_of(const scene::Scene& scene, const propagation::Components& components) {
  const StandardFloatEnvironment float_environment;
  return {scene.output.device,        scene.medium(), scene.space.room, scene.space.tail_shapes,
          first_listener_gain(scene), components};
}

OwnAl::OwnAl(const scene::Scene& scene, const mixer::Execution& execution,
             const propagation::Components& components)
    : OwnAl(format_for(scene.output.device, components), execution, site_of(scene, components)) {}

OwnAl::OwnAl(const spatial::OutputFormat& format, const mixer::Execution& execution,
             propagation::Site site)
    : device_(format, execution, std::move(site)),
      context_(device_.context()),
      channels_(format.channels()),
      cancellation_(*execution.cancellation) {}

void OwnAl::forbid_loops_and_seeks(al::SourceName source) {
  context_.set_source(source, al::Attribute::looping, 0.0);
  unseekable_.insert(source);
}

al::BufferName OwnAl::create_buffer(const inputs::Sound& sound) {
  const al::BufferName buffer = context_.create_buffer();
  context_.fill_buffer(buffer, sound);
  return buffer;
}

al::SourceName OwnAl::create_source(std::span<const al::BufferName> queue) {
  cancellation_.throw_if_requested();
  rendered();  // drains the command log, which thousands of new sources would fill
  const al::SourceName source = context_.create_source();
  set_queue(source, queue);
  return source;
}

void OwnAl::set_queue(al::SourceName source, std::span<const al::BufferName> queue) {
  // A single sound is attached as a static buffer, since only those have loop points.
  context_.set_buffer(source, queue.size() == 1 ? queue.front() : al::BufferName{});
  if (queue.size() > 1) context_.queue_buffers(source, queue);
}

al::SourceState OwnAl::state(al::SourceName source) {
  if (!context_.is_source(source)) return al::SourceState::initial;
  return context_.status(source).value_or(al::SourceStatus{}).state;
}

std::optional<Frame> OwnAl::sample_offset(al::SourceName source) {
  const auto status = context_.is_source(source) ? context_.status(source) : std::nullopt;
  if (!status || status->state != al::SourceState::playing) return std::nullopt;
  return status->sample_offset;
}

void OwnAl::render(Frame frames, float* interleaved) {
  // The scene reader checks values by the same table as the context, so an AL error is a bug.
  if (const al::Error error = context_.take_error(); error != al::Error::none) {
    throw std::logic_error("a checked scene caused " + std::string(al::name_of(error)));
  }
  if (interleaved == nullptr) return device_.skip(frames);
  device_.render({interleaved, static_cast<std::size_t>(frames * channels_)});
}

}  // namespace earshot::player
