// Looks up functions and tokens by name (OpenAL 1.1, 6.3.4, 6.3.5, 7.2 and 7.3). This folder's
// CMakeLists.txt generates both lists, functions.inc and tokens.inc, from the headers.

#include "openal/calls.h"
#include "openal/peer_functions.h"
#include "openal/peer_tokens.h"

using namespace earshot::openal;

namespace {

void* find_function(std::string_view name) {
#define EARSHOT_ENTRY(function) {#function, reinterpret_cast<void*>(&(function))},
  static const std::pair<std::string_view, void*> kFunctions[] = {
#include "functions.inc"
  };
#undef EARSHOT_ENTRY
  for (const auto& [known, address] : kFunctions) {
    if (known == name) return address;
  }
  return nullptr;
}

#define EARSHOT_ENTRY(token) {#token, token},
constexpr std::pair<std::string_view, ALenum> kTokens[] = {
#include "tokens.inc"
};
#undef EARSHOT_ENTRY

ALenum find_token(std::string_view name) {
  for (const auto& [known, token] : kTokens) {
    if (known == name) return token;
  }
  return name == "AL_INVALID" ? -1 : 0;  // OpenAL 1.0 had this token
}

}  // namespace

std::string earshot::openal::argument_text(Token token) {
  constexpr ALenum kLeastDistinct = 0x100;  // every effect numbers its parameters from 1
  const std::string_view api = token.family.starts_with("ALC_") ? "ALC_" : "AL_";
  std::string_view best;
  int best_score = 0;
  for (const auto& [name, value] : kTokens) {
    if (value != token.value || !name.starts_with(api)) continue;
    // Some formats have the same values as some attributes, so a format is the last choice.
    int score = value < kLeastDistinct ? 0 : name.starts_with("AL_FORMAT_") ? 1 : 2;
    if (token.family != api && name.starts_with(token.family)) score = 3;
    if (score > best_score) std::tie(best, best_score) = std::pair(name, score);
  }
  return best.empty() ? fmt::format("{:#x}", static_cast<ALuint>(token.value)) : std::string(best);
}

void* alGetProcAddress(const ALchar* name) {
  return name != nullptr ? find_function(name) : nullptr;
}

ALenum alGetEnumValue(const ALchar* name) { return name != nullptr ? find_token(name) : 0; }

void* alcGetProcAddress(ALCdevice* device, const ALCchar* name) {
  EARSHOT_LOG_IF_REFUSED(device, name);
  if (name == nullptr) refuse_alc_call(device, {ALC_INVALID_VALUE, kNullName});
  return alGetProcAddress(name);
}

ALCenum alcGetEnumValue(ALCdevice* device, const ALCchar* name) {
  EARSHOT_LOG_IF_REFUSED(device, name);
  if (name == nullptr) refuse_alc_call(device, {ALC_INVALID_VALUE, kNullName});
  return alGetEnumValue(name);
}
