#include "al/outbox.h"

namespace earshot::al {

void Outbox::free_some_retired() {
  constexpr int kVisits = 4;  // more than most calls retire
  for (int visit = 0; visit < kVisits && !retired_.empty(); ++visit) {
    next_retired_ = (next_retired_ + 1) % retired_.size();
    if (retired_[next_retired_].use_count() > 1) continue;
    retired_[next_retired_].swap(retired_.back());
    retired_.pop_back();
  }
}

}  // namespace earshot::al
