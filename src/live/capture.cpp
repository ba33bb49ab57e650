#include "live/capture.h"

#include <utility>

#include "text/errors.h"
#include "text/escape.h"

namespace earshot::live {

Capture::Capture(const std::string& device, int rate, int channels, Frame capacity)
    : rate_(rate), channels_(channels), capacity_(std::max<Frame>(capacity, rate / 10)) {
  if (device == kSilence) return;
  stream_.emplace(StreamRequest{Direction::input, device, rate, channels, 256,
                                static_cast<double>(capacity_) / rate});
  if (channels > 2 && stream_->channels() != channels) {
    throw OutputError("the device " + text::backticked(stream_->name()) +
                      " does not have that many channels");
  }
  converter_.emplace(Shape{stream_->rate(), {stream_->channels()}}, Shape{rate, {channels}});
}

void Capture::start() {
  if (running_) return;
  if (stream_ && !std::exchange(opened_, true)) stream_->start();
  update();
  ready_.clear();
  running_ = true;
  silent_until_ = std::chrono::steady_clock::now();
  if (stream_) stream_->shared().counting = true;
}

void Capture::stop() {
  update();
  running_ = false;
  if (stream_) stream_->shared().counting = false;
}

void Capture::update() {
  if (!stream_) {
    const std::chrono::duration<double> passed = std::chrono::steady_clock::now() - silent_until_;
    const Frame frames = running_ ? static_cast<Frame>(passed.count() * rate_) : 0;
    silent_until_ += std::chrono::nanoseconds(frames * 1'000'000'000 / rate_);
    return keep(std::vector<float>(std::min(frames, capacity_) * channels_));
  }
  Ring& ring = *stream_->shared().ring;
  std::vector<float> delivered(ring.filled());
  ring.read(delivered);
  if (running_) keep(converter_ ? converter_->convert(delivered) : delivered);
  if (opened_) stream_->check();
}

void Capture::keep(std::span<const float> interleaved) {
  const std::size_t room = capacity_ * channels_ - ready_.size();
  if (interleaved.size() > room) ++overruns_;
  ready_.insert(ready_.end(), interleaved.begin(),
                interleaved.begin() + std::min(room, interleaved.size()));
}

void Capture::read(std::span<float> interleaved) {
  std::copy_n(ready_.begin(), interleaved.size(), interleaved.begin());
  ready_.erase(ready_.begin(), ready_.begin() + std::ssize(interleaved));
}

}  // namespace earshot::live
