#include "live/capture.h"

#include "errors/errors.h"
#include "text/escape.h"

namespace earshot::live {

Capture::Capture(const std::string& device, int rate, int channels, Frame capacity)
    : rate_(rate),
      channels_(channels),
      capacity_(std::max<Frame>(capacity, rate / 10)),
      delivered_(std::size_t{Converter::kMaxFrames} * channels),
      ready_(capacity_ * channels) {
  if (device == kSilence) return;
  stream_.emplace(StreamRequest{Direction::input,
                                device,
                                rate,
                                {channels},
                                /*block=*/256,
                                static_cast<double>(capacity_) / rate});
  if (channels > 2 && stream_->channels() < channels) {
    throw OutputError("the device " + text::backticked(stream_->name()) +
                      " does not have that many channels");
  }
  converter_.emplace(Converter::Side{stream_->rate(), stream_->channels()},
                     Converter::Side{rate, channels},
                     routes_from_device(stream_->channels(), channels));
  delivered_.resize(std::size_t{Converter::kMaxFrames} * stream_->channels());
}

void Capture::start() {
  if (running_) return;
  update();
  ready_.clear();
  running_ = true;
  silent_until_ = std::chrono::steady_clock::now();
  if (!stream_) return;
  stream_->exchange().counting = true;
  stream_->start();
}

void Capture::stop() {
  take_frames();
  running_ = false;
  if (!stream_) return;
  stream_->exchange().counting = false;
  stream_->check();
  stream_->pause();
}

void Capture::update() {
  take_frames();
  if (stream_) stream_->check();
}

void Capture::take_frames() {
  if (!stream_ || !converter_) return make_silence();
  take_delivery(stream_->ring(), *converter_);
}

/// Stands in for a device: adds as many silent frames as the time since the last call is worth.
void Capture::make_silence() {
  const std::chrono::duration<double> passed = std::chrono::steady_clock::now() - silent_until_;
  const Frame frames = running_ ? static_cast<Frame>(passed.count() * rate_) : 0;
  silent_until_ += std::chrono::nanoseconds(frames * 1'000'000'000 / rate_);
  std::size_t left = frames * channels_;
  if (left > ready_.room()) ++overruns_;
  while (left > 0 && ready_.room() > 0)
    left -= ready_.write(std::span(delivered_).first(std::min(left, delivered_.size())));
}

/// Empties the device's ring buffer. The frames are converted into `ready_`, or are dropped if the
/// capture is stopped.
void Capture::take_delivery(Ring& ring, Converter& converter) {
  bool lost = false;
  for (std::size_t left = ring.filled(); left > 0;) {
    const auto part = std::span(delivered_).first(std::min(left, delivered_.size()));
    left -= ring.read(part);
    if (!running_) continue;
    const std::span<const float> converted = converter.convert(part);
    lost |= ready_.write(converted) < converted.size();
  }
  if (lost) ++overruns_;
}

}  // namespace earshot::live
