#pragma once

#include <memory>
#include <vector>

#include "openal/handles.h"

/// The handles that are valid, and the current contexts. It is thread-safe, and is never destroyed,
/// so it serves a program's exit handlers too.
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

/// The same for a device of one kind.
template <class Device>
std::shared_ptr<Device> find_device_as(const ALCdevice* handle) {
  if (auto device = std::dynamic_pointer_cast<Device>(find_device(handle))) return device;
  throw Refusal{ALC_INVALID_DEVICE};
}

/// Makes a context's handle invalid for each context of the device, and returns those contexts.
std::vector<std::shared_ptr<ALCcontext>> withdraw_contexts_of(const OutputDevice& device);

/// Null is no context. Each throws a Refusal for any other handle that is not valid.
void set_process_context(const ALCcontext* handle);
void set_thread_context(const ALCcontext* handle);

/// The handle that this thread has set, even if another thread has destroyed its context.
ALCcontext* thread_context_handle();
ALCcontext* current_context_handle();

/// The thread's context if it has set one, and otherwise the process's. Null if that is gone.
std::shared_ptr<ALCcontext> current_context();

/// These use the error of a device or, if `handle` is none, the global one.
void set_alc_error(const ALCdevice* handle, ALCenum error);
ALCenum take_alc_error(const ALCdevice* handle);

/// Programs keep the strings that they are given, so each distinct one lives for good.
const char* lasting(const std::string& text);

}  // namespace earshot::openal
