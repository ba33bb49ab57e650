#include "openal/quality.h"

#include <fmt/format.h>

#include <mutex>

#include "openal/handles.h"
#include "platform/environment.h"
#include "saving/message.h"
#include "scene/names.h"

namespace earshot::openal {
namespace {

static_assert(token_of(spatial::Binaural::ambisonic) == ALC_BINAURAL_AMBISONIC_EARSHOT);
static_assert(token_of(sound::Interpolation::sinc_best) == ALC_RESAMPLER_SINC_BEST_EARSHOT);

void say_ignored(const char* variable, const std::string& word,
                 std::span<const std::string_view> choices) {
  saving::say(fmt::format("{} is ignored, as {} is unknown: {}", variable, text::backticked(word),
                          text::suggest(word, choices)));
}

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
  say_ignored(variable, word, text::names_in(choices));
  return std::nullopt;
}

void use_target_of_variable() {
  constexpr const char* kVariable = "EARSHOT_SIMD";
  const std::string word = platform::environment_variable(kVariable);
  if (word.empty()) return;
  if (const auto target = simd::find_target(word)) return simd::set_default_target(*target);
  std::vector<std::string> names{"auto"};
  for (const simd::Target target : simd::supported_targets())
    names.push_back(simd::name_of(target));
  say_ignored(kVariable, word, std::vector<std::string_view>(names.begin(), names.end()));
}

}  // namespace

Quality wanted_quality(const Attributes& attributes) {
  return {
      wanted_choice(scene::kBinauralMethods,
                    attributes.get(ALC_BINAURAL_EARSHOT, ALC_DONT_CARE_SOFT), "EARSHOT_BINAURAL"),
      wanted_choice(scene::kResamplers, attributes.get(ALC_RESAMPLER_EARSHOT, ALC_DONT_CARE_SOFT),
                    "EARSHOT_RESAMPLER")};
}

simd::Target wanted_target() {
  static std::once_flag once;
  std::call_once(once, use_target_of_variable);
  return simd::default_target();
}

}  // namespace earshot::openal
