#pragma once

#include <algorithm>
#include <atomic>
#include <memory>
#include <span>

namespace earshot::live {

/// Passes samples from one thread to one other, with no lock and no allocation.
class Ring {
 public:
  explicit Ring(std::size_t capacity)
      : capacity_(capacity), samples_(std::make_unique_for_overwrite<float[]>(capacity)) {}

  [[nodiscard]] std::size_t filled() const { return written_ - read_; }
  [[nodiscard]] std::size_t room() const { return capacity_ - filled(); }

  /// Both return how many samples there was room for, or were there.
  std::size_t write(std::span<const float> samples) {
    const std::size_t count = std::min(samples.size(), room());
    const std::size_t at = written_ % capacity_;
    const std::size_t first = std::min(count, capacity_ - at);
    std::copy_n(samples.begin(), first, samples_.get() + at);
    std::copy_n(samples.begin() + first, count - first, samples_.get());
    written_ += count;
    return count;
  }

  std::size_t read(std::span<float> samples) {
    const std::size_t count = std::min(samples.size(), filled());
    const std::size_t at = read_ % capacity_;
    const std::size_t first = std::min(count, capacity_ - at);
    std::copy_n(samples_.get() + at, first, samples.begin());
    std::copy_n(samples_.get(), count - first, samples.begin() + first);
    read_ += count;
    return count;
  }

  /// For the thread that reads.
  void clear() { read_ = written_.load(); }

 private:
  std::size_t capacity_;
  std::unique_ptr<float[]> samples_;
  std::atomic<std::size_t> written_ = 0;
  std::atomic<std::size_t> read_ = 0;
};

}  // namespace earshot::live
