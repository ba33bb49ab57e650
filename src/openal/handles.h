#pragma once

#include <AL/alext.h>

#include <array>
#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "al/context.h"

/// The objects behind the device and context handles that OpenAL gives to a program, and what each
/// OpenAL function needs to lock them and to fail.
namespace earshot::openal {

class OutputDevice;

/// The function that a program has registered for AL_SOFT_events. Do not hold the device's lock
/// while using this class, since the function may make AL calls, which take that lock.
class EventCallback {
 public:
  /// Replaces the function. It waits for a call of the previous function to return, unless that
  /// function is itself the caller.
  void set(ALEVENTPROCSOFT callback, void* its_user) {
    const std::lock_guard lock(calling_);
    function_ = callback;
    user_ = its_user;
  }

  [[nodiscard]] void* function() const { return reinterpret_cast<void*>(function_.load()); }
  [[nodiscard]] void* user() const { return user_; }

  /// While this is held, the function runs on no other thread.
  [[nodiscard]] std::unique_lock<std::recursive_mutex> lock() { return std::unique_lock(calling_); }

  /// For a forked child, where the thread that may have held the lock does not exist.
  void reset_lock() { std::construct_at(&calling_); }

  /// The caller must hold lock().
  void call(const al::Event& event, const std::string& message) {
    if (const ALEVENTPROCSOFT callback = function_)
      callback(static_cast<ALenum>(event.type), static_cast<ALuint>(event.source), event.value,
               static_cast<ALsizei>(message.size()), message.c_str(), user_);
  }

 private:
  std::recursive_mutex calling_;
  std::atomic<ALEVENTPROCSOFT> function_ = nullptr;
  std::atomic<void*> user_ = nullptr;
};

/// Thrown inside an OpenAL function to make it fail with an AL or ALC error code. The wrappers in
/// calls.h catch it.
struct Refusal {
  int error;
  const char* reason;  ///< in words, for the log of refused calls
  /// If set, the lowest and highest valid value. They complete a reason such as "the value must
  /// be".
  std::optional<std::array<double, 2>> range{};
};

// Reasons that many calls share. al/context.h has more.
inline constexpr const char* kNoSuchDevice = "there is no such device; it may have been closed";
inline constexpr const char* kDeviceLost = "the device has been lost";
inline constexpr const char* kNoSuchQuery = "there is no such query";
inline constexpr const char* kNullName = "the name is null";
inline constexpr const char* kWrongValueType = "the attribute takes another type of value";

}  // namespace earshot::openal

/// The object behind a program's `ALCdevice*`, which OpenAL's headers leave opaque. It is the base
/// of playback, loopback and capture devices.
struct ALCdevice {
  explicit ALCdevice(std::string its_name) : name(std::move(its_name)) {}
  virtual ~ALCdevice() = default;
  ALCdevice(const ALCdevice&) = delete;
  ALCdevice& operator=(const ALCdevice&) = delete;

  /// Runs before each OpenAL call, and notes what the hardware has done since the last call.
  virtual void begin_call() {}
  /// Runs after each OpenAL call, whether it failed or not. It may give up the device's lock, and
  /// then wait.
  virtual void end_call(std::unique_lock<std::mutex>& /*lock*/) noexcept {}

  /// Called in the child after a fork. The child has none of the parent's other threads, and must
  /// not disturb the parent's sound. Returns whether the handle can still be used.
  virtual bool adopt_after_fork() { return false; }

  /// The answer to alcGetIntegerv and alcGetInteger64vSOFT. Throws a Refusal.
  [[nodiscard]] virtual std::vector<ALCint64SOFT> integers(ALCenum which) = 0;

  std::string name;
  std::mutex mutex;  ///< guards the device and its contexts; it is not held while rendering
  std::atomic<ALCenum> error = ALC_NO_ERROR;
  bool connected = true;
};

/// The object behind a program's `ALCcontext*`.
struct ALCcontext : std::enable_shared_from_this<ALCcontext> {
  ALCcontext(std::shared_ptr<earshot::openal::OutputDevice> its_device,
             earshot::al::Context& its_state)
      : device(std::move(its_device)), state(&its_state) {}
  std::shared_ptr<earshot::openal::OutputDevice> device;
  earshot::al::Context* state;  ///< null once destroyed
  bool deferring = false;       ///< by alDeferUpdatesSOFT
  bool suspended = false;       ///< by alcSuspendContext
  bool has_event_thread = false;
  earshot::openal::EventCallback event_callback;

  /// Defers changes while `deferring` or `suspended`.
  void update_holding() const { state->hold_changes(deferring || suspended); }
};

namespace earshot::openal {

/// Locks a device for one OpenAL call, and runs its begin_call() and end_call().
class DeviceLock {
 public:
  // Inlined by force: a game makes several calls for each source in each block.
  __attribute__((always_inline)) explicit DeviceLock(ALCdevice& device)
      : device_(&device), lock_(device.mutex) {
    device.begin_call();
  }
  __attribute__((always_inline)) ~DeviceLock() { device_->end_call(lock_); }
  DeviceLock(const DeviceLock&) = delete;
  DeviceLock& operator=(const DeviceLock&) = delete;

 private:
  ALCdevice* device_;
  std::unique_lock<std::mutex> lock_;
};

}  // namespace earshot::openal
