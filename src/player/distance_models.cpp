#include "player/distance_models.h"

#include <algorithm>

namespace earshot::player {
namespace {

bool chooses_model(const scene::Settings& settings) {
  return settings.model != nullptr || settings.distance_delay;
}

bool any_source_chooses_model(const scene::Scene& scene) {
  return std::ranges::any_of(scene.sources, chooses_model, &scene::Source::settings) ||
         std::ranges::any_of(scene.events, [](const scene::Event& event) {
           return event.target == al::kSource && chooses_model(event.settings);
         });
}

}  // namespace

void DistanceModels::Choice::update(const scene::Settings& settings) {
  if (settings.model != nullptr) {
    model = settings.model;
    has_default_model = settings.has_default_model;
  }
  if (settings.distance_delay) distance_delay = settings.distance_delay;
}

DistanceModels::DistanceModels(const scene::Scene& scene, AlImplementation& openal)
    : openal_(openal),
      is_per_source_(any_source_chooses_model(scene)),
      world_{al::find_model(al::token_of({}, /*delayed=*/false)), /*distance_delay=*/false} {
  if (is_per_source_) openal_.enable(al::Capability::source_distance_model, true);
}

void DistanceModels::add_source(al::SourceName source, const scene::Settings& settings) {
  sources_.emplace_back();
  // A source that chooses for itself gets its token when `set_source` is given these settings.
  if (is_per_source_ && !chooses_model(settings)) send_token(source);
}

void DistanceModels::set_source(al::SourceName source, const scene::Settings& settings) {
  if (!chooses_model(settings)) return;
  choice_of(source).update(settings);
  send_token(source);
}

void DistanceModels::set_world(const scene::Settings& settings) {
  if (!chooses_model(settings)) return;
  world_.update(settings);
  if (!is_per_source_) {
    openal_.set_world(al::Attribute::distance_model, world_.model->token);
    openal_.enable(al::Capability::distance_delay, world_.distance_delay == true);
    return;
  }
  // The delay goes into each source's token. Enabling it for the context would also delay a source
  // that has `"distance_delay": false`.
  openal_.set_world(al::Attribute::distance_model,
                    al::token_of(world_.model->model, /*delayed=*/false));
  for (std::uint32_t name = 1; name <= sources_.size(); ++name) {
    Choice& own = choice_of(al::SourceName{name});
    if (own.has_default_model && settings.model != nullptr) own.model = nullptr;
    send_token(al::SourceName{name});
  }
}

void DistanceModels::send_token(al::SourceName source) {
  const Choice& own = choice_of(source);
  const al::ModelInfo& info = own.model != nullptr ? *own.model : *world_.model;
  const bool delayed = own.distance_delay.value_or(info.delayed || world_.distance_delay == true);
  const double token = al::token_of(info.model, delayed);
  // A change of a source's own model travels to the listener with the sound. A change of the
  // world's model is heard at once.
  openal_.set_source(source, al::Attribute::distance_model,
                     own.model != nullptr ? al::Setting(token) : al::Setting::world_model(token));
}

}  // namespace earshot::player
