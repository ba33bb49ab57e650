#pragma once

#include <cmath>

#include "player/own_al.h"
#include "player/player.h"
#include "support/scenes.h"

/// Checks of what the manual claims. A published figure must be met, and by less than 3 dB, so that
/// neither the sound nor the page can drift.
namespace earshot::test {

/// For a level in dB, where lower is better.
inline void check_published_db(const std::string& name, double measured, double published) {
  INFO(name);
  CHECK(figure(name, measured) <= published);
  CHECK(measured > published - 3);
}

/// For the size of an error, in any unit.
inline void check_published(const std::string& name, double measured, double published) {
  INFO(name);
  CHECK(figure(name, measured) <= published);
  CHECK(measured > published / std::sqrt(2));
}

/// How many of a scene's samples were NaN or infinite before the mixer's last step hid that.
inline std::int64_t repaired_samples(const std::string& scene) {
  const preflight::PreparedScene program = load(scene);
  player::OwnAl engine(program.scene);
  Signal out(program.frames * program.channels());
  player::Player(program.scene, engine).render(program.frames, out.data());
  return engine.repaired_samples();
}

}  // namespace earshot::test
