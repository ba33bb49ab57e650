#pragma once

#include <atomic>
#include <mutex>
#include <thread>

#include "live/output.h"
#include "openal/output_device.h"

namespace earshot::openal {

/// An OpenAL device that plays in real time. Its mixing thread renders blocks and writes them to a
/// sink: a sound card, a WAV file, or nowhere. While that thread mixes, only it may use the
/// renderer. At other times the renderer belongs to whoever holds the device's lock.
class PlaybackDevice final : public OutputDevice {
 public:
  /// `sink_name` is a sound card's name as live::Output accepts it, or "null", or "wav:PATH".
  /// Throws OutputError.
  explicit PlaybackDevice(const std::string& sink_name);
  ~PlaybackDevice() override { join(); }
  PlaybackDevice(const PlaybackDevice&) = delete;
  PlaybackDevice& operator=(const PlaybackDevice&) = delete;

  /// ALC_SOFT_reopen_device: moves to another sink, even after the old one is lost. Call it without
  /// the device's lock. If it throws, the device keeps the sink that it had.
  void reopen(const std::string& sink_name, const Attributes& attributes);

  /// ALC_SOFT_pause_device. Pausing waits for the block that is being mixed, so the sources'
  /// offsets do not move after it returns. Call it without the device's lock.
  void set_paused(bool paused);

  void begin_call() override;
  [[nodiscard]] Frame frames_before_suspension() const override;
  [[nodiscard]] ALCint64SOFT latency() const override;

 private:
  enum class ThreadState {
    stopped,  ///< the mixing thread has not been started, or has ended on request
    running,
    stopping,  ///< the thread has been asked to end, and is finishing its block
    failed,    ///< the sink is lost and the thread has ended; the next call disconnects the device
  };

  /// How far a pause has come. It is kept apart from ThreadState because every change of format
  /// restarts the thread, and a pause must survive that. While paused, the thread runs and writes
  /// silence.
  enum class Pause {
    none,
    requested,  ///< a last block may still be rendering
    complete,
  };

  struct Sink {
    std::string wanted;  ///< the name that the program or the user gave
    std::string
        address;  ///< the file or sound card that `wanted` resolved to; empty for the default card
    std::string name;  ///< what ALC reports
    spatial::Layout speakers;
    live::Shape shape;
    std::unique_ptr<live::Sink> output;
  };

  void take_attributes(const Attributes& attributes) override;
  [[nodiscard]] std::vector<ALCint> own_attributes() const override;
  [[nodiscard]] bool is_mixing() const override {
    return thread_.joinable() && pause_ != Pause::complete;
  }
  void stop_mixing() override;
  void stop_for_exit() override;

  /// Resolves a sink's name, without opening the sink.
  static Sink find_sink(const std::string& wanted);
  static void open_sink(Sink& sink, const spatial::OutputFormat& format);
  [[nodiscard]] spatial::OutputFormat format_for(const Attributes& attributes,
                                                 spatial::Layout speakers,
                                                 bool for_headphones) const;
  void change_format(const spatial::OutputFormat& next, const std::function<void()>& switch_mixer);
  void start_mixing();
  void mix(std::vector<float> block);
  void wait_for_block() { const std::lock_guard lock(in_block_); }
  void request_stop();
  void end_mixing_thread();
  void join();

  Sink sink_;
  std::mutex in_block_;  ///< held while a block is mixed
  std::atomic<ThreadState> thread_state_ = ThreadState::stopped;
  std::atomic<Pause> pause_ = Pause::none;
  std::thread thread_;
};

}  // namespace earshot::openal
