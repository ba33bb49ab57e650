#include "mixer/field_rotator.h"

namespace earshot::mixer {

template <class Visit>
void FieldRotator::for_each_gain(const Visit& visit) const {
  // A rotation mixes only the channels of one degree, and those of degree n begin at n * n.
  for (int degree = 0, index = 0; degree <= order_; ++degree) {
    for (int out = degree * degree; out < spatial::field_channels(degree); ++out) {
      for (int in = degree * degree; in < spatial::field_channels(degree); ++in)
        visit(index++, out, in);
    }
  }
}

spatial::FieldRotation FieldRotator::rotation_at(const Aims& aims, int instant) const {
  const auto& [right, up, back] = aims.axes;
  return spatial::field_rotation(right[instant], up[instant], back[instant], order_);
}

FieldRotator::FieldRotator(int channels, const Aims& aims)
    : order_(spatial::field_order(channels)) {
  const spatial::FieldRotation start = rotation_at(aims, 0);
  for_each_gain([&](int index, int out, int in) { gains_[index].end = start[out][in]; });
}

void FieldRotator::turn(const Spatialiser::Stretch& stretch, Workspace& workspace) {
  auto& ramps = workspace.field_ramps;
  // A stretch without a plan lies within the current segment, whose ramps are known.
  if (stretch.plan == nullptr) {
    for (std::size_t index = 0; index < gains_.size(); ++index)
      ramps[index][0] = gains_[index].ramp;
    return;
  }
  const Segments& segments = *stretch.plan->segments;
  const int runs = (stretch.count + dsp::kMaxRun - 1) / dsp::kMaxRun;
  std::array<Series<float>, Workspace::kFieldGains> ends;
  spatial::FieldRotation rotation;
  for (int run = 0; run < runs; ++run) {
    const int instant = stretch.first + run;
    const auto stays = [instant](const Vec3Series& axis) {
      return axis[instant] == axis[instant - 1];
    };
    if (run == 0 || !std::ranges::all_of(segments.aims.axes, stays))
      rotation = rotation_at(segments.aims, instant);
    for_each_gain([&](int index, int out, int in) { ends[index][run] = rotation[out][in]; });
  }
  for_each_gain([&](int index, int /*out*/, int /*in*/) {
    CurvedGain& gain = gains_[index];
    gain.plan(ends[index], runs, segments.frames, ramps[index].data());
    gain.ramp = ramps[index][runs - 1];
    gain.end = ends[index][runs - 1];
  });
}

void FieldRotator::add(int in, const float* signal, const Spatialiser::Stretch& stretch,
                       Output& output) const {
  const dsp::Planes field = output.sends.at(stretch.from, SendBus::field_channel(order_),
                                            spatial::field_channels(order_));
  for_each_gain([&](int index, int out, int input) {
    if (input != in) return;
    output.workspace.kernels.add_scaled(signal, output.workspace.field_ramps[index].data(),
                                        stretch.index, stretch.count, field[out]);
  });
}

}  // namespace earshot::mixer
