#include "scene/read/room.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "acoustics/rt60.h"
#include "dsp/octave_filter.h"
#include "math/portable.h"
#include "rays/survey.h"
#include "rays/tracer.h"
#include "scene/limits.h"
#include "scene/materials.h"
#include "scene/read/tracks.h"
#include "scene/read/values.h"
#include "text/escape.h"

namespace earshot::scene {
namespace {

constexpr auto kTailMethods = std::to_array<text::Named<acoustics::TailMethod>>(
    {{"shared", acoustics::TailMethod::shared}, {"traced", acoustics::TailMethod::traced}});

/// One number for all the octaves, or a list with a number for each.
Octaves read_octaves(const Field& field, double min, double max) {
  if (!field.is_list()) return in_all_octaves(field.number(min, max));
  if (field.size() != kOctaves)
    field.fail_expected("six numbers, for the octaves from 125 to 4000 Hz");
  Octaves values{};
  for (int octave = 0; octave < kOctaves; ++octave) values[octave] = field[octave].number(min, max);
  return values;
}

/// Warns if a wall's filter would reflect over 0.5 dB more in some octave than `absorption` asks
/// for. The filter's gain can change only so much from one octave to the next.
void warn_of_steep_steps(const Field& field, const Octaves& absorption, int rate) {
  if (is_flat(absorption)) return;
  Octaves gains{};
  std::ranges::transform(absorption, gains.begin(),
                         [](double share) { return std::sqrt(1 - share); });
  const Octaves reached = dsp::reachable_gains(gains, rate);
  for (int octave = 0; octave < kOctaves; ++octave) {
    if (reached[octave] <= gains[octave] * portable::decibels_to_gain(0.5)) continue;
    return field.warn(fmt::format(
        "the steps between octaves are too steep for a wall's filter, so at {} Hz a bounce absorbs "
        "{:.3g}, not {}",
        octave_center(octave), 1 - reached[octave] * reached[octave], absorption[octave]));
  }
}

Octaves read_absorption(const Field& field, int rate) {
  if (field.is_text() && !text::parse_number(field.text()))
    return field.choice(kMaterials, "material");
  const Octaves absorption = read_octaves(field, 0, 1);
  warn_of_steep_steps(field, absorption, rate);
  return absorption;
}

void read_walls(const Field& field, int rate, acoustics::Room& room) {
  if (!field.is_object()) return room.absorption.fill(read_absorption(field, rate));
  std::vector<std::string_view> keys(kWalls.begin(), kWalls.end());
  keys.emplace_back("default");
  const Fields fields(field, keys);
  if (!fields.all_known()) return;
  const Field* otherwise = fields.find("default");
  if (otherwise != nullptr) room.absorption.fill(read_absorption(*otherwise, rate));
  for (std::size_t wall = 0; wall < kWalls.size(); ++wall) {
    if (const Field* given = fields.find(kWalls[wall])) {
      room.absorption[wall] = read_absorption(*given, rate);
    } else if (otherwise == nullptr) {
      field.fail(fmt::format("`{}` has no absorption; add it, or a `default`", kWalls[wall]));
    }
  }
}

/// `true` stands for the default method.
void read_tail(const Field& field, acoustics::Room& room) {
  const auto* method =
      field.is_text() ? text::find_named(kTailMethods, text::trim(field.text())) : nullptr;
  if (method != nullptr) {
    room.tail_method = method->value;
    return;
  }
  try {
    room.has_tail = field.flag();
  } catch (const Fault&) {
    field.fail_expected(R"("traced", "shared", true or false)");
  }
}

/// Throws Fault if rays would take too long to follow a decay with this reverberation time.
void refuse_many_bounces(const Field& field, double t30, const acoustics::Medium& medium,
                         const acoustics::Room& room) {
  // The rays go on until the sound is far more than 60 dB down.
  const double longest = rays::kMostBounces / 2.5 * room.mean_free_path() / medium.speed;
  if (t30 <= longest) return;
  field.fail(fmt::format(R"(a traced tail in so small a room can have a T30 of {:.3g} s at most; )"
                         R"(let it ring less, or set "tail": "shared")",
                         longest));
}

/// Gives all walls the absorption with which the room has the wanted reverberation times.
void read_rt60(const Field& field, const Reading& reading, acoustics::Room& room) {
  constexpr double kTolerance = 0.03;  // as a share of the wanted time
  const Octaves wanted = read_octaves(field, 0.001, kMaxT30Seconds);
  const acoustics::Medium medium = reading.scene.medium();
  if (room.has_traced_tail()) refuse_many_bounces(field, std::ranges::max(wanted), medium, room);
  const auto shared = [&](const acoustics::Room& tried) { return acoustics::Decay(tried, medium); };
  const acoustics::DecayModel model =
      room.has_traced_tail() ? rays::traced_decay_model(medium) : acoustics::DecayModel{shared};
  const acoustics::FittedAbsorption fitted =
      field.is_list() ? fit_absorption(room, medium, model, wanted)
                      : fit_absorption(room, medium, model, wanted[0], reading.rate() / 2.0);
  room.absorption.fill(fitted.absorption);
  if (room.has_traced_tail()) room.traced_decay = fitted.decay;
  for (int octave = 0; octave < kOctaves; ++octave) {
    const double nearest = fitted.t30[octave];
    if (std::abs(nearest / wanted[octave] - 1) <= kTolerance) continue;
    const double absorption = fitted.absorption[octave];
    const std::string_view cause = absorption < 0.001 ? "the air alone absorbs more"
                                   : absorption > 0.9 || is_flat(wanted)
                                       ? "the room is too large to fall silent so soon"
                                       : "the octaves beside it are too different";
    field.fail(fmt::format("{} s cannot be reached{}: {}; the nearest is {:.3g} s", wanted[octave],
                           field.is_list() ? fmt::format(" at {} Hz", octave_center(octave)) : "",
                           cause, nearest));
  }
}

/// Throws Fault if the room's T30, a measure of its reverberation time, is over the limit in any
/// octave.
void refuse_long_decay(const Field& field, const Scene& scene, const acoustics::Room& room) {
  const auto decay = decay_of(room, scene.medium());
  for (int octave = 0; octave < kOctaves; ++octave) {
    const double t30 = decay->t30(acoustics::Band::octave(octave));
    if (t30 <= kMaxT30Seconds) {
      if (room.has_traced_tail()) refuse_many_bounces(field, t30, scene.medium(), room);
      continue;
    }
    field.fail(fmt::format(R"(at {} Hz the room rings for longer than the limit, a T30 of {} s; )"
                           R"(let its walls absorb more, add `scattering`, or set "tail": false)",
                           octave_center(octave), kMaxT30Seconds));
  }
}

void read_box(const Field& field, const Fields& fields, const acoustics::Medium& medium,
              acoustics::Room& room) {
  // Limits on the time that sound takes to cross the box.
  constexpr double kLeastSeconds = 1e-5;
  constexpr double kMostSeconds = 10;
  room.min = read_point(fields.need("min", "[0, 0, 0]"));
  room.max = read_point(fields.need("max", "[6, 3, 4]"));
  for (int axis = 0; axis < 3; ++axis) {
    const double side = room.size().*kAxes[axis];
    if (side <= 0) {
      field.fail(
          fmt::format("the box has no volume: in {}, `max` is {}, and must be above `min`, {}",
                      "XYZ"[axis], room.max.*kAxes[axis], room.min.*kAxes[axis]));
    }
    if (side < kLeastSeconds * medium.speed || side > kMostSeconds * medium.speed) {
      field.fail(
          fmt::format("sound takes {:.3g} s across the box in {}, and the limits are {} and {} s; "
                      "is `world.speed_of_sound` in the room's unit?",
                      side / medium.speed, "XYZ"[axis], kLeastSeconds, kMostSeconds));
    }
  }
}

}  // namespace

void read_room(const Field& field, Reading& reading) {
  const Fields fields(field,
                      {"min", "max", "absorption", "rt60", "order", "tail", "scattering", "seed"});
  if (!fields.all_known()) return;
  acoustics::Room room;
  room.tail_method = reading.defaults.tail;
  room.scattering = reading.defaults.scattering;
  read_box(field, fields, reading.scene.medium(), room);
  fields.with("order",
              [&](const Field& f) { room.order = static_cast<int>(f.integer(0, kMaxOrder)); });
  fields.with("tail", [&](const Field& f) { read_tail(f, room); });
  fields.with("scattering", [&](const Field& f) { room.scattering = f.number(0, 1); });
  fields.with("seed", [&](const Field& f) { room.seed = read_seed(f); });
  if (field.has("absorption") == field.has("rt60"))
    field.fail(R"(a room has either "absorption", such as 0.2 or "wood", or "rt60" in seconds)");
  if (const Field* rt60 = fields.find("rt60")) {
    read_rt60(*rt60, reading, room);
  } else {
    const Field& absorption = fields.need("absorption", "0.2");
    const int errors = field.diagnostics().errors();
    read_walls(absorption, reading.rate(), room);
    if (room.has_tail && field.diagnostics().errors() == errors) {
      if (room.has_traced_tail())
        room.traced_decay =
            std::make_shared<acoustics::Decay>(rays::traced_decay(room, reading.scene.medium()));
      refuse_long_decay(absorption, reading.scene, room);
    }
  }
  reading.scene.space.room = room;
  reading.scene.space.location = field.location();
}

void advise_on_rt60(const Field& field, const Scene& scene) {
  // The diagonal of an ordinary room is 3 or 4 mean free paths long.
  constexpr double kLongDiagonal = 6;
  const std::optional<acoustics::Room>& room = scene.space.room;
  if (!room || !room->has_tail || !field.has("rt60")) return;
  if (length(room->size()) > kLongDiagonal * room->mean_free_path()) {
    field.diagnostics().advise(
        field.location(),
        "in so long or so flat a room, the T30 depends on the places, and can be 30% off "
        "`rt60`; `earshot response` measures it at yours");
  }
  const acoustics::Attenuation reciprocal = acoustics::Attenuation{}.shape_beyond(1);
  const auto other = std::ranges::find_if(scene.sources, [&](const Source& source) {
    return source.is_spatialised() && source.settings.initial(al::Attribute::relative) == 0 &&
           scene.attenuation_of(source).shape_beyond(room->typical_distance()) != reciprocal;
  });
  if (other == scene.sources.end()) return;
  field.diagnostics().advise(
      field.location(),
      fmt::format("`rt60` holds for a gain that falls as 1/r; {} has another attenuation, "
                  "which its reflections follow, so it rings for another time",
                  text::backticked(other->name)));
}

void read_ground(const Field& field, Reading& reading) {
  const Fields fields(field, {"height", "absorption"});
  if (!fields.all_known()) return;
  const Field* height = fields.find("height");
  reading.scene.space.room =
      acoustics::Room::ground(height != nullptr ? height->number(-al::kAny, al::kAny) : 0,
                              read_absorption(fields.need("absorption", "0.05"), reading.rate()));
  reading.scene.space.location = field.location();
}

void read_air(const Field& field, Reading& reading) {
  const Fields fields(field, {"temperature", "humidity", "pressure"});
  acoustics::Atmosphere atmosphere;
  fields.with("temperature", [&](const Field& f) { atmosphere.celsius = f.number(-70, 70); });
  fields.with("humidity", [&](const Field& f) {
    atmosphere.humidity = f.number(0, 100);
    if (atmosphere.humidity > 0 && atmosphere.humidity < 1)
      f.warn(fmt::format("this is {}%, far drier than a desert; for {}%, write that",
                         atmosphere.humidity, 100 * atmosphere.humidity));
  });
  fields.with("pressure", [&](const Field& f) { atmosphere.kilopascals = f.number(10, 200); });
  reading.scene.space.air.emplace(atmosphere);
}

}  // namespace earshot::scene
