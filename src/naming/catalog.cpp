#include "naming/catalog.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>

#include "mixer/worker_pool.h"

namespace earshot::naming {
namespace {

/// Collects the places that come close to the best one. A true match has a distance too, because
/// its columns may lie half a column off, so it need not be the very closest.
class Shortlist {
 public:
  explicit Shortlist(double limit) : limit_(limit) {}

  /// The distance above which a place cannot get on the list any more.
  [[nodiscard]] double limit() const { return limit_; }

  void offer(const Catalog::Place& place) {
    if (place.distance > limit_) return;
    places_.push_back(place);
    limit_ = std::min(limit_, 1.5 * place.distance + 1.5);
  }

  /// A steady sound resembles itself all along, so each file gets only a few places.
  std::vector<Catalog::Place> closest(int most_per_file) {
    constexpr std::size_t kMostFiles = 24;
    std::ranges::stable_sort(places_, {}, &Catalog::Place::distance);
    std::vector<Catalog::Place> chosen;
    std::map<int, int> counts;
    for (const Catalog::Place& place : places_) {
      if (place.distance > limit_) break;
      if (counts.size() == kMostFiles && !counts.contains(place.file)) continue;
      if (++counts[place.file] <= most_per_file) chosen.push_back(place);
    }
    return chosen;
  }

 private:
  double limit_;
  std::vector<Catalog::Place> places_;
};

/// Offers each column in the span at which the distance is less than at its neighbours.
void offer_dips(const Probe& probe, const Sketch& sketch, int file, Span columns, Shortlist& list) {
  double before = INFINITY;
  double here = probe.distance(sketch, columns.begin, list.limit());
  for (Frame at = columns.begin; at < columns.end; ++at) {
    const double after =
        at + 1 < columns.end ? probe.distance(sketch, at + 1, list.limit()) : INFINITY;
    if (here < before && here <= after)
      list.offer({file, static_cast<double>(at) / Sketch::kColumnsPerSecond, here});
    before = std::exchange(here, after);
  }
}

Frame columns_in(double seconds) { return std::llround(seconds * Sketch::kColumnsPerSecond); }

}  // namespace

Catalog::Catalog(const std::vector<GameFile>& files, int threads,
                 std::vector<std::string>& warnings, const std::function<void(double)>& progress)
    : entries_(files.size()) {
  std::vector<std::string> failures(files.size());
  double done = 0;
  mixer::WorkerPool(threads).run(static_cast<int>(files.size()), [&](int index) {
    try {
      const inputs::Sound sound = files[index].decode();
      entries_[index] = {files[index], Sketch(*sound, {0, sound->frames()}), sound->rate,
                         static_cast<double>(sound->frames()) / sound->rate,
                         text::lowercase(files[index].relative.stem().string())};
    } catch (const InputError& error) {
      failures[index] = error.what();
    }
    const std::lock_guard lock(mutex_);
    progress(++done / static_cast<double>(files.size()));
  });
  std::erase(failures, "");
  warnings.insert(warnings.end(), failures.begin(), failures.end());
  std::erase_if(entries_, [](const Entry& entry) { return entry.seconds == 0; });
}

std::vector<Catalog::Place> Catalog::find_whole(const Probe& probe, double seconds) const {
  Shortlist list(/*limit=*/10);
  for (int file = 0; file < std::ssize(entries_); ++file) {
    const double slack = slack_seconds(file);
    if (std::abs(entries_[file].seconds - seconds) > slack) continue;
    offer_dips(probe, entries_[file].sketch, file, {-columns_in(slack), columns_in(slack) + 1},
               list);
  }
  return list.closest(/*most_per_file=*/1);
}

std::vector<Catalog::Place> Catalog::find_piece(const Probe& probe) const {
  Shortlist list(/*limit=*/4);
  for (int file = 0; file < std::ssize(entries_); ++file) {
    const Sketch& sketch = entries_[file].sketch;
    offer_dips(probe, sketch, file,
               {-columns_in(slack_seconds(file)), std::ssize(sketch.columns())}, list);
  }
  return list.closest(/*most_per_file=*/16);
}

inputs::Sound Catalog::sound(int file) const {
  constexpr std::size_t kMostKept = 48;
  std::unique_lock lock(mutex_);
  if (const auto known = decoded_.find(file); known != decoded_.end()) return known->second;
  lock.unlock();
  inputs::Sound sound = entries_[file].file.decode();
  lock.lock();
  if (decoded_.size() >= kMostKept) {
    // Music takes long to decode, and a stream asks for it again and again, so it goes last.
    const auto is_short = [this](const auto& kept) { return entries_[kept.first].seconds < 10; };
    std::erase_if(decoded_, is_short);
    if (decoded_.size() > kMostKept / 2) decoded_.clear();
  }
  return decoded_[file] = std::move(sound);
}

}  // namespace earshot::naming
