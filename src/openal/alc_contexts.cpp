// Contexts (OpenAL 1.1, 6.2; ALC_EXT_thread_local_context). `alc_call` runs a function, and turns a
// Refusal that it throws into an ALC error. The error is set on the device that is given, or
// globally for null. `enrol` makes a handle valid, and `withdraw` makes it invalid.

#include "openal/calls.h"

using namespace earshot;
using namespace earshot::openal;

namespace {

void set_suspended(const ALCcontext* handle, bool suspended) {
  alc_call(nullptr, [&] {
    const std::shared_ptr<ALCcontext> context = find_context(handle);
    const DeviceLock lock(*context->device);
    if (context->state == nullptr || std::exchange(context->suspended, suspended) == suspended)
      return;
    // A suspended context defers the program's changes, and falls silent after as many frames as
    // its device allows.
    context->update_holding();
    context->state->suspend(suspended ? context->device->frames_before_suspension() : kNever);
  });
}

}  // namespace

ALCcontext* alcCreateContext(ALCdevice* handle, const ALCint* attributes) {
  EARSHOT_LOG_IF_REFUSED(handle, AttributeList{attributes});
  return alc_call(handle, [&] {
    const auto device = find_device_as<OutputDevice>(handle);
    device->configure(Attributes(attributes));
    const DeviceLock lock(*device);
    if (!device->connected) throw Refusal{ALC_INVALID_DEVICE, kDeviceLost};
    al::Context& state = device->state().create_context();
    if (kLogsRefusals) state.observe_errors(note_context_error);
    return enrol(std::make_shared<ALCcontext>(device, state));
  });
}

void alcDestroyContext(ALCcontext* handle) {
  EARSHOT_LOG_IF_REFUSED(handle);
  alc_call(nullptr, [&] {
    const std::shared_ptr<ALCcontext> context = find_context(handle);
    withdraw(handle);
    context->device->destroy(*context);
  });
}

ALCboolean alcMakeContextCurrent(ALCcontext* handle) {
  EARSHOT_LOG_IF_REFUSED(handle);
  return alc_call(nullptr, [&]() -> ALCboolean {
    set_process_context(handle);
    return ALC_TRUE;
  });
}

ALCboolean alcSetThreadContext(ALCcontext* handle) {
  EARSHOT_LOG_IF_REFUSED(handle);
  return alc_call(nullptr, [&]() -> ALCboolean {
    set_thread_context(handle);
    return ALC_TRUE;
  });
}

ALCcontext* alcGetCurrentContext() { return current_context_handle(); }

ALCcontext* alcGetThreadContext() { return thread_context_handle(); }

ALCdevice* alcGetContextsDevice(ALCcontext* handle) {
  EARSHOT_LOG_IF_REFUSED(handle);
  return alc_call(nullptr, [&]() -> ALCdevice* { return find_context(handle)->device.get(); });
}

void alcSuspendContext(ALCcontext* handle) {
  EARSHOT_LOG_IF_REFUSED(handle);
  set_suspended(handle, true);
}

void alcProcessContext(ALCcontext* handle) {
  EARSHOT_LOG_IF_REFUSED(handle);
  set_suspended(handle, false);
}
