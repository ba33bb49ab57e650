#pragma once

#include <AL/alext.h>

#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <thread>

#include "al/device.h"
#include "al/formats.h"
#include "live/capture.h"
#include "live/output.h"

/// What a device handle stands for. `mutex` guards it and its contexts.
struct ALCdevice {
  enum class Kind { playback, loopback, capture };

  ALCdevice(Kind its_kind, std::string its_name) : kind(its_kind), name(std::move(its_name)) {}

  const Kind kind;
  std::string name;
  std::mutex mutex;
  std::atomic<ALCenum> error = ALC_NO_ERROR;
  bool connected = true;

  earshot::al::Device mixer{{}};
  std::vector<ALCcontext*> contexts;
  ALCenum channels_token = ALC_STEREO_SOFT;
  ALCenum type_token = ALC_FLOAT_SOFT;
  bool has_format = false;  ///< whether a loopback device has been given one
  ALCint mono_sources = 4095;
  ALCint stereo_sources = 1;
  ALCint hrtf_status = ALC_HRTF_DISABLED_SOFT;

  std::string sink_name;  ///< as Output takes it, or "null", or "wav:PATH"
  std::shared_ptr<earshot::live::Sink> sink;
  std::thread thread;
  bool paused = false;
  bool closing = false;

  std::unique_ptr<earshot::live::Capture> capture;
  const earshot::al::SampleFormat* capture_format = nullptr;
};

/// What a context handle stands for.
struct ALCcontext {
  std::shared_ptr<ALCdevice> device;
  earshot::al::Context* state = nullptr;  ///< null once destroyed
  bool deferring = false;                 ///< by alDeferUpdatesSOFT
  std::optional<std::chrono::steady_clock::time_point> suspended_at;
};

namespace earshot::openal {

/// The handles that are valid, and the current context: the only global state in the project.
struct Registry {
  std::mutex mutex;
  std::map<const ALCdevice*, std::shared_ptr<ALCdevice>> devices;
  std::map<const ALCcontext*, std::shared_ptr<ALCcontext>> contexts;
  std::shared_ptr<ALCcontext> current;
  std::atomic<ALCenum> error = ALC_NO_ERROR;  ///< of calls with no valid device
};

Registry& registry();
std::shared_ptr<ALCcontext>& thread_context();
std::shared_ptr<ALCcontext> current_context();

/// Thrown inside an entry point to fail it with an AL or ALC error.
struct Refusal {
  int error;
};

/// Makes a device's handle valid, and returns it.
ALCdevice* enrol(const std::shared_ptr<ALCdevice>& device);

/// Both throw a Refusal for a handle that is not valid.
std::shared_ptr<ALCdevice> find_device(const ALCdevice* handle);
std::shared_ptr<ALCcontext> find_context(const ALCcontext* handle);

/// Sets the error of a device or, if `handle` is none, the global one.
void set_alc_error(const ALCdevice* handle, ALCenum error);

/// Runs an ALC call. After a failure it sets the error, and returns zero.
template <class Call>
auto alc_call(const ALCdevice* handle, const Call& call) noexcept -> decltype(call()) {
  try {
    return call();
  } catch (const Refusal& refusal) {
    set_alc_error(handle, refusal.error);
  } catch (const std::bad_alloc&) {
    set_alc_error(handle, ALC_OUT_OF_MEMORY);
  } catch (...) {
    set_alc_error(handle, ALC_INVALID_VALUE);
  }
  return decltype(call())();
}

/// The same on a locked device, which must be of one of `kinds`.
template <class Call>
auto on_device(const ALCdevice* handle, std::initializer_list<ALCdevice::Kind> kinds,
               const Call& call) noexcept {
  return alc_call(handle, [&] {
    const std::shared_ptr<ALCdevice> device = find_device(handle);
    if (std::find(kinds.begin(), kinds.end(), device->kind) == kinds.end())
      throw Refusal{ALC_INVALID_DEVICE};
    const std::lock_guard lock(device->mutex);
    return call(*device);
  });
}

/// Runs an AL call on the current context, locked. With none, or after a failure, it returns zero.
template <class Call>
auto al_call(const Call& call) noexcept -> decltype(call(std::declval<ALCcontext&>())) {
  if (const std::shared_ptr<ALCcontext> context = current_context()) {
    const std::lock_guard lock(context->device->mutex);
    try {
      if (context->state != nullptr) return call(*context);
    } catch (const Refusal& refusal) {
      context->state->raise(static_cast<al::Error>(refusal.error));
    } catch (...) {
      context->state->raise(al::Error::out_of_memory);
    }
  }
  return decltype(call(std::declval<ALCcontext&>()))();
}

/// An array that a program passed; a negative count or a missing array is refused.
template <class Item>
std::span<Item> array_of(Item* items, ALsizei count) {
  if (count < 0 || (count > 0 && items == nullptr)) throw Refusal{AL_INVALID_VALUE};
  return {items, static_cast<std::size_t>(count)};
}

template <class Name>
std::vector<Name> names_of(const ALuint* names, ALsizei count) {
  std::vector<Name> result;
  for (const ALuint name : array_of(names, count)) result.push_back(Name{name});
  return result;
}

/// Empty for a variable that is not set.
std::string environment(const char* name);

/// Whether a list of names between spaces has this one, in any letter case.
bool lists(std::string_view list, std::string_view name);

/// Applies a zero-terminated list of attributes to a locked output device. Throws a Refusal.
void configure(ALCdevice& device, const ALCint* attributes);

/// The bits of a loopback sample type; 0 if it is none.
int bits_of_type(ALCenum type);
std::optional<spatial::Layout> layout_of(ALCenum channels);

/// Calls a step of a locked capture device, and notes if the device has gone.
void drive_capture(ALCdevice& device, void (live::Capture::*step)());

/// Holds or releases a context's changes, by its `deferring` and `suspended_at`.
void update_holding(ALCcontext& context);

inline constexpr const char* kHrtfName = "MIT KEMAR";
inline constexpr ALCint kBlockFrames = 256;

}  // namespace earshot::openal
