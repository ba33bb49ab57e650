#include "player/own_engine.h"

#include <stdexcept>
#include <string>

namespace earshot::player {

al::BufferName OwnEngine::create_buffer(const scene::Sound& sound) {
  const al::BufferName buffer = context_.create_buffer();
  context_.fill_buffer(buffer, sound);
  return buffer;
}

al::SourceName OwnEngine::create_source(std::span<const al::BufferName> queue) {
  rendered();  // so that the commands for thousands of sources do not pile up
  const al::SourceName source = context_.create_source();
  context_.queue_buffers(source, queue);
  return source;
}

al::SourceState OwnEngine::state(al::SourceName source) {
  return context_.status(source).value_or(al::SourceStatus{}).state;
}

void OwnEngine::render(Frame frames, float* interleaved) {
  // The scene reader checks by the same table as the context, so this would be our own fault.
  if (const al::Error error = context_.take_error(); error != al::Error::none) {
    throw std::logic_error("a checked scene caused " + std::string(al::name_of(error)));
  }
  if (interleaved == nullptr) return device_.skip(frames);
  device_.render({interleaved, static_cast<std::size_t>(frames * channels_)});
}

}  // namespace earshot::player
