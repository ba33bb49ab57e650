#pragma once

#include "live/converter.h"
#include "live/sink.h"
#include "live/stream.h"

namespace earshot::live {

/// Plays frames on a sound device. Each channel goes to its own speaker, and the rate and channels
/// are converted if the device needs that. Once the device has started, `write` does not allocate.
class Output final : public Sink {
 public:
  /// `device` is as for `find_device`, and `block` is in frames.
  Output(const std::string& device, const Shape& shape, double latency_seconds, int block = 256);

  void write(std::span<const float> interleaved) override;

  /// Lets the device play all that was written, and then pauses it until the next `write`.
  void rest(std::span<const float> silence) override;

  bool is_held_up() override;
  [[nodiscard]] double latency_seconds() const override;

  /// Waits until all that was written has been played.
  void finish();

  /// Whether the open device can play frames of another shape (rate and channels) as well as it
  /// could if it were reopened for them.
  [[nodiscard]] bool suits(const Shape& shape) const;

  /// Changes to a shape for which `suits` is true, with no gap. `last` holds the last frames in the
  /// old shape, and `first` the first frames in the new one. The two are played together, for a
  /// crossfade. They have equally many frames, or none.
  void reshape(const Shape& shape, std::span<const float> last, std::span<const float> first);

  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] const DeviceInfo& device() const { return stream_.device(); }
  [[nodiscard]] const std::string& name() const { return stream_.name(); }
  [[nodiscard]] std::string conversion() const { return converter_.description(); }
  int underruns() { return stream_.exchange().faults; }

 private:
  /// Puts samples in the stream's ring buffer, from which the device plays. Waits about 100 ms at
  /// most for room, and returns how many samples it put.
  std::size_t push(std::span<const float> samples);
  void wait();

  Stream stream_;
  Shape shape_;
  Converter converter_;
  std::vector<float> backlog_;           ///< converted samples that the ring had no room for
  std::atomic<std::size_t> unsent_ = 0;  ///< samples that `push` has yet to put in the ring
  bool resting_ = false;
};

}  // namespace earshot::live
