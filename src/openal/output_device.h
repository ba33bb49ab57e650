#pragma once

#include <functional>
#include <optional>

#include "al/device.h"
#include "engine/renderer.h"
#include "openal/attributes.h"
#include "openal/handles.h"
#include "saving/saver.h"

namespace earshot::openal {

inline constexpr int kMinRate = 8000;
inline constexpr int kMaxRate = 768000;

/// A device that has contexts: the state machine, and the renderer that reads its log.
class OutputDevice : public ALCdevice {
 public:
  // These three take the lock themselves, and only for as long as they must.

  /// Applies attributes, which may mean reading a file and designing filters. Throws a Refusal.
  void configure(const Attributes& attributes);
  /// Destroys a context's state, if it still has one.
  void destroy(ALCcontext& context);
  /// Ends the output for good.
  void close();

  /// For how many frames a suspended context plays on.
  [[nodiscard]] virtual Frame frames_before_suspension() const { return 0; }

  /// Nanoseconds from rendering a frame to hearing it.
  [[nodiscard]] virtual ALCint64SOFT latency() const { return 0; }

  /// The device's clock in nanoseconds, at a frame or now.
  [[nodiscard]] ALCint64SOFT time_at(std::optional<Frame> frame = {}) const;
  /// The first frame at or after a time on that clock.
  [[nodiscard]] Frame frame_at(ALCint64SOFT time) const;

  void end_call(std::unique_lock<std::mutex>& lock) final;
  bool adopt_after_fork() final;
  [[nodiscard]] std::vector<ALCint64SOFT> integers(ALCenum which) final;

  al::Device& state() { return state_; }
  [[nodiscard]] const al::Device& state() const { return state_; }
  [[nodiscard]] const spatial::OutputFormat& format() const { return format_; }
  [[nodiscard]] std::size_t most_sources() const { return mono_sources_ + stereo_sources_; }
  [[nodiscard]] int most_sends() const { return sends_; }

  /// The name of the HRTF in use; empty if there is none.
  [[nodiscard]] const std::string& hrtf_name() const { return hrtf_name_; }

 protected:
  /// How one kind of device takes on attributes.
  struct Change {
    /// The rate and the speakers. Throws a Refusal.
    std::function<spatial::OutputFormat(bool for_headphones)> choose_format;
    /// Called with the lock. `switch_mixer` must be called while nothing renders, and is empty if
    /// the mixer stays. It throws if it has changed nothing.
    std::function<void(const spatial::OutputFormat& format,
                       const std::function<void()>& switch_mixer)>
        install;
  };

  OutputDevice(std::string its_name, bool real_time);

  void apply(const Attributes& attributes, const Change& change);

  /// Calls `apply`.
  virtual void take_attributes(const Attributes& attributes) = 0;

  /// The pairs of ALC_ALL_ATTRIBUTES that only this kind of device has.
  [[nodiscard]] virtual std::vector<ALCint> own_attributes() const = 0;

  /// Whether another thread is reading the log.
  [[nodiscard]] virtual bool is_mixing() const { return false; }
  virtual void stop_mixing() {}
  /// Lets the block that is being mixed reach the sink, and mixes no more. Any thread may call it,
  /// without the lock, as the process exits.
  virtual void stop_for_exit() {}

  /// Whether a fork has cut this device off from its renderer and its output. It is then lost for
  /// good, but calls on its objects still work.
  [[nodiscard]] bool is_orphaned() const { return orphaned_; }

  /// Keeps the device from being configured, paused or closed. Take it before the device's lock.
  /// Throws a Refusal for an orphan.
  [[nodiscard]] std::unique_lock<std::mutex> hold_format();

  engine::Renderer& renderer() { return renderer_; }
  [[nodiscard]] bool is_configured() const { return configured_; }

 private:
  void switch_to(std::unique_ptr<mixer::Mixer> mixer, const std::string& sofa);

  al::Device state_;
  engine::Renderer renderer_;
  std::optional<saving::Saver> saver_;
  bool closed_ = false;
  bool orphaned_ = false;
  std::mutex configuring_;  ///< the members below change only under both locks
  spatial::OutputFormat format_;
  std::atomic<bool> configured_ = false;
  Frame format_frame_ = 0;  ///< at which the format came, and the clock then
  ALCint64SOFT format_time_ = 0;
  ALCint mono_sources_ = 4095;
  ALCint stereo_sources_ = 1;
  ALCint sends_ = al::kMaxSends;
  ALCint hrtf_status_ = ALC_HRTF_DISABLED_SOFT;
  std::string hrtf_name_;
};

}  // namespace earshot::openal
