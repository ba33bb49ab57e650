#pragma once

#include <cstdint>
#include <string_view>

namespace earshot {

/// A seeded generator of pseudo-random numbers (SplitMix64). Unlike the `std::` distributions, it
/// gives the same numbers with every standard library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  /// A generator of its own for each name under one seed.
  static Random of_name(std::uint64_t seed, std::string_view name) {
    std::uint64_t state = Random(seed).next();
    for (const char byte : name) state = Random(state ^ static_cast<unsigned char>(byte)).next();
    return Random(state);
  }

  std::uint64_t next() {
    state_ += kIncrement;
    std::uint64_t bits = state_;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
    return bits ^ (bits >> 31);
  }

  /// This generator as it will be `draws` draws later.
  [[nodiscard]] Random skipped(std::uint64_t draws) const {
    return Random(state_ + draws * kIncrement);
  }

  /// Uniform in [low, high).
  double between(double low, double high) {
    // The top 53 bits, which are all that a double can hold, make a fraction in [0, 1).
    return low + (high - low) * (static_cast<double>(next() >> 11) * 0x1p-53);
  }

  /// Uniform in [0, count).
  int below(int count) { return static_cast<int>(next() % static_cast<std::uint64_t>(count)); }

 private:
  static constexpr std::uint64_t kIncrement = 0x9E3779B97F4A7C15;

  std::uint64_t state_;
};

}  // namespace earshot
