#pragma once

#include <mutex>

#include "cli/console.h"
#include "output/render_files.h"

/// Helpers for rendering several scenes at once. A job is the work on one scene.
namespace earshot::cli {

/// Divides the threads in `options` among the jobs. It sets `options` to one job's share, and
/// returns how many jobs run at once.
int share_threads(output::RendererOptions& options, std::size_t jobs);

/// One progress bar for jobs that run on several threads.
class BatchProgress {
 public:
  BatchProgress(std::size_t jobs, std::string label, bool wanted)
      : bar_(std::move(label), wanted), shares_(jobs) {}

  /// The function through which one job reports its progress.
  output::Progress of_job(int index);

  [[nodiscard]] double elapsed() const { return bar_.elapsed(); }

 private:
  std::mutex mutex_;
  ProgressBar bar_;
  std::vector<double> shares_;  ///< the fraction of each job that is done
  double total_ = 0;            ///< the sum of `shares_`
};

}  // namespace earshot::cli
