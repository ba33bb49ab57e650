#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <cstdint>
#include <optional>

#include "al/transport.h"
#include "sound/playlist.h"

namespace earshot::al {

/// How far a source has been played.
struct Report {
  std::int64_t commands_taken = 0;            ///< of its transport commands
  Transport transport;                        ///< what has been heard, then those that still travel
  const sound::Playlist* playlist = nullptr;  ///< that every path is reading, if there is one
  Frame slowest = 0;                          ///< its frame that the slowest path has reached
  Frame device_frame = 0;                     ///< at which all this holds
  bool delayed = false;
};

/// A renderer on the state machine's own thread, which need not report before it is asked.
class Reporter {
 public:
  virtual ~Reporter() = default;
  virtual void report() = 0;
};

/// Passes the newest Report from whoever renders to the state machine. It is a sequence lock, so
/// neither ever waits.
class Progress {
 public:
  /// Null, as at first, for a renderer that writes without being asked.
  void set_reporter(Reporter* reporter) { reporter_ = reporter; }

  void write(const Report& report) {
    const auto words = std::bit_cast<Words>(report);
    const std::uint64_t version = version_.load(std::memory_order_relaxed);
    version_.store(version + 1, std::memory_order_relaxed);
    for (std::size_t i = 0; i < words.size(); ++i)
      words_[i].store(words[i], std::memory_order_release);
    version_.store(version + 2, std::memory_order_release);
  }

  /// Empty if there is none since the last, or if one is being written.
  std::optional<Report> take_new() {
    if (reporter_ != nullptr) reporter_->report();
    const std::uint64_t version = version_.load(std::memory_order_acquire);
    if (version == taken_ || version % 2 != 0) return std::nullopt;
    Words words;
    for (std::size_t i = 0; i < words.size(); ++i)
      words[i] = words_[i].load(std::memory_order_acquire);
    if (version_.load(std::memory_order_relaxed) != version) return std::nullopt;
    taken_ = version;
    return std::bit_cast<Report>(words);
  }

 private:
  static constexpr std::size_t kWords = sizeof(Report) / sizeof(std::uint64_t);
  using Words = std::array<std::uint64_t, kWords>;

  std::atomic<std::uint64_t> version_ = 0;  ///< odd during a write
  std::array<std::atomic<std::uint64_t>, kWords> words_{};
  std::uint64_t taken_ = 0;  ///< the reader's
  Reporter* reporter_ = nullptr;
};

}  // namespace earshot::al
