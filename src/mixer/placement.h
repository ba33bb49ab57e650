#pragma once

#include <memory>
#include <vector>

#include "math/bend.h"
#include "mixer/glides.h"
#include "mixer/head_filter.h"
#include "mixer/panner.h"

namespace earshot::mixer {

/// How a voice is to reach the output.
enum class Routing {
  placed,  ///< as one channel, from a direction
  folded,  ///< channel by channel, folded down where the output lacks one
  direct,  ///< channel by channel, dropped where the output lacks one
};

/// The gains and filters between one voice's signal and a bus.
class Placement {
 public:
  /// What each of a series of glides does.
  struct Plan {
    std::array<Series<float>, kMaxChannels> ends;
    std::array<Series<dsp::Ramp>, kMaxChannels> ramps;
    Bearings bearings;  ///< in binaural
  };

  /// Frames to add: a part of the glide that was entered last, or glides of a plan.
  struct Stretch {
    Frame from;
    int count;
    int index;  ///< of `from` in its glide
    const Plan* plan = nullptr;
    int first = 0;  ///< of the plan's glides
  };

  Placement(const Panner& panner, Routing routing, const ChannelSet& channels,
            const Target& target);

  /// Gains follow the curve of the glides before.
  void plan(const Glides& glides, Plan& plan);

  /// Leaves the plan in its glide `index`, which begins at output frame `begin`.
  void enter(const Plan& plan, int index, Frame begin);

  /// Keeps the gains of the glide's frame `index`, times `fade`, from now on.
  void hold(int index, bool at_end, const dsp::Ramp& fade);

  [[nodiscard]] bool is_placed() const { return placed_; }

  /// For a placed voice, the mix of its channels if it has several; for another, their outputs.
  [[nodiscard]] const std::vector<Route>& routes() const { return routes_; }

  void add_placed(const float* signal, const Stretch& stretch, Bus& bus);
  void add_routed(const float* signal, const Route& route, const Stretch& stretch, Bus& bus) const;

  /// For how many frames `add_silence` still adds sound, once the signal has ended.
  [[nodiscard]] int ring_frames() const { return head_ ? head_->ring_frames() : 0; }
  void add_silence(Frame from, int count, Bus& bus);

 private:
  struct Send {
    dsp::Ramp ramp{};
    float end_gain = 0;
    Bend<float> bend;
  };

  void find_gains(const Glides& glides, Plan& plan);
  [[nodiscard]] const dsp::Ramp* ramps_of(std::size_t send, const Stretch& stretch) const;

  const Panner* panner_;
  bool placed_;
  std::vector<Route> routes_;
  std::unique_ptr<HeadFilter> head_;
  std::vector<Send> sends_;  ///< one for each output if the voice is panned, otherwise one in all
  int hint_ = 0;
};

}  // namespace earshot::mixer
