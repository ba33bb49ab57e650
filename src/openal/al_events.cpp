// AL_SOFT_events. A thread of the context looks for them, so that the mixing thread need not.

#include <fmt/format.h>

#include <thread>

#include "live/quiet_thread.h"
#include "openal/calls.h"

using namespace earshot;
using namespace earshot::openal;

namespace {

std::string describe(const al::Event& event) {
  const auto source = static_cast<ALuint>(event.source);
  if (event.type == al::Event::Type::disconnected) return "the device was lost";
  if (event.type == al::Event::Type::buffers_completed)
    return fmt::format("source {} completed {}", source, text::count_of(event.value, "buffer"));
  constexpr std::array kStates{"AL_INITIAL", "AL_PLAYING", "AL_PAUSED", "AL_STOPPED"};
  return fmt::format("source {} is {}", source, kStates[event.value - AL_INITIAL]);
}

/// Empty once the context is destroyed.
std::optional<std::vector<al::Event>> take_events(ALCcontext& context) {
  const DeviceLock lock(*context.device);
  if (context.state == nullptr) return std::nullopt;
  context.state->poll();
  return context.state->events().take();
}

void deliver_events(const std::shared_ptr<ALCcontext>& context) {
  constexpr std::chrono::milliseconds kPeriod(5);  // about a block
  while (const auto events = take_events(*context)) {
    for (const al::Event& event : *events) context->event_callback.call(event, describe(event));
    std::this_thread::sleep_for(kPeriod);
  }
}

}  // namespace

void alEventControlSOFT(ALsizei count, const ALenum* types, ALboolean wanted) {
  al_call([&](ALCcontext& context) {
    const std::span tokens = array_of(types, count);
    if (!std::ranges::all_of(tokens, al::EventQueue::is_type)) throw Refusal{AL_INVALID_ENUM};
    context.state->poll();  // what has happened so far goes by the old choice
    for (const ALenum token : tokens)
      context.state->events().want(al::Event::Type{token}, wanted != AL_FALSE);
    if (context.has_event_thread) return;
    live::quiet_thread(deliver_events, context.shared_from_this()).detach();
    context.has_event_thread = true;
  });
}

void alEventCallbackSOFT(ALEVENTPROCSOFT callback, void* user) {
  if (const std::shared_ptr<ALCcontext> context = current_context())
    context->event_callback.set(callback, user);
}

void* alGetPointerSOFT(ALenum which) {
  return al_call([&](ALCcontext& context) {
    if (which == AL_EVENT_CALLBACK_FUNCTION_SOFT) return context.event_callback.function();
    if (which != AL_EVENT_CALLBACK_USER_PARAM_SOFT) throw Refusal{AL_INVALID_ENUM};
    return context.event_callback.user();
  });
}

void alGetPointervSOFT(ALenum which, void** value) {
  if (value != nullptr) *value = alGetPointerSOFT(which);
}
