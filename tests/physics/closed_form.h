#pragma once

#include <cmath>
#include <functional>

#include "support/scenes.h"

namespace earshot::test {

inline constexpr double kSoundSpeed = 343.3;

using Path = std::function<Vec3(double seconds)>;

/// A path as a formula, and as a scene writes it.
struct Mover {
  Path path;
  std::string track;
};

inline Mover still(const Vec3& at) {
  return {[at](double) { return at; }, json(at)};
}

inline Mover line(const Vec3& start, const Vec3& velocity, double seconds = 10) {
  return {[=](double t) { return start + velocity * t; },
          splice(R"({"keys": [[0, $], [$, $]]})", json(start), seconds,
                 json(start + velocity * seconds))};
}

inline Mover orbit(const Vec3& center, double radius, double period) {
  return {[=](double t) {
            const double angle = 2 * kPi * t / period;
            return center + Vec3{-std::sin(angle), 0, -std::cos(angle)} * radius;
          },
          splice(R"({"orbit": {"center": $, "radius": $, "period": $}})", json(center), radius,
                 period)};
}

/// Round and round through `corners`, in straight legs of `leg` seconds.
inline Mover circuit(const std::vector<Vec3>& corners, double leg) {
  const auto corner = [corners](double index) {
    return corners[static_cast<std::size_t>(index) % corners.size()];
  };
  std::string keys;
  // Not as a looping track, so that the path stands still before time 0.
  for (int i = 0; i * leg <= 10; ++i) keys += splice("[$, $],", i * leg, json(corner(i)));
  return {[=](double t) {
            const double legs = std::max(0.0, t) / leg;
            return corner(legs) + (corner(legs + 1) - corner(legs)) * (legs - std::floor(legs));
          },
          splice(R"({"keys": [$]})", keys)};
}

/// Solves e + |source(e) - listener(t)| / c = t by plain iteration, which converges below c.
inline double emission_time(const Path& source, const Path& listener, double t) {
  const Vec3 ear = listener(t);
  double e = t;
  for (int i = 0; i < 1000; ++i) {
    const double next = t - length(source(e) - ear) / kSoundSpeed;
    if (std::abs(next - e) < 1e-13) return next;
    e = next;
  }
  return e;
}

/// gain(e, t) * s(e) for a 1 kHz sine that starts at `start` seconds, with the default model.
inline Formula heard_tone(const Mover& source, const Mover& listener, double start = 0) {
  return [=](double frame) {
    const double t = frame / kRate;
    const double e = emission_time(source.path, listener.path, t);
    return std::sin(2 * kPi * 1000 * (e - start)) / std::max(1.0, (t - e) * kSoundSpeed);
  };
}

/// The members of a scene with that tone.
inline std::string tone_scene(const Mover& source, const Mover& listener,
                              const std::string& world = R"("distance_delay": true)",
                              const std::string& attributes = "", int rate = kRate) {
  return splice(
      R"("world": {$}, "listener": {"position": $}, "sources": [{"name": "a", "looping": true,
      "sound": {"signal": "sine", "frequency": 1000, "rate": $}, "position": $, $}])",
      world, listener.track, rate, source.track, attributes);
}

/// 10 ms after the sound that left at `start` has arrived: an abrupt start is not band-limited.
inline Frame settled_frame(const Mover& source, const Mover& listener, double start = 0) {
  Frame frame = 0;
  while (emission_time(source.path, listener.path, static_cast<double>(frame) / kRate) < start)
    frame += 8;
  return frame + kRate / 100;
}

}  // namespace earshot::test
