// The state that an OpenAL context's renderer shares with each of its sources.

#pragma once

#include <functional>
#include <memory_resource>

#include "errors/cancellation.h"
#include "propagation/surroundings.h"
#include "spatial/panner.h"

namespace earshot::engine {

using mixer::kTick;
using mixer::next_tick;

/// An OpenAL context's clock, and the state that decides when its commands take effect. The clock
/// starts at 0 when the context is created, and stands still while the context is suspended.
struct Timing {
  Frame clock = 0;         ///< the next frame to be rendered
  Frame device_lead = 0;   ///< frames by which the device's clock is ahead of `clock`
  bool deferring = false;  ///< whether the program is deferring its updates
};

/// Is told that the direct sound of some source was heard to play in the frames [from, to).
using PlayObserver = std::function<void(Frame from, Frame to)>;

class RunObserver;

/// What a source needs in order to play, besides its own state.
struct RenderContext {
  const propagation::Surroundings& surroundings;
  const spatial::Panner& panner;
  std::pmr::memory_resource* memory;  ///< for voices
  const Cancellation& cancellation;
  const PlayObserver* play_observer = nullptr;
  RunObserver* run_observer = nullptr;
};

}  // namespace earshot::engine
