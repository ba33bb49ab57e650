#pragma once

#include <map>

#include "al/device.h"
#include "openal/handles.h"
#include "propagation/renderer.h"

namespace earshot::openal {

inline constexpr int kMinRate = 8000;
inline constexpr int kMaxRate = 768000;
inline constexpr const char* kHrtfName = "MIT KEMAR";

/// The attributes that a program gives for a device or a context.
class Attributes {
 public:
  /// From a list of pairs that ends with 0, or null.
  explicit Attributes(const ALCint* list) {
    for (; list != nullptr && list[0] != 0; list += 2) values_[list[0]] = list[1];
  }

  [[nodiscard]] bool empty() const { return values_.empty(); }
  [[nodiscard]] ALCint get(ALCint token, ALCint otherwise) const {
    return values_.contains(token) ? values_.at(token) : otherwise;
  }

 private:
  std::map<ALCint, ALCint> values_;
};

/// A device that has contexts: the state machine, and the renderer that reads its log.
class OutputDevice : public ALCdevice {
 public:
  /// Applies attributes. Call it without the lock, as it may read a file and design filters; it
  /// takes the lock only to put them in place. Throws a Refusal.
  void configure(const Attributes& attributes);

  /// Destroys a context's state, if it still has one. The device is locked.
  void destroy(ALCcontext& context) {
    if (context.state != nullptr) state_.destroy_context(*std::exchange(context.state, nullptr));
  }

  /// Ends the output for good. The device is locked.
  virtual void close() { connected = false; }

  /// For how many frames a suspended context plays on.
  [[nodiscard]] virtual Frame frames_before_suspension() const { return 0; }

  /// Whether another thread is reading the log.
  [[nodiscard]] virtual bool is_mixing() const { return false; }

  void end_call() final;
  [[nodiscard]] std::vector<ALCint> integers(ALCenum which) final;

  al::Device& state() { return state_; }
  [[nodiscard]] const spatial::OutputFormat& format() const { return format_; }
  [[nodiscard]] std::size_t most_sources() const { return mono_sources_ + stereo_sources_; }

 protected:
  OutputDevice(std::string its_name, bool real_time);

  /// The rate and the speakers that attributes ask for. Throws a Refusal.
  [[nodiscard]] virtual spatial::OutputFormat choose_format(const Attributes& attributes) const = 0;

  /// Takes checked attributes, with the mixer for them if the format is new. The device is locked.
  virtual void adopt(const Attributes& attributes, std::unique_ptr<mixer::Mixer> mixer) = 0;

  /// The pairs of ALC_ALL_ATTRIBUTES that only this kind of device has.
  [[nodiscard]] virtual std::vector<ALCint> own_attributes() const = 0;

  propagation::Renderer& renderer() { return renderer_; }

 private:
  al::Device state_;
  propagation::Renderer renderer_;
  std::mutex configuring_;  ///< the members below change only under both locks
  spatial::OutputFormat format_;
  std::atomic<bool> configured_ = false;
  ALCint mono_sources_ = 4095;
  ALCint stereo_sources_ = 1;
  ALCint hrtf_status_ = ALC_HRTF_DISABLED_SOFT;
};

}  // namespace earshot::openal
