#include "player/own_al.h"

#include <stdexcept>
#include <string>

#include "math/float_environment.h"
#include "player/timeline.h"
#include "scene/limits.h"

namespace earshot::player {

namespace {

static_assert(scene::kMaxTails == mixer::kMaxTails);

/// The listener's gain as the first sound starts in a room; 1 with no room.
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

propagation::Site site_of(const scene::Scene& scene, const propagation::Components& parts) {
  const StandardFloatEnvironment float_environment;
  return {scene.output.device,        scene.medium(), scene.space.room, scene.space.tail_shapes,
          first_listener_gain(scene), parts};
}

/// The limiter acts on the whole, of which a part is a share.
spatial::OutputFormat format_for(spatial::OutputFormat format,
                                 const propagation::Components& parts) {
  format.limiter = format.limiter && parts == propagation::Components{};
  return format;
}

}  // namespace

OwnAl::OwnAl(const scene::Scene& scene, const mixer::Execution& execution,
             const propagation::Components& parts)
    : device_(format_for(scene.output.device, parts), execution, site_of(scene, parts)),
      context_(device_.context()),
      channels_(scene.output.device.channels()) {}

al::BufferName OwnAl::create_buffer(const inputs::Sound& sound) {
  const al::BufferName buffer = context_.create_buffer();
  context_.fill_buffer(buffer, sound);
  return buffer;
}

al::SourceName OwnAl::create_source(std::span<const al::BufferName> queue) {
  rendered();  // so that the commands for thousands of sources do not pile up
  const al::SourceName source = context_.create_source();
  // Only a static source has loop points.
  queue.size() == 1 ? context_.set_buffer(source, queue.front())
                    : context_.queue_buffers(source, queue);
  return source;
}

al::SourceState OwnAl::state(al::SourceName source) {
  if (!context_.is_source(source)) return al::SourceState::initial;
  return context_.status(source).value_or(al::SourceStatus{}).state;
}

void OwnAl::render(Frame frames, float* interleaved) {
  // The scene reader checks by the same table as the context, so this would be our own fault.
  if (const al::Error error = context_.take_error(); error != al::Error::none) {
    throw std::logic_error("a checked scene caused " + std::string(al::name_of(error)));
  }
  if (interleaved == nullptr) return device_.skip(frames);
  device_.render({interleaved, static_cast<std::size_t>(frames * channels_)});
}

}  // namespace earshot::player
