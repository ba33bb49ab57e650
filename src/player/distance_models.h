#pragma once

#include <optional>
#include <vector>

#include "player/al_implementation.h"
#include "scene/scene.h"

namespace earshot::player {

/// Turns a scene's `distance_model` and `distance_delay` keys into AL calls.
///
/// In a scene the two keys are separate, and a source inherits each of them from the world. In AL
/// one token holds both, and either all sources have tokens of their own or none has. So once any
/// source chooses for itself, every source is sent a token, and is sent a new one when the world's
/// keys change.
class DistanceModels {
 public:
  DistanceModels(const scene::Scene& scene, AlImplementation& openal);

  /// Announces a new source, with the settings that it will start with. Sources must be announced
  /// in the order of their names, from 1.
  void add_source(al::SourceName source, const scene::Settings& settings);

  // Each does nothing unless `settings` has one of the two keys.
  void set_source(al::SourceName source, const scene::Settings& settings);
  void set_world(const scene::Settings& settings);

 private:
  /// What a source or the world has chosen so far.
  struct Choice {
    const al::ModelInfo* model = nullptr;
    std::optional<bool> distance_delay;
    bool has_default_model = false;  ///< see scene::Settings

    void update(const scene::Settings& settings);
  };

  Choice& choice_of(al::SourceName source) {
    return sources_[static_cast<std::size_t>(source) - 1];
  }
  void send_token(al::SourceName source);

  AlImplementation& openal_;
  bool is_per_source_;
  Choice world_;
  std::vector<Choice> sources_;
};

}  // namespace earshot::player
