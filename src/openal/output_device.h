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

/// The base of the OpenAL devices that have contexts: PlaybackDevice and LoopbackDevice. It joins
/// an al::Device, which holds OpenAL's state and logs each change as a command, to the renderer
/// that turns those commands into audio. If EARSHOT_SAVE is set, a saver reads the log too, and
/// records the program's calls on disk.
///
/// There are two locks. The device's lock, `mutex`, is held for each OpenAL call. hold_format() is
/// held for longer, while the format changes.
class OutputDevice : public ALCdevice {
 public:
  // Call the next three without the device's lock. They take it only for as long as they must.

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

  void end_call(std::unique_lock<std::mutex>& lock) noexcept final;
  bool adopt_after_fork() final;
  [[nodiscard]] std::vector<ALCint64SOFT> integers(ALCenum which) final;

  al::Device& state() { return state_; }
  [[nodiscard]] const al::Device& state() const { return state_; }
  [[nodiscard]] const spatial::OutputFormat& format() const { return format_; }
  [[nodiscard]] std::size_t most_sources() const { return mono_sources_ + stereo_sources_; }
  [[nodiscard]] int most_sends() const { return sends_; }

  /// How many resamplers AL_SOFT_source_resampler lists. `sinc_best` is listed only where it is the
  /// default, since some programs take the last of the list, and must keep their sound.
  [[nodiscard]] int resampler_count() const {
    return static_cast<int>(std::max(format_.interpolation, sound::Interpolation::sinc)) + 1;
  }

  /// The name of the HRTF in use; empty if there is none.
  [[nodiscard]] std::string hrtf_name() const;

 protected:
  /// The steps of applying attributes that differ between the kinds of device.
  struct Change {
    /// Chooses the sample rate and the speaker layout. Throws a Refusal.
    std::function<spatial::OutputFormat(bool for_headphones)> choose_format;
    /// Puts the format into effect, with the device's lock held. Unless `switch_mixer` is empty,
    /// `install` must call it while nothing renders. `install` may throw only if it has changed
    /// nothing.
    std::function<void(const spatial::OutputFormat& format,
                       const std::function<void()>& switch_mixer)>
        install;
  };

  OutputDevice(std::string its_name, bool real_time);

  void apply(const Attributes& attributes, const Change& change);

  /// An implementation calls apply() with its own Change.
  virtual void take_attributes(const Attributes& attributes) = 0;

  /// The pairs of ALC_ALL_ATTRIBUTES that only this kind of device has.
  [[nodiscard]] virtual std::vector<ALCint> own_attributes() const = 0;

  /// Whether another thread is rendering, and so reading the command log.
  [[nodiscard]] virtual bool is_mixing() const { return false; }
  virtual void stop_mixing() {}
  /// Lets the block that is being mixed reach the sound card or file, and mixes no more. Any thread
  /// may call it, without the lock, as the process exits.
  virtual void stop_for_exit() {}

  /// True in a forked child if the renderer and the output stayed with the parent's threads. Such a
  /// device is disconnected for good, but calls on its sources and buffers still work.
  [[nodiscard]] bool is_orphaned() const { return orphaned_; }

  /// Keeps the device from being configured, paused or closed. Take it before the device's lock.
  /// Throws a Refusal if is_orphaned().
  [[nodiscard]] std::unique_lock<std::mutex> hold_format();

  engine::Renderer& renderer() { return renderer_; }
  [[nodiscard]] bool is_configured() const { return configured_; }

 private:
  /// Waits for any callback that is still running for a stopped stream (AL_SOFT_callback_buffer).
  void wait_for_closed_streams(std::unique_lock<std::mutex>& lock);
  ALCint use_hrtf(const std::string& sofa, spatial::Binaural method,
                  spatial::OutputFormat& format) const;
  void switch_to(std::unique_ptr<mixer::Mixer> mixer, const std::string& sofa);

  al::Device state_;
  engine::Renderer renderer_;
  std::optional<saving::Saver> saver_;
  bool closed_ = false;
  bool orphaned_ = false;
  /// The lock of hold_format(). The members below change only under both this and the device's
  /// lock.
  std::mutex configuring_;
  spatial::OutputFormat format_;
  std::atomic<bool> configured_ = false;
  // When the current format began: as the renderer's frame, and in nanoseconds on the device's
  // clock.
  Frame format_frame_ = 0;
  ALCint64SOFT format_time_ = 0;
  ALCint mono_sources_ = 4095;
  ALCint stereo_sources_ = 1;
  ALCint sends_ = al::kMaxSends;
  ALCint hrtf_status_ = ALC_HRTF_DISABLED_SOFT;
  std::string sofa_;  ///< the file of the HRTF; empty for the default
};

}  // namespace earshot::openal
