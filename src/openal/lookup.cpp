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

ALenum find_token(std::string_view name) {
#define EARSHOT_ENTRY(token) {#token, token},
  static constexpr std::pair<std::string_view, ALenum> kTokens[] = {
#include "tokens.inc"
  };
#undef EARSHOT_ENTRY
  for (const auto& [known, token] : kTokens) {
    if (known == name) return token;
  }
  return name == "AL_INVALID" ? -1 : 0;  // OpenAL 1.0 had this token
}

}  // namespace

void* alGetProcAddress(const ALchar* name) {
  return name != nullptr ? find_function(name) : nullptr;
}

ALenum alGetEnumValue(const ALchar* name) { return name != nullptr ? find_token(name) : 0; }

void* alcGetProcAddress(ALCdevice* device, const ALCchar* name) {
  if (name == nullptr) set_alc_error(device, ALC_INVALID_VALUE);
  return alGetProcAddress(name);
}

ALCenum alcGetEnumValue(ALCdevice* device, const ALCchar* name) {
  if (name == nullptr) set_alc_error(device, ALC_INVALID_VALUE);
  return alGetEnumValue(name);
}
