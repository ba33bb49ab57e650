#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "openal/failures.h"
#include "openal/output_device.h"
#include "openal/refusal_log.h"
#include "openal/registry.h"
#include "platform/fork.h"
#include "text/words.h"

/// Wrappers for the bodies of the exported OpenAL functions. They find and lock the device, and
/// turn exceptions into OpenAL's error codes, since no exception may reach the calling program.
namespace earshot::openal {

/// Sets the ALC error of the device `handle`.
void refuse_alc_call(const ALCdevice* handle, const Refusal& refusal);

/// Each turns the exception that is being handled into an error code, so call it only inside a
/// `catch` block, and without the device's lock.
void fail_alc_call(const ALCdevice* handle) noexcept;
void fail_al_call(ALCcontext& context) noexcept;

/// The al::Context::ErrorObserver that passes a context's errors on to the log of refused calls.
void note_context_error(al::Error error, const char* reason, const al::AttributeInfo* ranged);

inline void note_missing_context() { note_refusal(0, "there is no current context"); }

/// Runs the body of an ALC function. After a failure it sets the error of the device `handle`, and
/// returns zero.
template <class Call>
auto alc_call(const ALCdevice* handle, const Call& call) noexcept -> decltype(call()) {
  try {
    platform::notice_lost_threads();
    return call();
  } catch (...) {
    fail_alc_call(handle);
  }
  return decltype(call())();
}

/// Like alc_call, but it locks the device and passes it to `call`. A device that is not of the type
/// `Device` is refused.
template <class Device, class Call>
auto on_device(const ALCdevice* handle, const Call& call) noexcept {
  return alc_call(handle, [&] {
    const std::shared_ptr<Device> device = find_device_as<Device>(handle);
    const DeviceLock lock(*device);
    return call(*device);
  });
}

/// Runs the body of an AL function on the current context, with its device locked. It returns zero
/// after a failure, or if there is no current context.
template <class Call>
auto al_call(const Call& call) noexcept -> decltype(call(std::declval<ALCcontext&>())) {
  const std::shared_ptr<ALCcontext> context = current_context();
  try {
    if (context) {
      const DeviceLock lock(*context->device);
      if (context->state != nullptr) return call(*context);
    }
    note_missing_context();
  } catch (...) {
    fail_al_call(*context);
  }
  return decltype(call(std::declval<ALCcontext&>()))();
}

inline al::Buffer& find_buffer(ALCcontext& context, ALuint name) {
  al::Buffer* buffer = context.device->state().buffers().find(al::BufferName{name});
  if (buffer == nullptr) throw Refusal{AL_INVALID_NAME, al::kNoSuchBuffer};
  return *buffer;
}

/// An array that a program passed; a negative count or a missing array is refused.
template <class Item>
std::span<Item> array_of(Item* items, ALsizei count) {
  if (count < 0) throw Refusal{AL_INVALID_VALUE, "the count is negative"};
  if (count > 0 && items == nullptr) throw Refusal{AL_INVALID_VALUE, "the array is null"};
  return {items, static_cast<std::size_t>(count)};
}

/// Like array_of, for an array that is to receive new names. An absurdly large count is refused.
inline std::span<ALuint> room_for_names(ALuint* names, ALsizei count) {
  constexpr ALsizei kMostAtOnce = 1 << 22;
  if (count > kMostAtOnce) throw Refusal{AL_INVALID_VALUE, "the count is too large"};
  return array_of(names, count);
}

template <class Name>
std::vector<Name> names_of(const ALuint* names, ALsizei count) {
  std::vector<Name> result;
  for (const ALuint name : array_of(names, count)) result.push_back(Name{name});
  return result;
}

/// Whether `name` is in a space-separated list, in any letter case.
inline bool lists(std::string_view list, std::string_view name) {
  return name.find(' ') == std::string_view::npos &&
         (' ' + text::lowercase(list) + ' ').find(' ' + text::lowercase(name) + ' ') !=
             std::string::npos;
}

}  // namespace earshot::openal
