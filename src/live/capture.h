#pragma once

#include <optional>

#include "live/converter.h"
#include "live/stream.h"

namespace earshot::live {

/// A capture device (OpenAL 1.1, 6.4.2): input in the shape that was asked for, kept until it is
/// read. Use it from one thread at a time. Failures throw OutputError. Once it has
/// started, nothing allocates.
class Capture {
 public:
  /// The name of a device that gives silence, on machines with no sound card too.
  static constexpr std::string_view kSilence = "null";

  /// Holds at least `capacity` frames. What does not fit is dropped, and counted as an overrun.
  Capture(const std::string& device, int rate, int channels, Frame capacity);

  /// Starting again drops what is unread; stopping does not. A stopped device records nothing.
  void start();
  void stop();

  /// Takes in what the device has delivered. Throws if it has gone, and keeps what there was.
  void update();

  [[nodiscard]] Frame available() const { return static_cast<Frame>(ready_.filled()) / channels_; }

  /// `interleaved` holds no more than is available.
  void read(std::span<float> interleaved) { ready_.read(interleaved); }

  [[nodiscard]] std::string name() const {
    return stream_ ? stream_->name() : std::string(kSilence);
  }
  /// As Exchange::route. It allocates.
  [[nodiscard]] std::string route() const { return stream_ ? stream_->exchange().route() : ""; }
  [[nodiscard]] std::string conversion() const {
    return converter_ ? converter_->description() : "";
  }
  int overruns() { return overruns_ + (stream_ ? stream_->exchange().faults.load() : 0); }

 private:
  void make_silence();
  void take_delivery(Ring& ring, Converter& converter);

  int rate_;
  int channels_;
  Frame capacity_;
  std::optional<Stream> stream_;
  std::optional<Converter> converter_;
  bool running_ = false;
  std::chrono::steady_clock::time_point silent_until_;
  std::vector<float> delivered_;  ///< scratch, and all zero with no device
  Ring ready_;
  int overruns_ = 0;
};

}  // namespace earshot::live
