#pragma once

#include "live/converter.h"
#include "live/stream.h"

namespace earshot::live {

/// Where a paced stream of frames goes. Failures throw OutputError.
class Sink {
 public:
  virtual ~Sink() = default;

  /// Returns once the frames are taken, which paces the caller.
  virtual void write(std::span<const float> interleaved) = 0;
};

/// Plays each channel on its speaker, converted if the device needs that. Once the device has
/// started, `write` does not allocate.
class Output final : public Sink {
 public:
  Output(const std::string& device, const Shape& shape, double latency_seconds, int block = 256);

  void write(std::span<const float> interleaved) override;

  /// Waits until all that was written has been played.
  void finish();

  [[nodiscard]] const std::string& name() const { return stream_.name(); }
  [[nodiscard]] std::string conversion() const { return converter_.description(); }
  int underruns() { return stream_.exchange().faults; }

 private:
  void wait();

  Stream stream_;
  Shape shape_;
  Converter converter_;
  bool started_ = false;
};

/// Takes frames at the pace of the clock, and writes them to a WAV file if `path` is not empty.
std::unique_ptr<Sink> clocked_sink(const Shape& shape, const std::string& path);

}  // namespace earshot::live
