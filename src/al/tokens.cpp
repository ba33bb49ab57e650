#include "al/tokens.h"

#include <algorithm>
#include <array>

namespace earshot::al {
namespace {

using enum acoustics::DistanceLaw;

/// Each row has the token, its name, the distance law with whether it is clamped, and whether there
/// is distance delay.
constexpr auto kModels = std::to_array<ModelInfo>({
    {0, "AL_NONE", {none, false}, false},
    {0xD001, "AL_INVERSE_DISTANCE", {inverse, false}, false},
    {0xD002, "AL_INVERSE_DISTANCE_CLAMPED", {inverse, true}, false},
    {0xD003, "AL_LINEAR_DISTANCE", {linear, false}, false},
    {0xD004, "AL_LINEAR_DISTANCE_CLAMPED", {linear, true}, false},
    {0xD005, "AL_EXPONENT_DISTANCE", {exponent, false}, false},
    {0xD006, "AL_EXPONENT_DISTANCE_CLAMPED", {exponent, true}, false},
    {0x27D001, "AL_INVERSE_DISTANCE_DELAY_AAX", {inverse, false}, true},
    {0x27D002, "AL_INVERSE_DISTANCE_DELAY_CLAMPED_AAX", {inverse, true}, true},
    {0x27D003, "AL_LINEAR_DISTANCE_DELAY_AAX", {linear, false}, true},
    {0x27D004, "AL_LINEAR_DISTANCE_DELAY_CLAMPED_AAX", {linear, true}, true},
    {0x27D005, "AL_EXPONENT_DISTANCE_DELAY_AAX", {exponent, false}, true},
    {0x27D006, "AL_EXPONENT_DISTANCE_DELAY_CLAMPED_AAX", {exponent, true}, true},
    // AL_AAX_distance_delay_model has no token for delay without attenuation, but a scene may ask
    // for that on one source.
    {-1, "", {none, false}, true},
});

}  // namespace

std::span<const ModelInfo> distance_models() { return kModels; }

const ModelInfo* find_model(Token token) {
  const auto* found = std::ranges::find(kModels, token, &ModelInfo::token);
  return found == kModels.end() ? nullptr : found;
}

Token token_of(acoustics::DistanceModel model, bool delayed) {
  // Clamping means nothing without a law, and the table has no row for it.
  if (model.law == none) model.clamped = false;
  const auto matches = [&](const ModelInfo& info) {
    return info.model == model && info.delayed == delayed;
  };
  return std::ranges::find_if(kModels, matches)->token;
}

std::string_view name_of(Error error) {
  switch (error) {
    case Error::none: return "AL_NO_ERROR";
    case Error::invalid_name: return "AL_INVALID_NAME";
    case Error::invalid_enum: return "AL_INVALID_ENUM";
    case Error::invalid_value: return "AL_INVALID_VALUE";
    case Error::invalid_operation: return "AL_INVALID_OPERATION";
    case Error::out_of_memory: return "AL_OUT_OF_MEMORY";
  }
  return {};
}

}  // namespace earshot::al
