#pragma once

#include <optional>

#include "live/converter.h"
#include "live/stream.h"

namespace earshot::live {

/// A capture device (OpenAL 1.1, 6.4.2). It converts the input of a device to the requested rate
/// and channels, and keeps the frames until they are read. Use it from one thread at a time.
/// Failures throw OutputError. Once it has started, it allocates no memory.
class Capture {
 public:
  /// The name of a device that records silence. It exists even on a machine with no sound card.
  static constexpr std::string_view kSilence = "null";

  /// Holds at least `capacity` frames. What does not fit is dropped, and counted as an overrun.
  Capture(const std::string& device, int rate, int channels, Frame capacity);

  /// Starting again drops what is unread; stopping does not. A stopped device records nothing.
  /// If the device has gone, `stop` throws, but the capture is stopped all the same.
  void start();
  void stop();

  /// Makes the frames that the device has delivered available. Throws if the device has gone; the
  /// frames from before that can still be read.
  void update();

  [[nodiscard]] Frame available() const { return static_cast<Frame>(ready_.filled()) / channels_; }

  /// Fills `interleaved`, which must not be longer than the `available` frames.
  void read(std::span<float> interleaved) { ready_.read(interleaved); }

  [[nodiscard]] std::string name() const {
    return stream_ ? stream_->name() : std::string(kSilence);
  }
  /// The address of the device that a server has routed the stream to, if any. This allocates.
  [[nodiscard]] std::string route() const { return stream_ ? stream_->exchange().route() : ""; }
  /// See Converter::description.
  [[nodiscard]] std::string conversion() const {
    return converter_ ? converter_->description() : "";
  }
  /// How many times frames were dropped, by the device or because they were not read in time.
  int overruns() { return overruns_ + (stream_ ? stream_->exchange().faults.load() : 0); }

 private:
  void take_frames();
  void make_silence();
  void take_delivery(Ring& ring, Converter& converter);

  int rate_;
  int channels_;
  Frame capacity_;
  std::optional<Stream> stream_;  ///< empty for kSilence
  std::optional<Converter> converter_;
  bool running_ = false;
  std::chrono::steady_clock::time_point silent_until_;  ///< how far `make_silence` has come
  std::vector<float> delivered_;                        ///< scratch, and all zero with no device
  Ring ready_;                                          ///< converted frames that wait to be read
  int overruns_ = 0;
};

}  // namespace earshot::live
