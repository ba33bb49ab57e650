#pragma once

#include <AL/alext.h>

#include <atomic>
#include <memory>
#include <mutex>
#include <string>

#include "al/context.h"

namespace earshot::openal {

class OutputDevice;

/// Thrown inside an entry point to fail it with an AL or ALC error.
struct Refusal {
  int error;
};

}  // namespace earshot::openal

/// What every kind of device handle stands for.
struct ALCdevice {
  explicit ALCdevice(std::string its_name) : name(std::move(its_name)) {}
  virtual ~ALCdevice() = default;
  ALCdevice(const ALCdevice&) = delete;
  ALCdevice& operator=(const ALCdevice&) = delete;

  /// Before each call: takes note of what the hardware has done since the last.
  virtual void begin_call() {}
  /// After each call, whether it failed or not.
  virtual void end_call() {}

  /// The answer to alcGetIntegerv. Throws a Refusal.
  [[nodiscard]] virtual std::vector<ALCint> integers(ALCenum which) = 0;

  std::string name;
  std::mutex mutex;  ///< guards the device and its contexts; no mixing thread ever takes it
  std::atomic<ALCenum> error = ALC_NO_ERROR;
  bool connected = true;
};

/// What a context handle stands for.
struct ALCcontext {
  std::shared_ptr<earshot::openal::OutputDevice> device;
  earshot::al::Context* state = nullptr;  ///< null once destroyed
  bool deferring = false;                 ///< by alDeferUpdatesSOFT
  bool suspended = false;

  /// Holds or releases changes, by those two.
  void update_holding() const { state->hold_changes(deferring || suspended); }
};

namespace earshot::openal {

/// Holds a device for one call.
class DeviceLock {
 public:
  explicit DeviceLock(ALCdevice& device) : device_(&device), lock_(device.mutex) {
    device.begin_call();
  }
  ~DeviceLock() { device_->end_call(); }
  DeviceLock(const DeviceLock&) = delete;
  DeviceLock& operator=(const DeviceLock&) = delete;

 private:
  ALCdevice* device_;
  std::lock_guard<std::mutex> lock_;
};

}  // namespace earshot::openal
