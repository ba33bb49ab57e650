#include "effects/state_variable.h"

#include <algorithm>

namespace earshot::effects {
namespace {

/// A shelf's 1/Q, by the formula in Bristow-Johnson's Audio EQ Cookbook.
double shelf_damping(double gain, double slope) {
  const double middle = std::sqrt(gain);
  return std::sqrt((middle + 1 / middle) * (1 / slope - 1) + 2);
}

}  // namespace

StateVariable::Shape StateVariable::Shape::low_pass(double turns, double damping) {
  return {.tangent = prewarped(turns), .damping = damping, .low = 1};
}

StateVariable::Shape StateVariable::Shape::high_pass(double turns, double damping) {
  return {
      .tangent = prewarped(turns), .damping = damping, .direct = 1, .band = -damping, .low = -1};
}

StateVariable::Shape StateVariable::Shape::band_pass(double turns, double damping, double gain) {
  // A narrow band is scaled at the input and a wide one at the output. The integrators then never
  // hold more than the input's level, so a change of width cannot release a burst from them.
  return {.tangent = prewarped(turns),
          .damping = damping,
          .feed = std::min(damping, 1.0),
          .band = gain * std::max(damping, 1.0)};
}

StateVariable::Shape StateVariable::Shape::peak(double turns, double damping, double gain) {
  Shape shape = band_pass(turns, damping / std::sqrt(gain), gain - 1);
  shape.direct = 1;
  return shape;
}

StateVariable::Shape StateVariable::Shape::low_shelf(double turns, double gain, double slope) {
  const double middle = std::sqrt(gain);
  const double damping = shelf_damping(gain, slope);
  return {.tangent = prewarped(turns) / std::sqrt(middle),
          .damping = damping,
          .direct = 1,
          .band = damping * (middle - 1),
          .low = gain - 1};
}

StateVariable::Shape StateVariable::Shape::high_shelf(double turns, double gain, double slope) {
  const double middle = std::sqrt(gain);
  const double damping = shelf_damping(gain, slope);
  return {.tangent = prewarped(turns) * std::sqrt(middle),
          .damping = damping,
          .direct = gain,
          .band = damping * (middle - gain),
          .low = 1 - gain};
}

void StateVariable::aim(const Shape& shape, int frames) {
  if (frames > 0 && shape == target_) return;
  target_ = shape;
  left_ = frames;
  if (frames == 0) adopt(shape);
}

/// Moves every coefficient one frame along its ramp.
void StateVariable::glide() {
  const double rest = (left_ - 1.0) / left_;
  --left_;
  Shape shape;
  for (const auto part :
       {&Shape::tangent, &Shape::damping, &Shape::feed, &Shape::direct, &Shape::band, &Shape::low})
    shape.*part = target_.*part + (now_.*part - target_.*part) * rest;
  adopt(shape);
}

void StateVariable::adopt(const Shape& shape) {
  now_ = shape;
  scale_ = 1 / (1 + shape.tangent * (shape.tangent + shape.damping));
}

double StateVariable::ring_out_frames() const {
  const double g = target_.tangent;
  const double k = target_.damping;
  // An underdamped filter has two complex poles of one radius. Otherwise it has two real poles.
  // `passes_to_fade` gives the frames in which a pole of some radius falls by 100 dB. The 2 frames
  // that are added are the filter's order.
  if (k < 2) return 2 + passes_to_fade(std::sqrt((1 + g * (g - k)) / (1 + g * (g + k))));
  const double spread = k / 2 + std::sqrt(k * k / 4 - 1);
  const auto frames_of = [](double pole) { return passes_to_fade((1 - pole) / (1 + pole)); };
  return 2 + frames_of(g * spread) + frames_of(g / spread);
}

}  // namespace earshot::effects
