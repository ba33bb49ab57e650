#pragma once

#include <numeric>

#include "engine/virtual_device.h"
#include "support/audio.h"

namespace earshot::test {

/// A mono device with one source.
struct Rig {
  engine::VirtualDevice device{{kRate, spatial::Layout::mono}};
  al::Context& context = device.context();
  al::SourceName source = context.create_source();

  /// A 16-bit buffer whose samples count up from `first`.
  al::BufferName counting(int frames, float first = 1, int rate = kRate) {
    auto samples = std::make_shared<sound::Samples>(sound::Samples{rate, 1, Signal(frames)});
    std::iota(samples->planes.begin(), samples->planes.end(), first);
    const al::BufferName buffer = context.create_buffer();
    context.fill_buffer(buffer, samples, al::Storage::plain(16, 1));
    return buffer;
  }

  /// Turns delay on, and puts the source where its sound takes `frames` frames, at gain 1.
  void move_away(double frames) {
    context.enable(al::Capability::distance_delay, true);
    context.set_world(al::Attribute::speed_of_sound, kRate);
    context.set_world(al::Attribute::distance_model, 0);
    context.set_source(source, al::Attribute::position, Vec3{frames, 0, 0});
  }

  void queue(const std::vector<al::BufferName>& buffers) { context.queue_buffers(source, buffers); }

  std::vector<al::BufferName> unqueue(int count) {
    std::vector<al::BufferName> buffers(count);
    context.unqueue_buffers(source, buffers);
    return buffers;
  }

  Signal render(int frames) {
    Signal out(frames);
    device.render(out);
    return out;
  }

  al::SourceStatus status() { return context.status(source).value(); }
};

}  // namespace earshot::test
