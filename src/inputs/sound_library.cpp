#include "inputs/sound_library.h"

#include <algorithm>
#include <chrono>
#include <mutex>
#include <vector>

#include "files/digest.h"
#include "files/reading.h"

namespace earshot::inputs {
namespace {

using namespace std::chrono_literals;

/// What a paged sound or an HRTF is taken to cost. A paged sound is one that is too long for
/// memory, and is read from its `store` as it plays. Both grow as they are played, and a paged
/// sound keeps a file open, so the cache must not hold many.
constexpr std::size_t kLargeEntryBytes = std::size_t{32} << 20;

std::size_t bytes_held(const LoadedSound& loaded) {
  constexpr std::size_t kOverheadBytes = 1024;
  const sound::Samples& sound = *loaded.sound;
  return sound.store ? kLargeEntryBytes : sound.planes.size() * sizeof(float) + kOverheadBytes;
}

std::size_t bytes_held(const LoadedHrtf& loaded) {
  std::size_t bytes = kLargeEntryBytes;
  for (const auto& ears : loaded.hrtf->set().responses) {
    for (const auto& ear : ears) bytes += ear.samples.size() * sizeof(float);
  }
  return bytes;
}

bool is_held_outside(const LoadedSound& loaded) {
  return loaded.sound.use_count() > 1 || loaded.sound->store.use_count() > 1;
}

bool is_held_outside(const LoadedHrtf& loaded) { return loaded.hrtf.use_count() > 1; }

/// Whether the file could be written again and keep its stamp. File times advance in steps: of up
/// to 16 ms on most file systems, and up to 2 s on those that store only whole seconds.
bool was_just_written(const platform::FileStamp& stamp) {
  using Seconds = std::chrono::duration<double>;
  const auto [seconds, nanoseconds] = stamp.modified;
  const Seconds age = Seconds(std::chrono::system_clock::now().time_since_epoch()) -
                      std::chrono::seconds(seconds) - std::chrono::nanoseconds(nanoseconds);
  return std::chrono::abs(age) < (nanoseconds == 0 ? 2100ms : 50ms);
}

}  // namespace

LoadedSound SoundLibrary::load(const SoundFile& file, const Cancellation& cancellation) {
  const auto load = [&] { return decode(file, cancellation); };
  const auto stamp = stamp_if_cacheable(file.input);
  if (!stamp) return load();
  SoundFile key = file;
  key.input = Input(files::identity_of(file.input.name()));
  return std::get<LoadedSound>(find_or_load(key, *stamp, cancellation, load));
}

Sound SoundLibrary::load(const Signal& signal) {
  constexpr Frame kLeastFramesKept = 2048;
  if (signal.frames < kLeastFramesKept) return sound_of(signal);
  const auto load = [&] { return LoadedSound{sound_of(signal)}; };
  return std::get<LoadedSound>(find_or_load(signal, {}, kNeverCancelled, load)).sound;
}

LoadedHrtf SoundLibrary::load_hrtf(const Input& file, int rate, spatial::Binaural method,
                                   const Cancellation& cancellation) {
  const auto load = [&] { return inputs::load_hrtf(file, rate, method); };
  if (file.is_in_memory()) {
    const HrtfKey key{file.name(), files::sha256(file.read_bytes(kMaxSofaBytes)), rate, method};
    return std::get<LoadedHrtf>(find_or_load(key, {}, cancellation, load));
  }
  const auto stamp = stamp_if_cacheable(file);
  if (!stamp) return load();
  const HrtfKey key{files::identity_of(file.name()), "", rate, method};
  return std::get<LoadedHrtf>(find_or_load(key, *stamp, cancellation, load));
}

std::optional<platform::FileStamp> SoundLibrary::stamp_if_cacheable(const Input& file) const {
  if (file.is_in_memory()) return std::nullopt;
  const platform::FileStamp stamp = platform::stamp_of(file.name());
  if (stamp.is_regular) return was_just_written(stamp) ? std::nullopt : std::optional(stamp);
  return pipes_ == Pipes::read_once ? std::optional(platform::FileStamp{}) : std::nullopt;
}

SoundLibrary::Value SoundLibrary::find_or_load(const Key& key, const platform::FileStamp& stamp,
                                               const Cancellation& cancellation,
                                               const std::function<Value()>& load) {
  std::unique_lock lock(mutex_);
  drop_entries_of_parent_threads();
  // An entry may be loading, up to date or stale. Wait for it, return it or drop it, respectively.
  for (auto found = entries_.find(key); found != entries_.end(); found = entries_.find(key)) {
    Entry& entry = found->second;
    if (!entry.value) {
      const std::shared_future<void> loaded = entry.loaded;
      lock.unlock();
      while (loaded.wait_for(20ms) != std::future_status::ready) cancellation.throw_if_requested();
      lock.lock();
    } else if (entry.stamp == stamp) {
      entry.last_use = ++uses_;
      return *entry.value;
    } else {
      drop(found);
    }
  }

  // The promise wakes the waiting threads when it is destroyed, however this function ends. No
  // other thread drops an entry that has no value, so `entry` stays valid without the lock.
  std::promise<void> wakes_waiters;
  const auto entry = entries_.emplace(key, Entry{stamp, wakes_waiters.get_future().share()}).first;
  lock.unlock();
  try {
    Value value = load();
    lock.lock();
    entry->second.value = value;
    entry->second.bytes = std::visit([](const auto& each) { return bytes_held(each); }, value);
    entry->second.last_use = ++uses_;
    Budget& budget = budgets_[key.index()];
    budget.used += entry->second.bytes;
    if (budget.used > budget.trim_above) trim(key.index());
    return value;
  } catch (...) {
    // The failure is not shared. A thread that was waiting for this entry repeats the load, so that
    // its error names the file as its own scene does, and this thread's cancellation does not stop
    // it.
    if (!lock) lock.lock();
    drop(entry);
    throw;
  }
}

SoundLibrary::Entries::iterator SoundLibrary::drop(Entries::iterator entry) {
  budgets_[entry->first.index()].used -= entry->second.bytes;
  return entries_.erase(entry);
}

/// A forked child has none of its parent's other threads. Their loads will never end, and an entry
/// that they were playing may have a lock of its own that stays taken.
void SoundLibrary::drop_entries_of_parent_threads() {
  if (!process_.is_inherited()) return;
  process_ = {};
  for (auto entry = entries_.begin(); entry != entries_.end();)
    entry = is_idle(entry->second) ? std::next(entry) : drop(entry);
}

/// Drops idle entries of one kind, the least recently used first, until that kind is an eighth
/// below its limit. The margin is there so that the search does not run again for every load.
void SoundLibrary::trim(std::size_t kind) {
  Budget& budget = budgets_[kind];
  const std::size_t slack = budget.limit / 8;
  std::vector<Entries::iterator> idle;
  for (auto entry = entries_.begin(); entry != entries_.end(); ++entry) {
    if (entry->first.index() == kind && is_idle(entry->second)) idle.push_back(entry);
  }
  std::ranges::sort(idle, {}, [](Entries::iterator entry) { return entry->second.last_use; });
  for (const Entries::iterator entry : idle) {
    if (budget.used + slack <= budget.limit) break;
    drop(entry);
  }
  budget.trim_above = std::max(budget.limit, budget.used + slack);
}

bool SoundLibrary::is_idle(const Entry& entry) {
  return entry.value &&
         !std::visit([](const auto& each) { return is_held_outside(each); }, *entry.value);
}

}  // namespace earshot::inputs
