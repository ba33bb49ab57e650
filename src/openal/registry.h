#pragma once

#include <memory>
#include <vector>

#include "openal/handles.h"

/// The registry knows which device and context handles are valid, and which contexts are current. A
/// program's handle is looked up here before it is used, so a stale one gives an error and not a
/// crash. The registry is thread-safe. It is never destroyed, so a program's exit handlers can
/// still call OpenAL.
namespace earshot::openal {

/// Each makes a handle valid, and returns it.
ALCdevice* enrol(const std::shared_ptr<ALCdevice>& device);
ALCcontext* enrol(const std::shared_ptr<ALCcontext>& context);

/// Each makes a handle invalid, and no longer current. It throws a Refusal if it was not valid.
void withdraw(const ALCdevice* handle);
void withdraw(const ALCcontext* handle);

/// Each throws a Refusal for a handle that is not valid.
std::shared_ptr<ALCdevice> find_device(const ALCdevice* handle);
std::shared_ptr<ALCcontext> find_context(const ALCcontext* handle);

/// Like find_device, but it also refuses a device that is not of the type `Device`.
template <class Device>
std::shared_ptr<Device> find_device_as(const ALCdevice* handle) {
  if (auto device = std::dynamic_pointer_cast<Device>(find_device(handle))) return device;
  throw Refusal{ALC_INVALID_DEVICE, "the function is for another kind of device"};
}

/// Withdraws every context of the device, and returns those contexts.
std::vector<std::shared_ptr<ALCcontext>> withdraw_contexts_of(const OutputDevice& device);

/// Each makes a context current, or none for null. It throws a Refusal for a handle that is not
/// valid. set_process_context also clears the calling thread's own context.
void set_process_context(const ALCcontext* handle);
void set_thread_context(const ALCcontext* handle);

/// The handle that this thread has set, even if another thread has destroyed its context.
ALCcontext* thread_context_handle();
/// That handle if the thread has set one, and otherwise the handle of the process's context.
ALCcontext* current_context_handle();

/// The thread's context if it has set one, and otherwise the process's. Null if that is gone.
std::shared_ptr<ALCcontext> current_context();

/// set_alc_error records a device's ALC error, unless an earlier error is still unread.
/// take_alc_error returns the error and clears it. If `handle` is not a valid device, both use the
/// global error.
void set_alc_error(const ALCdevice* handle, ALCenum error);
ALCenum take_alc_error(const ALCdevice* handle);

/// Returns a copy of `text` that is never freed, because programs keep the strings that OpenAL
/// gives them. Equal strings share one copy.
const char* lasting(const std::string& text);

}  // namespace earshot::openal
