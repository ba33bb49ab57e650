#pragma once

#include <memory>
#include <vector>

#include "math/bend.h"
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
  Placement(const Panner& panner, Routing routing, const ChannelSet& channels,
            const Vec3& direction, double gain);

  /// Gains follow the curve of the glides before. A whole glide has dsp::kMaxRun frames.
  void glide_to(Frame begin, Frame end, const Vec3& direction, double gain);

  /// Keeps the gains of the glide's frame `index`, times `fade`, from now on.
  void hold(int index, bool at_end, const dsp::Ramp& fade);

  [[nodiscard]] bool is_placed() const { return placed_; }

  /// For a placed voice, the mix of its channels; for another, their outputs.
  [[nodiscard]] const std::vector<Route>& routes() const { return routes_; }

  /// Adds the frames from `from`, which is the glide's frame `index`.
  void add_placed(const float* signal, int index, Frame from, int count, Bus& bus);
  void add_routed(const float* signal, const Route& route, int index, Frame from, int count,
                  Bus& bus) const;

  /// For how many frames `add_silence` still adds sound, once the signal has ended.
  [[nodiscard]] int ring_frames() const { return head_ ? head_->ring_frames() : 0; }
  void add_silence(Frame from, int count, Bus& bus);

 private:
  struct Send {
    dsp::Ramp ramp;
    float end_gain = 0;
    Bend<float> bend;
  };

  void gains_for(const Vec3& direction, double gain, std::span<float> gains);

  const Panner* panner_;
  bool placed_;
  std::vector<Route> routes_;
  std::unique_ptr<HeadFilter> head_;
  std::vector<Send> sends_;  ///< one for each output if the voice is panned, otherwise one in all
  int hint_ = 0;
};

}  // namespace earshot::mixer
