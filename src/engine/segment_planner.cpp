#include "engine/segment_planner.h"

#include "acoustics/doppler.h"
#include "acoustics/travel_time.h"
#include "simd/vectorized.h"

namespace earshot::engine {
namespace {

/// A smaller step would vanish in the fixed point of the playback position.
constexpr double kMinStep = 0x1p-20;

double bounded_step(double step) { return bounded(step, kMinStep, dsp::SincBank::kMaxStep); }

/// Whether a source's Doppler ratio can be the derivative of its emission time, as it is in
/// physics. The velocity must follow the position, and OpenAL's two Doppler factors, one on
/// velocities and one on the speed of sound, must cancel.
bool is_physical(const al::Properties& source, const al::Properties& world) {
  return source.velocity_follows_position() && propagation::doppler_factor_of(source, world) ==
                                                   world.number(al::Attribute::doppler_velocity);
}

}  // namespace

double SegmentPlanner::start(const propagation::HeardSeries& heard, double rate_ratio) {
  rate_ratio_ = rate_ratio;
  last_ = {heard.pitch[0], heard.doppler[0], heard.delay[0]};
  step_bend_ = {};
  return bounded_step(rate_ratio * last_.pitch * last_.doppler);
}

void SegmentPlanner::plan(const propagation::HeardSeries& heard, const propagation::Poses& listener,
                          propagation::History* history,
                          const propagation::Surroundings& surroundings,
                          mixer::Segments& segments) {
  simd::vectorized([&] {
    simd::also_for_one(segments.count, [&](int count) {
      plan_steps(heard, listener, history, surroundings, count, segments);
    });
  });
}

/// Sets the steps from the pitches and the Doppler ratios at the segments' ends alone.
EARSHOT_VECTOR_INLINE inline void SegmentPlanner::estimate_steps(
    const Series<double>& __restrict pitches, const Series<double>& __restrict dopplers, int count,
    mixer::Segments& __restrict segments) {
  const double ratio = rate_ratio_;
  for (int i = 0; i < count; ++i) segments.step[i] = bounded_step(ratio * pitches[i] * dopplers[i]);
  const double first_step = bounded_step(ratio * last_.pitch * last_.doppler);
  // From the values at the segments' ends, `beginnings` gives those at their starts, and `changes`
  // gives the change over each segment.
  const Series<double> first_steps = beginnings(first_step, segments.step, count);
  const Series<double> rises = changes(first_step, segments.step, count);
  Series<double> bends;
  // A segment that is shorter than a tick comes alone, and is taken to have no curvature.
  bends[0] = 0;
  if (segments.frames == mixer::kTick) step_bend_.next(rises, count, bends);
  // The mean step allows for the step's curvature: a parabola's mean lies a twelfth of its second
  // difference below the mean of its ends. The plain mean of a segment's two ends would add up to a
  // phase error at -71 dB in a fly-by.
  for (int i = 0; i < count; ++i)
    segments.mean_step[i] = bounded_step(first_steps[i] + rises[i] / 2 - bends[i] * (1.0 / 12));
}

__attribute__((flatten)) void SegmentPlanner::plan_tick(double pitch, double doppler,
                                                        mixer::Segments& segment) {
  Series<double> pitches;
  Series<double> dopplers;
  pitches[0] = pitch;
  dopplers[0] = doppler;
  estimate_steps(pitches, dopplers, 1, segment);
  last_ = {pitch, doppler, 0};
}

EARSHOT_VECTOR_INLINE inline void SegmentPlanner::plan_steps(
    const propagation::HeardSeries& __restrict heard, const propagation::Poses& listener,
    propagation::History* history, const propagation::Surroundings& surroundings, int count,
    mixer::Segments& __restrict segments) {
  estimate_steps(heard.pitch, heard.doppler, count, segments);
  const double ratio = rate_ratio_;
  const bool jumped = history != nullptr && history->take_jump(surroundings);
  if (history != nullptr && is_physical(history->arrived(), surroundings.world)) {
    // The emission time is the Doppler ratio's exact integral, so the sound cannot drift from it.
    const Series<double> delays = beginnings(last_.delay, heard.delay, count);
    const Series<double> pitches = beginnings(last_.pitch, heard.pitch, count);
    const Series<double> dopplers = beginnings(last_.doppler, heard.doppler, count);
    const double per_second = static_cast<double>(surroundings.rate()) / segments.frames;
    // Conditions are numbers here, positive for true, so that the loop below vectorises.
    const double is_relative = history->arrived().flag(al::Attribute::relative) ? 1 : 0;
    const double listener_is_physical = surroundings.listener.velocity_follows_position() ? 1 : 0;
    // A jump in the delay is not motion, so the segment that has the jump keeps its estimate.
    for (int i = jumped ? 1 : 0; i < count; ++i) {
      // The mean Doppler ratio: the emission time that passes for each second of output.
      const double mean = 1 - (heard.delay[i] - delays[i]) * per_second;
      const double exact = bounded_step(ratio * (pitches[i] + heard.pitch[i]) / 2 * mean);
      // The exact mean is used only where `margin` and `physical` are both positive: neither the
      // Doppler ratio nor the delay is at its limit, and the shift follows from the motion.
      const double above =
          lesser(mean, lesser(dopplers[i], heard.doppler[i])) - acoustics::kMinDoppler;
      const double below =
          acoustics::kMaxDoppler - greater(mean, greater(dopplers[i], heard.doppler[i]));
      const double margin =
          lesser(lesser(above, below), acoustics::kMaxTravelSeconds - heard.delay[i]);
      // A moving listener carries a relative source along, and adds nothing to its Doppler shift.
      // For such a source, the test is whether the delay changes, and not whether the listener's
      // velocity follows its position.
      const double physical = is_relative * dot(listener.velocity[i], listener.velocity[i]) > 0
                                  ? std::abs(heard.delay[i] - delays[i])
                                  : listener_is_physical;
      segments.mean_step[i] = lesser(margin, physical) > 0 ? exact : segments.mean_step[i];
    }
  }
  last_ = {heard.pitch[count - 1], heard.doppler[count - 1], heard.delay[count - 1]};
}

}  // namespace earshot::engine
