#pragma once

#include <thread>

#include "live/output.h"
#include "openal/output_device.h"

namespace earshot::openal {

/// A device with a mixing thread, which feeds a sound card. While that thread mixes, the renderer
/// is its alone; otherwise it belongs to whoever has the device's lock.
class PlaybackDevice final : public OutputDevice {
 public:
  /// `sink_name` is as live::Output takes it, or "null", or "wav:PATH". Throws OutputError.
  explicit PlaybackDevice(const std::string& sink_name);
  ~PlaybackDevice() override { stop_mixing(); }
  PlaybackDevice(const PlaybackDevice&) = delete;
  PlaybackDevice& operator=(const PlaybackDevice&) = delete;

  /// ALC_SOFT_pause_device. A pause waits for the block that is being mixed, so offsets then hold.
  void set_paused(bool paused);

  void close() override;
  void begin_call() override;
  [[nodiscard]] Frame frames_before_suspension() const override;
  [[nodiscard]] bool is_mixing() const override { return thread_.joinable() && !paused_; }

 private:
  [[nodiscard]] spatial::OutputFormat choose_format(const Attributes& attributes) const override;
  void adopt(const Attributes& attributes, std::unique_ptr<mixer::Mixer> mixer) override;
  [[nodiscard]] std::vector<ALCint> own_attributes() const override;

  void open_sink(const spatial::OutputFormat& format);
  void mix(std::vector<float> block);
  void stop_mixing();

  std::string sink_name_;
  std::unique_ptr<live::Sink> sink_;
  std::mutex in_block_;  ///< held while a block is mixed; only a pause waits for it
  std::atomic<bool> paused_ = false;
  std::atomic<bool> stopping_ = false;
  std::atomic<bool> sink_failed_ = false;
  std::thread thread_;
};

}  // namespace earshot::openal
