#include "openal/quality.h"

#include <fmt/format.h>

#include "openal/handles.h"
#include "platform/environment.h"
#include "saving/message.h"
#include "scene/names.h"

namespace earshot::openal {
namespace {

static_assert(token_of(spatial::Binaural::ambisonic) == ALC_BINAURAL_AMBISONIC_EARSHOT);
static_assert(token_of(sound::Interpolation::sinc_best) == ALC_RESAMPLER_SINC_BEST_EARSHOT);

/// `choices` has the names that scenes use, which are also the values of the variable.
template <class Choice, std::size_t Count>
std::optional<Choice> wanted_choice(const std::array<text::Named<Choice>, Count>& choices,
                                    ALCint token, const char* variable) {
  if (token != ALC_DONT_CARE_SOFT) {
    for (const auto& choice : choices) {
      if (token_of(choice.value) == token) return choice.value;
    }
    throw Refusal{ALC_INVALID_VALUE, "there is no such binaural method or resampler"};
  }
  const std::string word = platform::environment_variable(variable);
  if (word.empty()) return std::nullopt;
  if (const auto* choice = text::find_named(choices, word)) return choice->value;
  saving::say(fmt::format("{} is ignored, as {} is unknown: {}", variable, text::backticked(word),
                          text::suggest(word, text::names_in(choices))));
  return std::nullopt;
}

}  // namespace

Quality wanted_quality(const Attributes& attributes) {
  return {
      wanted_choice(scene::kBinauralMethods,
                    attributes.get(ALC_BINAURAL_EARSHOT, ALC_DONT_CARE_SOFT), "EARSHOT_BINAURAL"),
      wanted_choice(scene::kResamplers, attributes.get(ALC_RESAMPLER_EARSHOT, ALC_DONT_CARE_SOFT),
                    "EARSHOT_RESAMPLER")};
}

}  // namespace earshot::openal
