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
  ~PlaybackDevice() override { join(); }
  PlaybackDevice(const PlaybackDevice&) = delete;
  PlaybackDevice& operator=(const PlaybackDevice&) = delete;

  /// Moves to a sink, also once the old one is lost. It takes the lock itself. If it throws,
  /// the device stays with the sink that it had.
  void reopen(const std::string& sink_name, const Attributes& attributes);

  /// ALC_SOFT_pause_device. A pause waits for the block that is being mixed, so offsets then hold.
  /// It takes the lock itself.
  void set_paused(bool paused);

  void begin_call() override;
  [[nodiscard]] Frame frames_before_suspension() const override;
  [[nodiscard]] ALCint64SOFT latency() const override;

 private:
  struct Sink {
    std::string wanted;   ///< the name that it was opened by
    std::string address;  ///< what `wanted` stood for then
    std::string name;
    spatial::Layout speakers;
    live::Shape shape;
    std::unique_ptr<live::Sink> output;
  };

  void take_attributes(const Attributes& attributes) override;
  [[nodiscard]] std::vector<ALCint> own_attributes() const override;
  [[nodiscard]] bool is_mixing() const override { return thread_.joinable() && !at_rest_; }
  void stop_mixing() override;
  void stop_for_exit() override;

  /// Finds a sink, and leaves it closed.
  static Sink find_sink(const std::string& wanted);
  static void open_sink(Sink& sink, const spatial::OutputFormat& format);
  [[nodiscard]] spatial::OutputFormat format_for(const Attributes& attributes,
                                                 spatial::Layout speakers,
                                                 bool for_headphones) const;
  void refit(const spatial::OutputFormat& next, const std::function<void()>& switch_mixer);
  void start_mixing();
  void mix(std::vector<float> block);
  void wait_for_block() { const std::lock_guard lock(in_block_); }
  void end_mixing_thread();
  void join();

  Sink sink_;
  std::mutex in_block_;  ///< held while a block is mixed
  std::atomic<bool> paused_ = false;
  bool at_rest_ = false;  ///< paused, and the last block has ended
  std::atomic<bool> stopping_ = false;
  std::atomic<bool> sink_failed_ = false;
  std::atomic<bool> thread_runs_ = false;
  std::thread thread_;
};

}  // namespace earshot::openal
