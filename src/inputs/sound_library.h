#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <future>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <variant>

#include "errors/cancellation.h"
#include "inputs/hrtf_file.h"
#include "inputs/signals.h"
#include "inputs/sound_file.h"
#include "platform/file_stamp.h"
#include "platform/fork.h"
#include "platform/fork_safe_mutex.h"

namespace earshot::inputs {

/// A cache of decoded sounds, generated signals and prepared HRTFs, which any number of scenes and
/// threads can share for as long as a process lives.
///
/// - A file on disk is decoded again if it has changed.
/// - A sound from memory is never kept. An HRTF from memory is kept under a hash of its bytes.
/// - A short signal is never kept, since its entry would cost more than generating it again.
/// - When the cache is full, it drops the least recently used entries that no scene holds.
/// - No lock is held during a load. A thread waits only for another that loads the same entry.
/// - A forked child can go on using it, even if other threads were loading at the fork.
///
/// The functions that read a file throw InputError or Cancelled. Failures are not cached.
class SoundLibrary {
 public:
  /// Nothing shows whether a pipe would give other bytes the next time, so the owner chooses.
  enum class Pipes {
    read_once,       ///< for one command, whose scenes may all name the same pipe
    read_each_time,  ///< for a long-lived process, which may feed a pipe anew
  };

  static constexpr std::size_t kDefaultBytes = std::size_t{512} << 20;

  /// The sizes are roughly the most memory to spend on entries that no scene holds. Sound files,
  /// generated signals and HRTFs each have a budget, so that one kind cannot push out another.
  explicit SoundLibrary(Pipes pipes = Pipes::read_once, std::size_t file_bytes = kDefaultBytes,
                        std::size_t signal_bytes = kDefaultBytes)
      : pipes_(pipes), budgets_{{{file_bytes}, {signal_bytes}, {kDefaultBytes}}} {}

  LoadedSound load(const SoundFile& file, const Cancellation& cancellation = kNeverCancelled);
  Sound load(const Signal& signal);
  LoadedHrtf load_hrtf(const Input& file, int rate, spatial::Binaural method,
                       const Cancellation& cancellation = kNeverCancelled);

 private:
  /// The file's path or name, the hash of a file in memory, the rate and the method.
  using HrtfKey = std::tuple<std::filesystem::path, std::string, int, spatial::Binaural>;
  using Key = std::variant<SoundFile, Signal, HrtfKey>;
  using Value = std::variant<LoadedSound, LoadedHrtf>;

  struct Entry {
    platform::FileStamp stamp;        ///< of the file before it was read; blank if there is no file
    std::shared_future<void> loaded;  ///< becomes ready when the load has succeeded or failed
    std::optional<Value> value{};     ///< empty during the load
    std::size_t bytes = 0;
    std::uint64_t last_use = 0;  ///< the count of `uses_` at that time
  };

  using Entries = std::map<Key, Entry>;

  /// The memory of the entries of one kind, in bytes.
  struct Budget {
    std::size_t limit;
    std::size_t used = 0;
    std::size_t trim_above = limit;  ///< the value of `used` past which `trim` next runs
  };

  [[nodiscard]] std::optional<platform::FileStamp> stamp_if_cacheable(const Input& file) const;
  Value find_or_load(const Key& key, const platform::FileStamp& stamp,
                     const Cancellation& cancellation, const std::function<Value()>& load);

  /// Whether the entry is loaded, and nothing outside the cache holds its value.
  static bool is_idle(const Entry& entry);

  // The caller of these three holds `mutex_`.
  Entries::iterator drop(Entries::iterator entry);
  void drop_entries_of_parent_threads();
  void trim(std::size_t kind);

  Pipes pipes_;

  platform::ForkSafeMutex mutex_;  ///< guards the members below
  Entries entries_;
  std::array<Budget, std::variant_size_v<Key>> budgets_;  ///< by kind, which is a key's index()
  std::uint64_t uses_ = 0;
  platform::ForkDetector process_;  ///< the last process to use the cache
};

}  // namespace earshot::inputs
