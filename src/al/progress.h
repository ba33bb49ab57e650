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

/// Passes the newest Report from whoever renders to the state machine. The writer takes turns
/// between two places, so the last whole report can be read while the next is written, and neither
/// waits.
class Progress {
 public:
  /// Null, as at first, for a renderer that writes without being asked.
  void set_reporter(Reporter* reporter) { reporter_ = reporter; }

  void write(const Report& report) {
    const auto words = std::bit_cast<Words>(report);
    const std::uint64_t number = written_.load(std::memory_order_relaxed) + 1;
    begun_.store(number, std::memory_order_relaxed);
    for (std::size_t i = 0; i < words.size(); ++i)
      places_[number % 2][i].store(words[i], std::memory_order_release);
    written_.store(number, std::memory_order_release);
  }

  /// Has the renderer write a report, if it waits to be asked. It must not be rendering.
  void ask() {
    if (reporter_ != nullptr) reporter_->report();
  }

  /// Empty if there is none since the last.
  std::optional<Report> take_new() {
    if (written_.load(std::memory_order_relaxed) == taken_) return std::nullopt;
    Words words;
    do {
      taken_ = written_.load(std::memory_order_acquire);
      for (std::size_t i = 0; i < words.size(); ++i)
        words[i] = places_[taken_ % 2][i].load(std::memory_order_acquire);
    } while (begun_.load(std::memory_order_relaxed) > taken_ + 1);
    return std::bit_cast<Report>(words);
  }

 private:
  static constexpr std::size_t kWords = sizeof(Report) / sizeof(std::uint64_t);
  using Words = std::array<std::uint64_t, kWords>;

  std::atomic<std::uint64_t> begun_ = 0;  ///< counts of reports
  std::atomic<std::uint64_t> written_ = 0;
  std::array<std::array<std::atomic<std::uint64_t>, kWords>, 2> places_{};
  std::uint64_t taken_ = 0;  ///< the reader's
  Reporter* reporter_ = nullptr;
};

}  // namespace earshot::al
