#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "mixer/worker_pool.h"
#include "mixer/workspace.h"

namespace earshot::mixer {

/// The threads that are free to help with one source, as when it is the only one that sounds.
class SpareThreads {
 public:
  using MakeWorkspace = std::function<std::unique_ptr<Workspace>()>;
  /// Plays the frames [from, to) of the voice with the number `voice`.
  using Play = std::function<void(int voice, Frame from, Frame to, Output& output)>;

  /// `workers` has `threads` threads, and must outlive this.
  SpareThreads(WorkerPool& workers, int threads, MakeWorkspace make_workspace)
      : workers_(&workers), most_slices_(threads), make_workspace_(std::move(make_workspace)) {}

  [[nodiscard]] WorkerPool& workers() const { return *workers_; }

  /// Whether `play` would be faster than one thread, for so many sounding voices and frames.
  [[nodiscard]] bool is_worth_sharing(Frame voices, Frame frames) const;

  /// Plays `voices` voices through [from, to), with the same bits as if one thread played them in
  /// order. They must not add to `output.sends`.
  ///
  /// Each thread takes a slice of the frames, and plays all the voices in it, a few voices behind
  /// the thread that has the slice before. So each sample is still summed in the voices' order.
  void play(int voices, Frame from, Frame to, Output& output, const Play& play);

 private:
  /// What one thread mixes with. It has its own copy of its slice of the buses, because kernels
  /// write whole vectors, which may reach into the next slice.
  struct Desk {
    Bus bus;
    std::unique_ptr<Workspace> workspace;
    SendBus sends{};
    FeedBus feeds{};
  };

  [[nodiscard]] int slices_in(Frame frames) const;

  WorkerPool* workers_;
  int most_slices_;
  MakeWorkspace make_workspace_;
  std::vector<Desk> desks_;
};

}  // namespace earshot::mixer
