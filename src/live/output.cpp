#include "live/output.h"

#include <thread>
#include <utility>

#include "audiofile/recording.h"

namespace earshot::live {
namespace {

using Clock = std::chrono::steady_clock;

class ClockedSink final : public Sink {
 public:
  ClockedSink(const Shape& shape, const std::string& path)
      : samples_a_second_(1.0 * shape.rate * shape.channels.count) {
    if (!path.empty())
      file_.emplace(path, audiofile::FileFormat{.rate = shape.rate, .channels = shape.channels},
                    true);
  }

  void write(std::span<const float> interleaved) override {
    if (file_) file_->write(interleaved);
    // After a pause, the time that was lost is not made up for.
    due_ = std::max(due_, Clock::now() - std::chrono::milliseconds(50));
    due_ += std::chrono::round<Clock::duration>(
        std::chrono::duration<double>(static_cast<double>(interleaved.size()) / samples_a_second_));
    std::this_thread::sleep_until(due_);
  }

 private:
  double samples_a_second_;
  std::optional<audiofile::Recording> file_;
  Clock::time_point due_ = Clock::now();
};

}  // namespace

Output::Output(const std::string& device, const Shape& shape, double latency_seconds, int block)
    : stream_({Direction::output, device, shape.rate, shape.channels, block, latency_seconds}),
      shape_(shape),
      converter_({shape.rate, shape.channels.count}, {stream_.rate(), stream_.channels()},
                 routes_to_device(shape, stream_.map())) {}

/// The device starts only once the ring is full, so that it does not begin with an underrun.
void Output::wait() {
  if (!std::exchange(started_, true)) stream_.start();
  stream_.check();
  std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

void Output::write(std::span<const float> interleaved) {
  Ring& ring = stream_.ring();
  const std::size_t most = std::size_t{Converter::kMaxFrames} * shape_.channels.count;
  for (std::size_t done = 0; done < interleaved.size(); done += most) {
    auto rest =
        converter_.convert(interleaved.subspan(done, std::min(most, interleaved.size() - done)));
    while (!(rest = rest.subspan(ring.write(rest))).empty()) wait();
  }
  if (started_) stream_.check();
}

void Output::finish() {
  // Silence pushes the last frames through the converter, and through devices that cannot drain.
  write(std::vector<float>(std::size_t{1} * shape_.rate / 10 * shape_.channels.count));
  wait();
  stream_.exchange().counting = false;
  while (stream_.ring().filled() > 0) wait();
  stream_.drain();
}

std::unique_ptr<Sink> clocked_sink(const Shape& shape, const std::string& path) {
  return std::make_unique<ClockedSink>(shape, path);
}

}  // namespace earshot::live
