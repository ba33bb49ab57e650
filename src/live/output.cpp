#include "live/output.h"

#include <thread>

namespace earshot::live {

Output::Output(const std::string& device, const Shape& shape, double latency_seconds, int block)
    : stream_({Direction::output, device, shape.rate, shape.channels, block, latency_seconds}),
      shape_(shape),
      converter_({shape.rate, shape.channels.count}, {stream_.rate(), stream_.channels()},
                 routes_to_device(shape, stream_.map())) {
  backlog_.reserve((Frame{block + Converter::kMaxFrames} * stream_.rate() / shape.rate) *
                   stream_.channels());
}

/// Starts the device if need be, and gives it a millisecond to play. Throws if the device has gone.
/// `push` waits only once the ring is full, so the device does not begin with an underrun.
void Output::wait() {
  stream_.start();
  stream_.check();
  std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

std::size_t Output::push(std::span<const float> samples) {
  constexpr int kMostMilliseconds = 100;
  std::size_t done = 0;
  for (int waited = 0;; ++waited) {
    done += stream_.ring().write(samples.subspan(done));
    unsent_ = samples.size() - done;
    if (done == samples.size() || waited == kMostMilliseconds) return done;
    wait();
  }
}

bool Output::is_held_up() {
  const auto sent = static_cast<std::ptrdiff_t>(push(backlog_));
  backlog_.erase(backlog_.begin(), backlog_.begin() + sent);
  return !backlog_.empty();
}

void Output::write(std::span<const float> interleaved) {
  while (is_held_up()) continue;
  resting_ = false;
  stream_.exchange().counting = true;
  const std::size_t most = std::size_t{Converter::kMaxFrames} * converter_.input_channels();
  for (std::size_t done = 0; done < interleaved.size(); done += most) {
    auto samples =
        converter_.convert(interleaved.subspan(done, std::min(most, interleaved.size() - done)));
    if (backlog_.empty()) samples = samples.subspan(push(samples));
    backlog_.insert(backlog_.end(), samples.begin(), samples.end());
  }
  stream_.check();
}

void Output::rest(std::span<const float> silence) {
  // One block of silence pushes the last frames through the converter.
  if (!resting_) write(silence);
  resting_ = true;
  if (is_held_up()) return;
  stream_.exchange().counting = false;
  if (stream_.ring().filled() > 0) return wait();
  stream_.pause();
  stream_.check();
  std::this_thread::sleep_for(std::chrono::milliseconds(5));
}

double Output::latency_seconds() const {
  const auto waiting = static_cast<Frame>(unsent_ + stream_.ring().filled()) / stream_.channels();
  return static_cast<double>(waiting + stream_.exchange().delay) / stream_.rate();
}

void Output::finish() {
  // 100 ms of silence push the last frames through the converter, and through devices that cannot
  // drain.
  write(std::vector<float>(std::size_t{1} * shape_.rate / 10 * shape_.channels.count));
  while (is_held_up()) continue;
  stream_.exchange().counting = false;
  while (stream_.ring().filled() > 0) wait();
  stream_.drain();
}

bool Output::suits(const Shape& shape) const {
  const ChannelMap& best = map_for_output(device().maps, shape.channels);
  const bool needs_only_a_pair = best.size() == 2 && stream_.channels() >= 2;
  return shape.rate == shape_.rate && (best == stream_.map() || needs_only_a_pair);
}

void Output::reshape(const Shape& shape, std::span<const float> last,
                     std::span<const float> first) {
  // While the old and the new frames overlap, they form one stream with the channels of both.
  const std::size_t old_count = shape_.channels.count;
  const std::size_t new_count = shape.channels.count;
  std::vector<float> overlap;
  for (std::size_t frame = 0; frame < last.size() / old_count; ++frame) {
    std::ranges::copy(last.subspan(frame * old_count, old_count), std::back_inserter(overlap));
    std::ranges::copy(first.subspan(frame * new_count, new_count), std::back_inserter(overlap));
  }
  spatial::Routes routes = routes_to_device(shape_, stream_.map());
  const spatial::Routes new_routes = routes_to_device(shape, stream_.map());
  for (const auto& [input, output, gain] : new_routes)
    routes.push_back({input + shape_.channels.count, output, gain});
  converter_.reroute(shape_.channels.count + shape.channels.count, routes);
  if (!overlap.empty()) write(overlap);
  converter_.reroute(shape.channels.count, new_routes);
  shape_ = shape;
}

}  // namespace earshot::live
