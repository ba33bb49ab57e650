#pragma once

#include <array>
#include <atomic>
#include <bit>
#include <cstdint>
#include <optional>

#include "al/transport.h"
#include "sound/playlist.h"

namespace earshot::al {

/// The renderer's report of how far a source has played. A path is one route from the source to the
/// listener: the main path is the direct one, and the others are reflections or lead to
/// microphones.
struct Report {
  std::int64_t commands_taken = 0;  ///< how many transport commands the renderer has taken
  Transport transport;              ///< as it will be once all those commands have been heard
  /// The playlist that the main path is reading, or null.
  const sound::Playlist* playlist = nullptr;
  Frame slowest = 0;       ///< the playlist's frame that the slowest path has reached
  Frame device_frame = 0;  ///< the device's frame at which the report holds
  bool delayed = false;    ///< whether the source has distance delay
};

/// A renderer that runs on the thread of the program's calls. It saves work by reporting only when
/// it is asked.
class Reporter {
 public:
  virtual ~Reporter() = default;
  virtual void report() = 0;
};

/// Passes a source's newest Report from the renderer to OpenAL's state machine, which answers the
/// program's calls. It needs no lock. The writer alternates between two copies, so the last
/// complete report can be read while the next is being written. A reader that is overtaken by the
/// writer reads again.
class Progress {
 public:
  /// Sets the Reporter that `ask` calls. Null, the default, suits a renderer that writes without
  /// being asked.
  void set_reporter(Reporter* reporter) { reporter_ = reporter; }

  void write(const Report& report) {
    const auto words = std::bit_cast<Words>(report);
    const std::uint64_t number = written_.load(std::memory_order_relaxed) + 1;
    begun_.store(number, std::memory_order_relaxed);
    for (std::size_t i = 0; i < words.size(); ++i)
      copies_[number % 2][i].store(words[i], std::memory_order_release);
    written_.store(number, std::memory_order_release);
  }

  /// Asks the Reporter for a report, if one is set. The renderer must not be rendering.
  void ask() {
    if (reporter_ != nullptr) reporter_->report();
  }

  /// The newest report; empty if none has been written since the last call.
  std::optional<Report> take_new() {
    if (written_.load(std::memory_order_relaxed) == taken_) return std::nullopt;
    // The copy of report n is next written for report n + 2, so read again if that one has begun.
    Words words;
    do {
      taken_ = written_.load(std::memory_order_acquire);
      for (std::size_t i = 0; i < words.size(); ++i)
        words[i] = copies_[taken_ % 2][i].load(std::memory_order_acquire);
    } while (begun_.load(std::memory_order_relaxed) > taken_ + 1);
    return std::bit_cast<Report>(words);
  }

 private:
  static constexpr std::size_t kWords = sizeof(Report) / sizeof(std::uint64_t);
  using Words = std::array<std::uint64_t, kWords>;

  std::atomic<std::uint64_t> begun_ = 0;    ///< how many reports have been begun
  std::atomic<std::uint64_t> written_ = 0;  ///< how many have been completed
  std::array<std::array<std::atomic<std::uint64_t>, kWords>, 2> copies_{};
  std::uint64_t taken_ = 0;  ///< `written_` when the reader last took a report
  Reporter* reporter_ = nullptr;
};

}  // namespace earshot::al
