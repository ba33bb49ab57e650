#pragma once

#include <algorithm>
#include <atomic>
#include <span>
#include <vector>

namespace earshot::live {

/// Passes samples from one thread to one other, with no lock and no allocation.
class Ring {
 public:
  explicit Ring(std::size_t capacity) : samples_(capacity) {}

  [[nodiscard]] std::size_t filled() const { return written_ - read_; }
  [[nodiscard]] std::size_t room() const { return samples_.size() - filled(); }

  /// Both return how many samples there was room for, or were there.
  std::size_t write(std::span<const float> samples) {
    const std::size_t count = std::min(samples.size(), room());
    const std::size_t at = written_ % samples_.size();
    const std::size_t first = std::min(count, samples_.size() - at);
    std::copy_n(samples.begin(), first, samples_.begin() + at);
    std::copy_n(samples.begin() + first, count - first, samples_.begin());
    written_ += count;
    return count;
  }

  std::size_t read(std::span<float> samples) {
    const std::size_t count = std::min(samples.size(), filled());
    const std::size_t at = read_ % samples_.size();
    const std::size_t first = std::min(count, samples_.size() - at);
    std::copy_n(samples_.begin() + at, first, samples.begin());
    std::copy_n(samples_.begin(), count - first, samples.begin() + first);
    read_ += count;
    return count;
  }

 private:
  std::vector<float> samples_;
  std::atomic<std::size_t> written_ = 0;
  std::atomic<std::size_t> read_ = 0;
};

}  // namespace earshot::live
