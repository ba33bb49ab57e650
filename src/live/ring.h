#pragma once

#include <algorithm>
#include <atomic>
#include <memory>
#include <span>

namespace earshot::live {

/// A ring buffer of samples for one writing thread and one reading thread. It takes no lock, and
/// allocates only in its constructor.
class Ring {
 public:
  /// The ring has room for `size` samples at first, and `widen` can raise that to `most`.
  explicit Ring(std::size_t size, std::size_t most = 0)
      : capacity_(std::max(size, most)),
        size_(size),
        samples_(std::make_unique_for_overwrite<float[]>(capacity_)) {}

  /// Lets the ring hold more samples. Any thread may call this, but only one at a time.
  void widen(std::size_t size) { size_ = std::clamp(size, size_.load(), capacity_); }

  [[nodiscard]] std::size_t filled() const {
    const std::size_t read = read_;  // loaded first, so that it cannot be ahead of `written_`
    return written_ - read;
  }
  [[nodiscard]] std::size_t room() const { return size_ - filled(); }

  /// Writes as many samples as there is room for, and returns their count.
  std::size_t write(std::span<const float> samples) {
    const std::size_t count = std::min(samples.size(), room());
    const std::size_t at = written_ % capacity_;
    // `first` samples lie before the end of the array. The rest wrap around to its start.
    const std::size_t first = std::min(count, capacity_ - at);
    std::copy_n(samples.begin(), first, samples_.get() + at);
    std::copy_n(samples.begin() + first, count - first, samples_.get());
    written_ += count;
    return count;
  }

  /// Reads as many samples as are there and fit, and returns their count.
  std::size_t read(std::span<float> samples) {
    const std::size_t count = std::min(samples.size(), filled());
    const std::size_t at = read_ % capacity_;
    // `first` samples lie before the end of the array. The rest wrap around to its start.
    const std::size_t first = std::min(count, capacity_ - at);
    std::copy_n(samples_.get() + at, first, samples.begin());
    std::copy_n(samples_.get(), count - first, samples.begin() + first);
    read_ += count;
    return count;
  }

  /// Drops all samples. Only the reading thread may call this.
  void clear() { read_ = written_.load(); }

 private:
  std::size_t capacity_;
  std::atomic<std::size_t> size_;
  std::unique_ptr<float[]> samples_;
  std::atomic<std::size_t> written_ = 0;
  std::atomic<std::size_t> read_ = 0;
};

}  // namespace earshot::live
