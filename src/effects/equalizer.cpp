// The equalizer of EFX, OpenAL's effects extension. Framewise (framewise.h) makes an Effect of the
// class below. It calls `next` for each frame, and `set` with new parameters and the number of
// frames over which to ramp to them. From stability.h, `clamped_turns` converts hertz to cycles per
// frame.

#include <numbers>

#include "effects/circuits.h"
#include "effects/framewise.h"
#include "effects/state_variable.h"

namespace earshot::effects {
namespace {

/// EFX's four-band equalizer: a low shelf, two peaking filters and a high shelf in series.
class Equalizer {
 public:
  static constexpr auto kDirections = kNoDirection;

  explicit Equalizer(int rate) : rate_(rate) {}

  void set(const Parameters& parameters, int frames) {
    const auto number = [&](std::string_view name) { return parameters.number(name); };
    const auto turns = [&](std::string_view name) { return clamped_turns(number(name), rate_); };
    auto& [low, mid1, mid2, high] = bands_.sections;
    low.aim(Shape::low_shelf(turns("low_cutoff"), number("low_gain"), kShelfSlope), frames);
    mid1.aim(peak(turns("mid1_center"), number("mid1_width"), number("mid1_gain")), frames);
    mid2.aim(peak(turns("mid2_center"), number("mid2_width"), number("mid2_gain")), frames);
    high.aim(Shape::high_shelf(turns("high_cutoff"), number("high_gain"), kShelfSlope), frames);
  }

  std::array<double, 1> next(double sample) { return {bands_.next(sample)}; }

  [[nodiscard]] double ring_out_seconds() const { return bands_.ring_out_frames() / rate_; }

 private:
  using Shape = StateVariable::Shape;

  static constexpr double kShelfSlope = 0.75;  ///< as measured in OpenAL Soft

  /// A peaking filter that is `octaves` wide, centred on `turns` cycles per frame.
  static Shape peak(double turns, double octaves, double gain) {
    // The bilinear transform narrows a band by this factor, so the band is first widened by it.
    const double narrowing = 2 * std::numbers::pi * turns / portable::sincos_turns(turns).sin;
    // The ratio of the band's upper edge to its centre, so `edge - 1 / edge` is 1/Q.
    const double edge = portable::pow(2, octaves * narrowing / 2);
    return Shape::peak(turns, edge - 1 / edge, gain);
  }

  double rate_;
  Cascade<4> bands_;
};

}  // namespace

std::unique_ptr<Effect> make_equalizer(const Parameters& parameters, int rate) {
  return std::make_unique<Framewise<Equalizer>>(parameters, rate);
}

}  // namespace earshot::effects
