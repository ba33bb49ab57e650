#pragma once

#include <algorithm>
#include <thread>

#include "errors/cancellation.h"
#include "math/float_environment.h"
#include "mixer/worker_pool.h"
#include "spatial/hrtf/hrtf.h"

namespace earshot::mixer {

/// Designs every filter of an HRTF, on all the machine's cores, so that none is designed while
/// sound plays. Throws Cancelled.
inline void design_ahead(const spatial::Hrtf& hrtf, const Cancellation& cancellation) {
  constexpr int kParts = 256;  // small enough to keep the cores busy, and to cancel soon
  WorkerPool workers(static_cast<int>(std::max(1U, std::thread::hardware_concurrency())));
  workers.run(kParts, [&](int part) {
    const StandardFloatEnvironment float_environment;
    cancellation.throw_if_requested();
    hrtf.design_part(part, kParts);
  });
}

}  // namespace earshot::mixer
