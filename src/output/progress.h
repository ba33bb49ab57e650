#pragma once

#include <atomic>
#include <functional>
#include <utility>

namespace earshot::output {

/// A callback that is told what fraction of a job is done, from 0 to 1. Any thread may call it,
/// several at once.
using Progress = std::function<void(double share)>;

/// Adds up the samples that the threads of one job have rendered, and reports them as a share.
class ProgressMeter {
 public:
  /// `progress` may be empty.
  ProgressMeter(Progress progress, double samples_in_all)
      : progress_(std::move(progress)), samples_in_all_(samples_in_all) {}

  void add(double samples) { report(share_ += samples / samples_in_all_); }
  void finish() const { report(1); }

 private:
  void report(double share) const {
    if (progress_) progress_(share);
  }

  Progress progress_;
  double samples_in_all_;
  std::atomic<double> share_ = 0;
};

}  // namespace earshot::output
