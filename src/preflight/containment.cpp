#include "preflight/containment.h"

#include <fmt/format.h>

#include <algorithm>

#include "acoustics/orientation.h"
#include "mixer/segments.h"
#include "player/timeline.h"
#include "scene/materials.h"
#include "text/escape.h"

namespace earshot::preflight {
namespace {

using al::Attribute;

/// A point that must stay inside the room: a source, the listener, or a microphone that moves with
/// the listener.
struct Body {
  std::string name;
  scene::Location location;
  int object;              ///< a source's index, or Timelines::kListener
  player::FrameSpan span;  ///< the frames in which it is checked
  Vec3 offset{};           ///< of a microphone, in the listener's own axes
};

/// Follows bodies through time, to find the first frame at which each is outside the room.
class Containment {
 public:
  Containment(const PreparedScene& prepared, const player::Timelines& timelines,
              const acoustics::Room& room, scene::Diagnostics& diagnostics,
              const Cancellation& cancellation)
      : prepared_(prepared),
        room_(room),
        diagnostics_(diagnostics),
        cancellation_(cancellation),
        timelines_(timelines) {}

  /// Returns whether the body stays inside the room. If it does not, notes an error.
  bool check(const Body& body) {
    const auto timeline = [&](Attribute attribute) {
      return timelines_.of(body.object, attribute);
    };
    const std::array attribute_timelines{timeline(Attribute::position), timeline(Attribute::at),
                                         timeline(Attribute::up), timeline(Attribute::relative)};
    const Frame end = body.span.to;
    for (Frame frame = body.span.from; frame < end;) {
      std::array<player::Timeline::Stretch, 4> stretches;
      std::ranges::transform(attribute_timelines, stretches.begin(),
                             [&](const player::Timeline& one) { return one.stretch_at(frame); });
      const Frame until =
          std::min(std::ranges::min(stretches, {}, &player::Timeline::Stretch::end).end, end);
      // A relative source is placed from the listener, and is not in the room.
      const bool is_relative = stretches[kRelative].setting.value.x != 0;
      if (!is_relative && !check_stretch(body, stretches, frame, until)) return false;
      frame = until;
    }
    return true;
  }

 private:
  /// The places of a body's attributes in `attribute_timelines` and `stretches`.
  static constexpr int kPosition = 0;
  static constexpr int kAt = 1;
  static constexpr int kUp = 2;
  static constexpr int kRelative = 3;

  /// `stretches` are the body's position, `at`, `up` and `relative` over the frames [from, to).
  bool check_stretch(const Body& body, const std::array<player::Timeline::Stretch, 4>& stretches,
                     Frame from, Frame to) {
    const auto position_at = [&](Frame frame) {
      const auto value = [&](int attribute) {
        return stretches[attribute].setting.at(prepared_.seconds(frame)).value;
      };
      return body.offset == Vec3{}
                 ? value(kPosition)
                 : value(kPosition) +
                       acoustics::basis_from(value(kAt), value(kUp)).to_world(body.offset);
    };
    const bool moves = stretches[kPosition].setting.automation ||
                       (body.offset != Vec3{} &&
                        (stretches[kAt].setting.automation || stretches[kUp].setting.automation));
    // A body that stands still is checked only once.
    for (Frame frame = from; frame < (moves ? to : from + 1); frame += mixer::kTick) {
      cancellation_.throw_if_requested();
      if (!wall_passed(position_at(frame))) continue;
      // The wall was passed at some time in the last tick; this finds the exact frame.
      while (frame > from && wall_passed(position_at(frame - 1))) --frame;
      const Vec3 position = position_at(frame);
      const std::string where = room_.is_closed() ? fmt::format("outside the room, past its `{}`,",
                                                                wall_passed(position).value_or(""))
                                                  : "under the ground";
      diagnostics_.error(
          body.location,
          fmt::format("{} is {} at {:.3f} s, at [{:.4g}, {:.4g}, {:.4g}]", body.name, where,
                      prepared_.seconds(frame), position.x, position.y, position.z));
      return false;
    }
    return true;
  }

  /// The name of a wall that the point is beyond. A point on a wall counts as inside, even if
  /// rounding has moved it slightly out.
  [[nodiscard]] std::optional<std::string_view> wall_passed(const Vec3& point) const {
    const double slack = 1e-9 * (1 + length(point));
    for (int axis = 0; axis < 3; ++axis) {
      if (point.*kAxes[axis] < room_.min.*kAxes[axis] - slack) return scene::kWalls[2 * axis];
      if (point.*kAxes[axis] > room_.max.*kAxes[axis] + slack) return scene::kWalls[2 * axis + 1];
    }
    return std::nullopt;
  }

  const PreparedScene& prepared_;
  const acoustics::Room& room_;
  scene::Diagnostics& diagnostics_;
  const Cancellation& cancellation_;
  const player::Timelines& timelines_;
};

/// Checks the listener and each microphone, up to the first that is outside.
void check_ears(const scene::Scene& scene, const player::FrameSpan& span,
                Containment& containment) {
  Body listener{"the listener", scene.space.location, player::Timelines::kListener, span};
  const spatial::OutputFormat& output = scene.output.device;
  bool is_inside = containment.check(listener);
  for (int index = 0; is_inside && output.has_microphones() && index < output.channels(); ++index) {
    listener.name = fmt::format("microphone {}", index);
    listener.offset = output.microphones[index].position;
    is_inside = listener.offset == Vec3{} || containment.check(listener);
  }
}

}  // namespace

void check_containment(const PreparedScene& prepared, const player::Timelines& timelines,
                       scene::Diagnostics& diagnostics, const Cancellation& cancellation) {
  const scene::Scene& scene = prepared.scene;
  if (!scene.space.room) return;
  Containment containment(prepared, timelines, *scene.space.room, diagnostics, cancellation);
  check_ears(scene, {0, prepared.frames}, containment);
  for (int index = 0; index < std::ssize(scene.sources); ++index) {
    const scene::Source& source = scene.sources[index];
    if (!source.is_spatialised()) continue;
    const auto [from, to] = timelines.span_of(index);
    containment.check({text::backticked(source.name),
                       source.location,
                       index,
                       {from, std::min(to, prepared.frames)}});
  }
}

std::optional<std::string> containment_fault_at(const PreparedScene& prepared, Frame frame) {
  const scene::Scene& scene = prepared.scene;
  if (!scene.space.room) return std::nullopt;
  const player::Timelines timelines(scene);
  scene::Diagnostics diagnostics("");
  Containment containment(prepared, timelines, *scene.space.room, diagnostics, kNeverCancelled);
  check_ears(scene, {frame, frame + 1}, containment);
  for (int index = 0; index < std::ssize(scene.sources); ++index)
    containment.check({text::backticked(scene.sources[index].name), {}, index, {frame, frame + 1}});
  if (diagnostics.errors() == 0) return std::nullopt;
  return diagnostics.kept().front().message;
}

}  // namespace earshot::preflight
