// AL_SOFT_events: tells a program's callback when a source changes state, when buffers complete,
// and when the device is lost. Each context that wants events has a thread that polls for them, so
// the mixing thread never runs the callback.

#include <fmt/format.h>

#include <thread>

#include "openal/calls.h"
#include "platform/threads.h"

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

/// Queues the events of everything that has been played so far. Returns false once the context is
/// destroyed.
bool find_events(ALCcontext& context) {
  const DeviceLock lock(*context.device);
  if (context.state != nullptr) context.state->poll();
  return context.state != nullptr;
}

std::optional<al::Event> take_event(ALCcontext& context) {
  const DeviceLock lock(*context.device);
  return context.state != nullptr ? context.state->events().take_oldest() : std::nullopt;
}

/// Delivers the oldest event, and returns false if there is none. The callback's lock is held from
/// taking the event until the callback returns. So a call that empties the queue and then waits for
/// that lock knows that no event is still on its way.
bool deliver_event(ALCcontext& context) {
  const auto delivering = context.event_callback.lock();
  const std::optional<al::Event> event = take_event(context);
  if (event) context.event_callback.call(*event, describe(*event));
  return event.has_value();
}

void deliver_events(const std::shared_ptr<ALCcontext>& context) {
  constexpr std::chrono::milliseconds kPeriod(5);  // about one block of the mixing thread
  for (;; std::this_thread::sleep_for(kPeriod)) {
    try {
      if (!find_events(*context)) return;
      while (deliver_event(*context)) std::this_thread::yield();
    } catch (const std::bad_alloc&) {
      continue;  // the next round tries again
    }
  }
}

void* get_event_pointer(ALenum which) {
  return al_call([&](ALCcontext& context) {
    if (which == AL_EVENT_CALLBACK_FUNCTION_SOFT) return context.event_callback.function();
    if (which != AL_EVENT_CALLBACK_USER_PARAM_SOFT) throw Refusal{AL_INVALID_ENUM, kNoSuchQuery};
    return context.event_callback.user();
  });
}

}  // namespace

void alEventControlSOFT(ALsizei count, const ALenum* types, ALboolean wanted) {
  EARSHOT_LOG_IF_REFUSED(count, types, wanted);
  const std::shared_ptr<ALCcontext> controlled = al_call([&](ALCcontext& context) {
    const std::span tokens = array_of(types, count);
    if (!std::ranges::all_of(tokens, al::EventQueue::is_type))
      throw Refusal{AL_INVALID_ENUM, "there is no such type of event"};
    context.state->poll();  // what happened before a type was enabled raises no event
    for (const ALenum token : tokens)
      context.state->events().want(al::Event::Type{token}, wanted != AL_FALSE);
    if (!context.has_event_thread)
      platform::thread_without_signals(deliver_events, context.shared_from_this()).detach();
    context.has_event_thread = true;
    return context.shared_from_this();
  });
  // A program frees its callback's data after this call, so a running callback must end first.
  // Taking the callback's lock waits for that.
  if (controlled && wanted == AL_FALSE) const auto idle = controlled->event_callback.lock();
}

void alEventCallbackSOFT(ALEVENTPROCSOFT callback, void* user) {
  EARSHOT_LOG_IF_REFUSED(callback, user);
  const std::shared_ptr<ALCcontext> context = current_context();
  if (!context) return note_missing_context();
  context->event_callback.set(callback, user);
}

void* alGetPointerSOFT(ALenum which) {
  EARSHOT_LOG_IF_REFUSED(Token{which});
  return get_event_pointer(which);
}

void alGetPointervSOFT(ALenum which, void** value) {
  EARSHOT_LOG_IF_REFUSED(Token{which}, value);
  if (value != nullptr) *value = get_event_pointer(which);
}
