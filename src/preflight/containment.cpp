#include "preflight/containment.h"

#include <fmt/core.h>

#include <algorithm>

#include "acoustics/orientation.h"
#include "mixer/segments.h"
#include "player/timeline.h"
#include "scene/read/materials.h"
#include "text/escape.h"

namespace earshot::preflight {
namespace {

using al::Attribute;

/// An object, or a point that is fixed in its frame.
struct Body {
  std::string name;
  scene::Location location;
  int object;  ///< as Timelines takes it
  player::FrameSpan span;
  Vec3 arm{};
};

class Containment {
 public:
  Containment(const PreparedScene& prepared, const acoustics::Room& room,
              scene::Diagnostics& diagnostics)
      : prepared_(prepared), room_(room), diagnostics_(diagnostics), timelines_(prepared.scene) {}

  [[nodiscard]] const player::Timelines& timelines() const { return timelines_; }

  /// Returns whether it stays inside.
  bool check(const Body& body) {
    const auto timeline = [&](Attribute attribute) {
      return timelines_.of(body.object, attribute);
    };
    const std::array lines{timeline(Attribute::position), timeline(Attribute::at),
                           timeline(Attribute::up), timeline(Attribute::relative)};
    const Frame end = std::min(body.span.to, prepared_.frames);
    for (Frame frame = body.span.from; frame < end;) {
      std::array<player::Timeline::Stretch, 4> pieces;
      std::ranges::transform(lines, pieces.begin(),
                             [&](const player::Timeline& line) { return line.stretch_at(frame); });
      const Frame until =
          std::min(std::ranges::min(pieces, {}, &player::Timeline::Stretch::end).end, end);
      if (pieces[3].setting.value.x == 0 && !check_stretch(body, pieces, frame, until))
        return false;
      frame = until;
    }
    return true;
  }

 private:
  bool check_stretch(const Body& body, const std::array<player::Timeline::Stretch, 4>& pieces,
                     Frame from, Frame to) {
    const auto place_at = [&](Frame frame) {
      const auto value = [&](int piece) {
        return pieces[piece].setting.at(prepared_.seconds(frame)).value;
      };
      return body.arm == Vec3{}
                 ? value(0)
                 : value(0) + acoustics::basis_from(value(1), value(2)).to_world(body.arm);
    };
    const bool moves =
        pieces[0].setting.automation ||
        (body.arm != Vec3{} && (pieces[1].setting.automation || pieces[2].setting.automation));
    for (Frame frame = from; frame < (moves ? to : from + 1); frame += mixer::kTick) {
      if (!wall_passed(place_at(frame))) continue;
      while (frame > from && wall_passed(place_at(frame - 1))) --frame;
      const Vec3 place = place_at(frame);
      const std::string where = room_.is_closed() ? fmt::format("outside the room, past its `{}`,",
                                                                wall_passed(place).value_or(""))
                                                  : "under the ground";
      diagnostics_.error(body.location,
                         fmt::format("{} is {} at {:.3f} s, at [{:.4g}, {:.4g}, {:.4g}]", body.name,
                                     where, prepared_.seconds(frame), place.x, place.y, place.z));
      return false;
    }
    return true;
  }

  /// A point on a wall is inside, also where it is off by rounding.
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
  player::Timelines timelines_;
};

}  // namespace

void check_containment(const PreparedScene& prepared, scene::Diagnostics& diagnostics) {
  const scene::Scene& scene = prepared.scene;
  if (!scene.space.room) return;
  Containment containment(prepared, *scene.space.room, diagnostics);
  Body ear{"the listener", scene.space.location, player::Timelines::kListener, {0, kNever}};
  const spatial::OutputFormat& output = scene.output.device;
  bool is_inside = containment.check(ear);
  for (int index = 0; is_inside && output.has_microphones() && index < output.channels(); ++index) {
    ear.name = fmt::format("microphone {}", index);
    ear.arm = output.microphones[index].position;
    is_inside = ear.arm == Vec3{} || containment.check(ear);
  }
  for (int index = 0; index < std::ssize(scene.sources); ++index) {
    const scene::Source& source = scene.sources[index];
    if (!source.is_placed()) continue;
    containment.check({text::backticked(source.name), source.location, index,
                       containment.timelines().span_of(index)});
  }
}

}  // namespace earshot::preflight
