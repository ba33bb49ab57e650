// `is_unbounded` tells whether something in a scene can make the output depend on arbitrarily old
// sound. Each overload names every member of its type in a structured binding, used or not. A new
// member then stops this file from compiling until someone has decided whether it can do that. If
// such a member were overlooked, live play would differ from a render after a skip.

#include "output/scene_memory.h"

#include <algorithm>

#include "mixer/segments.h"

namespace earshot::output {
namespace {

bool is_unbounded(const scene::Settings& settings) {
  const auto& [assignments, model, distance_delay, offset, has_default_model,
               has_default_max_gain] = settings;
  return std::ranges::any_of(assignments, al::is_efx, &scene::Assignment::attribute);
}

bool is_unbounded(const scene::Source& source) {
  const auto& [name, location, clips, sound_changes, captures, variation, overlaps, pool_size,
               starts, stop, settings, call_target, is_idle, is_stream, labels, event_class, bus,
               sounds, muted_sounds, has_spatialize_event] = source;
  return is_unbounded(settings);
}

bool is_unbounded(const scene::Event& event) {
  const auto& [frame, location, target, sources, action, settings, sets_sound, effect_change] =
      event;
  return is_unbounded(settings);
}

bool is_unbounded(const scene::Space& space) {
  const auto& [room, location, air, tail_shapes] = space;
  return room || air;
}

bool is_unbounded(const spatial::OutputFormat& format) {
  const auto& [rate, layout, interpolation, speakers, hrtf, limiter, microphones] = format;
  return limiter;
}

bool is_unbounded(const scene::Scene& scene) {
  const auto& [file, output, world, listener, sources, sounds, events, calls, space, effects, buses,
               expectations, tolerance, openal_tolerance, store, inputs, track_starts, meaning,
               values] = scene;
  const auto unbounded = [](const auto& item) { return is_unbounded(item); };
  // A take's calls may set up any filter or effect.
  return calls || !effects.empty() || is_unbounded(output.device) || is_unbounded(space) ||
         std::ranges::any_of(sources, unbounded) || std::ranges::any_of(events, unbounded);
}

}  // namespace

std::optional<Frame> memory_frames(const scene::Scene& scene) {
  if (is_unbounded(scene)) return std::nullopt;
  const spatial::OutputFormat& format = scene.output.device;
  // An eighth of a second and four ticks of 64 frames allow for gain ramps and resampling.
  return format.rate / 8 + 4 * mixer::kTick + (format.hrtf ? format.hrtf->ring_frames() : 0);
}

}  // namespace earshot::output
