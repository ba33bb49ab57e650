#include "player/containment.h"

#include <fmt/core.h>

#include <algorithm>

#include "acoustics/orientation.h"
#include "mixer/segments.h"
#include "scene/materials.h"
#include "text/escape.h"

namespace earshot::player {
namespace {

using al::Attribute;

/// One attribute of one object, through all the events that set it.
class Timeline {
 public:
  Timeline(Attribute attribute, const scene::Settings& first,
           const std::vector<const scene::Event*>& events, int rate)
      : rate_(rate), changes_{{0, tracks::Track(al::info(attribute).initial)}} {
    if (const tracks::Track* track = first.find(attribute)) changes_.push_back({0, *track});
    for (const scene::Event* event : events) {
      if (const tracks::Track* track = event->settings.find(attribute))
        changes_.push_back({event->frame, *track});
    }
  }

  /// What holds at a frame; its end is no later than the next event.
  [[nodiscard]] tracks::Piece piece_at(Frame frame) const {
    const auto next = std::ranges::upper_bound(changes_, frame, {}, &Change::frame);
    tracks::Piece piece = std::prev(next)->track.piece_at(static_cast<double>(frame) / rate_);
    if (next != changes_.end())
      piece.end = std::min(piece.end, static_cast<double>(next->frame) / rate_);
    return piece;
  }

 private:
  struct Change {
    Frame frame;
    tracks::Track track;
  };

  int rate_;
  std::vector<Change> changes_;
};

/// An object, or a point that is fixed in its frame.
struct Body {
  std::string name;
  scene::Location location;
  const scene::Settings& settings;
  const std::vector<const scene::Event*>& events;  ///< in the order of time
  Frame from;
  Frame to;
  Vec3 arm{};
};

class Containment {
 public:
  Containment(const Program& program, const acoustics::Room& room, scene::Diagnostics& diagnostics)
      : program_(program), room_(room), diagnostics_(diagnostics) {}

  /// Returns whether it stays inside.
  bool check(const Body& body) {
    const auto timeline = [&](Attribute attribute) {
      return Timeline(attribute, body.settings, body.events, program_.rate());
    };
    const std::array lines{timeline(Attribute::position), timeline(Attribute::at),
                           timeline(Attribute::up), timeline(Attribute::relative)};
    std::optional<al::Setting> last;
    bool has_jumped = false;
    for (Frame frame = body.from; frame < body.to;) {
      std::array<tracks::Piece, 4> pieces;
      std::ranges::transform(lines, pieces.begin(),
                             [&](const Timeline& line) { return line.piece_at(frame); });
      const double end = std::min(std::ranges::min(pieces, {}, &tracks::Piece::end).end,
                                  program_.seconds(body.to));
      const Frame until = std::max<Frame>(frame + 1, std::llround(end * program_.rate()));
      const double now = program_.seconds(frame);
      if (pieces[3].setting.value.x == 0 && !check_stretch(body, pieces, frame, until))
        return false;
      has_jumped = has_jumped ||
                   (last && !is_same_place(last->at(now).value, pieces[0].setting.at(now).value));
      last = pieces[0].setting;
      frame = until;
    }
    if (has_jumped && body.arm == Vec3{}) {
      diagnostics_.warn(
          body.location,
          body.name +
              " jumps, and a sound that plays through a jump keeps the delays of its "
              "reflections from before it; use a smooth track, or start the sound again");
    }
    return true;
  }

 private:
  bool check_stretch(const Body& body, const std::array<tracks::Piece, 4>& pieces, Frame from,
                     Frame to) {
    const auto place_at = [&](Frame frame) {
      const auto value = [&](int piece) {
        return pieces[piece].setting.at(program_.seconds(frame)).value;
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
                                     where, program_.seconds(frame), place.x, place.y, place.z));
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

  const Program& program_;
  const acoustics::Room& room_;
  scene::Diagnostics& diagnostics_;
};

}  // namespace

void check_containment(const Program& program, scene::Diagnostics& diagnostics) {
  const scene::Scene& scene = program.scene;
  if (!scene.space.room) return;
  std::vector<const scene::Event*> in_time;
  for (const scene::Event& event : scene.events) in_time.push_back(&event);
  std::ranges::stable_sort(in_time, {}, &scene::Event::frame);
  std::vector<const scene::Event*> of_listener;
  std::vector<std::vector<const scene::Event*>> of_sources(scene.sources.size());
  for (const scene::Event* event : in_time) {
    if (event->target == al::kListener) of_listener.push_back(event);
    for (const int source : event->sources) of_sources[source].push_back(event);
  }

  Containment containment(program, *scene.space.room, diagnostics);
  Body ear{"the listener", scene.space.location, scene.listener, of_listener, 0, program.frames};
  const spatial::OutputFormat& output = scene.output.device;
  bool is_inside = containment.check(ear);
  for (int index = 0; is_inside && output.has_microphones() && index < output.channels(); ++index) {
    ear.name = fmt::format("microphone {}", index);
    ear.arm = output.microphones[index].position;
    is_inside = ear.arm == Vec3{} || containment.check(ear);
  }
  for (std::size_t index = 0; index < scene.sources.size(); ++index) {
    const scene::Source& source = scene.sources[index];
    Frame first = source.start.value_or(kNever);
    Frame last = source.stop.value_or(kNever);
    if (!source.restarts.empty() && source.restarts.back() > last) last = kNever;
    for (const scene::Event* event : of_sources[index]) {
      if (event->action != scene::Event::Action::play) continue;
      first = std::min(first, event->frame);
      if (event->frame >= last) last = kNever;
    }
    if (!source.is_placed()) continue;
    containment.check({text::backticked(source.name), source.location, source.settings,
                       of_sources[index], first, std::min(last, program.frames)});
  }
}

}  // namespace earshot::player
