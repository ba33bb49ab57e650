#include "scene/attenuation_terms.h"

#include <fmt/format.h>

#include "scene/names.h"

namespace earshot::scene {

AttenuationTerms::AttenuationTerms(const acoustics::Attenuation& attenuation) {
  const auto add = [this](std::string_view name, double value) {
    values.push_back({name, {value, value}});
  };
  if (attenuation.curve == nullptr) {
    model = text::name_in(kModels, attenuation.model);
    if (attenuation.model.law == acoustics::DistanceLaw::none) return;
    add("reference_distance", attenuation.rolloff.reference_distance);
    add("max_distance", attenuation.rolloff.max_distance);
    add("rolloff_factor", attenuation.rolloff.factor);
  } else if (const auto& curve = attenuation.curve->engine) {
    model = fmt::format("{} {}", curve->engine->name, curve->model->names[0]);
    for (std::size_t i = 0; i < curve->engine->parameters.size(); ++i)
      add(curve->engine->parameters[i].name, curve->values[i]);
  } else {
    model = "distance_curve";
  }
}

void AttenuationTerms::include(const AttenuationTerms& other) {
  for (std::size_t i = 0; i < values.size(); ++i) values[i].value.include(other.values[i].value);
}

bool AttenuationTerms::has_max_distance() const {
  const auto* entry = text::find_named(values, "max_distance");
  return entry != nullptr && entry->value.least < al::kAny;
}

std::string AttenuationTerms::text() const {
  std::string words = model;
  for (const auto& [name, extent] : values) {
    if (extent.least >= al::kAny) continue;
    const std::string least = fmt::format("{:.6g}", extent.least);
    const std::string most = extent.most >= al::kAny ? "inf" : fmt::format("{:.6g}", extent.most);
    words += fmt::format(", {} {}{}", name, least, most == least ? "" : " to " + most);
  }
  return words;
}

}  // namespace earshot::scene
