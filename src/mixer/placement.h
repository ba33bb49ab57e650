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
  /// For each gain, its ramp in each glide.
  struct Plan {
    struct Ramps {
      Series<float> start;
      Series<float> slope;
      Series<float> curve;
    };

    std::array<Series<float>, kMaxChannels> ends;
    std::array<Ramps, kMaxChannels> ramps;
  };

  Placement(const Panner& panner, Routing routing, const ChannelSet& channels,
            const Target& target);

  /// Gains follow the curve of the glides before.
  void plan(const Glides& glides, Plan& plan);

  /// Begins the planned glide `index`, at output frame `begin`.
  void enter(const Glides& glides, const Plan& plan, int index, Frame begin) {
    for (std::size_t i = 0; i < ramps_.size(); ++i) {
      ramps_[i] = {plan.ramps[i].start[index], plan.ramps[i].slope[index],
                   plan.ramps[i].curve[index]};
      sends_[i].end_gain = plan.ends[i][index];
    }
    if (head_) head_->glide_to(begin, begin + glides.frames, glides.direction[index]);
  }

  /// Keeps the gains of the glide's frame `index`, times `fade`, from now on.
  void hold(int index, bool at_end, const dsp::Ramp& fade);

  [[nodiscard]] bool is_placed() const { return placed_; }

  /// For a placed voice, the mix of its channels if it has several; for another, their outputs.
  [[nodiscard]] const std::vector<Route>& routes() const { return routes_; }

  /// Adds the frames from `from`, which is the glide's frame `index`.
  void add_placed(const float* signal, int index, Frame from, int count, Bus& bus) {
    if (!head_) return bus.kernels().add_scaled(signal, ramps_, index, count, bus.at(0, from));
    bus.kernels().scale(signal, ramps_[0], index, count, head_->input(count));
    head_->add_to(bus, from, count);
  }
  void add_routed(const float* signal, const Route& route, int index, Frame from, int count,
                  Bus& bus) const;

  /// For how many frames `add_silence` still adds sound, once the signal has ended.
  [[nodiscard]] int ring_frames() const { return head_ ? head_->ring_frames() : 0; }
  void add_silence(Frame from, int count, Bus& bus);

 private:
  struct Send {
    float end_gain = 0;
    Bend<float> bend;
  };

  void find_gains(const Glides& glides, Plan& plan);

  const Panner* panner_;
  bool placed_;
  std::vector<Route> routes_;
  std::unique_ptr<HeadFilter> head_;
  std::vector<dsp::Ramp>
      ramps_;                ///< one for each output if the voice is panned, otherwise one in all
  std::vector<Send> sends_;  ///< one for each ramp
  int hint_ = 0;
};

}  // namespace earshot::mixer
