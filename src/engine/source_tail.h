#pragma once

#include <cstdint>
#include <memory>

#include "mixer/workspace.h"
#include "propagation/surroundings.h"

namespace earshot::engine {

/// Plays one source's traced tail: its own late reverberation in a room. The tail's input is the
/// source's sound as it leaves, which a path with no delay sends to the send bus. It takes memory
/// only while it rings.
class SourceTail {
 public:
  /// `source` has the source's newest attributes, and must outlive this.
  SourceTail(std::uint64_t seed, const al::Properties& source);
  ~SourceTail();

  [[nodiscard]] bool is_ringing() const { return ringing_ != nullptr; }

  /// Takes off the send bus what the source has just sent in the frames [from, to), and adds the
  /// tail for those frames to the output. With no `output`, the tail falls silent.
  void render(Frame from, Frame to, const propagation::Surroundings& surroundings,
              mixer::Output* output);

 private:
  struct Ringing;

  void render_tick(Frame from, int count, const float* in,
                   const propagation::Surroundings& surroundings, mixer::Output& output);

  std::uint64_t seed_;
  const al::Properties* source_;
  std::unique_ptr<Ringing> ringing_;
};

}  // namespace earshot::engine
