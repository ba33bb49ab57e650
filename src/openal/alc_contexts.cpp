// Contexts (OpenAL 1.1, 6.2; ALC_EXT_thread_local_context).

#include "openal/objects.h"

using namespace earshot::openal;

namespace {

void set_suspended(const ALCcontext* handle, bool suspended) {
  alc_call(nullptr, [&] {
    const std::shared_ptr<ALCcontext> context = find_context(handle);
    const std::lock_guard lock(context->device->mutex);
    if (context->state == nullptr || context->suspended_at.has_value() == suspended) return;
    context->suspended_at =
        suspended ? std::optional(std::chrono::steady_clock::now()) : std::nullopt;
    update_holding(*context);
    if (context->device->kind == ALCdevice::Kind::loopback) context->state->suspend(suspended);
  });
}

}  // namespace

ALCcontext* alcCreateContext(ALCdevice* handle, const ALCint* attributes) {
  return on_device(handle, {ALCdevice::Kind::playback, ALCdevice::Kind::loopback},
                   [&](ALCdevice& device) {
                     if (!device.connected || device.closing) throw Refusal{ALC_INVALID_DEVICE};
                     configure(device, attributes);
                     const auto context = std::make_shared<ALCcontext>(
                         ALCcontext{find_device(handle), &device.mixer.create_context()});
                     device.contexts.push_back(context.get());
                     const std::lock_guard lock(registry().mutex);
                     return (registry().contexts[context.get()] = context).get();
                   });
}

void alcDestroyContext(ALCcontext* handle) {
  alc_call(nullptr, [&] {
    const std::shared_ptr<ALCcontext> context = find_context(handle);
    ALCdevice& device = *context->device;
    const std::scoped_lock lock(device.mutex, registry().mutex);
    if (registry().contexts.erase(handle) == 0) return;
    if (registry().current == context) registry().current.reset();
    if (thread_context() == context) thread_context().reset();
    std::erase(device.contexts, handle);
    device.mixer.destroy_context(*context->state);
    context->state = nullptr;
  });
}

ALCboolean alcMakeContextCurrent(ALCcontext* handle) {
  return alc_call(nullptr, [&]() -> ALCboolean {
    std::shared_ptr<ALCcontext> context = handle != nullptr ? find_context(handle) : nullptr;
    thread_context().reset();
    const std::lock_guard lock(registry().mutex);
    registry().current.swap(context);
    return ALC_TRUE;
  });
}

ALCboolean alcSetThreadContext(ALCcontext* handle) {
  return alc_call(nullptr, [&]() -> ALCboolean {
    thread_context() = handle != nullptr ? find_context(handle) : nullptr;
    return ALC_TRUE;
  });
}

ALCcontext* alcGetCurrentContext() { return current_context().get(); }

ALCcontext* alcGetThreadContext() { return thread_context().get(); }

ALCdevice* alcGetContextsDevice(ALCcontext* handle) {
  return alc_call(nullptr, [&] { return find_context(handle)->device.get(); });
}

void alcSuspendContext(ALCcontext* handle) { set_suspended(handle, true); }

void alcProcessContext(ALCcontext* handle) { set_suspended(handle, false); }
