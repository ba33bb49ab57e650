#include "al/outbox.h"

namespace earshot::al {

void Outbox::free_some_retired() {
  // Looks at four objects for each newly retired one, so that they are freed faster than they come.
  for (std::size_t visits = 4 * (1 + std::exchange(newly_retired_, 0));
       visits > 0 && !retired_.empty(); --visits) {
    next_retired_ = (next_retired_ + 1) % retired_.size();
    if (retired_[next_retired_].use_count() > 1) continue;
    retired_[next_retired_].swap(retired_.back());
    retired_.pop_back();
  }
}

}  // namespace earshot::al
