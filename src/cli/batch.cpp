#include "cli/batch.h"

#include <algorithm>
#include <utility>

namespace earshot::cli {

int share_threads(output::RendererOptions& options, std::size_t jobs) {
  const auto at_once =
      static_cast<int>(std::clamp<std::size_t>(jobs, 1, options.execution.threads));
  options.execution.threads /= at_once;
  return at_once;
}

output::Progress BatchProgress::of_job(int index) {
  return [this, index](double share) {
    const std::lock_guard lock(mutex_);
    total_ += share - std::exchange(shares_[index], share);
    bar_.show(total_ / static_cast<double>(shares_.size()));
  };
}

}  // namespace earshot::cli
