#include "mixer/spare_threads.h"

#include <algorithm>
#include <atomic>
#include <thread>

namespace earshot::mixer {
namespace {

/// In a shorter slice, setting a voice up would take as long as playing it.
constexpr Frame kShortestSlice = 512;
/// Below this many voices times frames, the threads would lose more in waiting than they gain.
constexpr Frame kWorthSplitting = 100'000;

/// How many voices a thread has played. Each count has a cache line to itself.
struct alignas(64) Played {
  std::atomic<int> voices = 0;
};

void copy_frames(Bus& bus, Frame from, Frame to, Bus& target) {
  for (int channel = 0; channel < bus.channels(); ++channel)
    std::copy_n(bus.at(from)[channel], to - from, target.at(from)[channel]);
}

}  // namespace

int SpareThreads::slices_in(Frame frames) const {
  return static_cast<int>(std::clamp<Frame>(frames / kShortestSlice, 1, most_slices_));
}

bool SpareThreads::is_worth_sharing(Frame voices, Frame frames) const {
  return slices_in(frames) > 1 && voices * frames >= kWorthSplitting;
}

void SpareThreads::play(int voices, Frame from, Frame to, Output& output, const Play& play) {
  const int slices = slices_in(to - from);
  while (std::ssize(desks_) < slices)
    desks_.push_back({Bus(output.bus.channels()), make_workspace_()});
  // Slices meet at ticks, since a voice that is cut off within a tick costs more.
  const auto start_of = [&](int slice) {
    return slice == slices ? to
                           : std::max(from, (from + (to - from) * slice / slices) / kTick * kTick);
  };
  std::vector<Played> played(slices);
  std::atomic<bool> has_failed = false;
  // The pool hands out its jobs in order, so the slice that a thread waits for has a thread too.
  workers_->run(slices, [&](int slice) {
    const Frame begin = start_of(slice);
    const Frame end = start_of(slice + 1);
    Desk& desk = desks_[slice];
    desk.bus.clear(begin, static_cast<int>(end - begin));
    desk.sends.clear(begin, static_cast<int>(end - begin));
    desk.feeds.clear(begin);
    copy_frames(output.bus, begin, end, desk.bus);
    desk.feeds.copy(output.feeds, begin, end);
    Output own{desk.bus, desk.sends, desk.feeds, *desk.workspace};
    for (int voice = 0, ready = slice == 0 ? voices : 0; voice < voices; ++voice) {
      while (ready <= voice) {
        ready = played[slice - 1].voices.load(std::memory_order_acquire);
        if (has_failed) return;
        if (ready <= voice) std::this_thread::yield();
      }
      try {
        play(voice, begin, end, own);
      } catch (...) {
        has_failed = true;
        throw;
      }
      played[slice].voices.store(voice + 1, std::memory_order_release);
    }
    copy_frames(desk.bus, begin, end, output.bus);
  });
  // A FeedBus grows as it is written to, so only one thread may do that.
  for (int slice = 0; slice < slices; ++slice)
    output.feeds.copy(desks_[slice].feeds, start_of(slice), start_of(slice + 1));
}

}  // namespace earshot::mixer
