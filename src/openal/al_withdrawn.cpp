// Functions that OpenAL Soft has withdrawn but still exports. A program that is linked to one could
// not load without it. As in OpenAL Soft, each fails with AL_INVALID_OPERATION.

#include "openal/calls.h"
#include "openal/peer_functions.h"

namespace {

void refuse_withdrawn() {
  earshot::openal::al_call(
      [](ALCcontext& context) { context.state->raise(earshot::al::Error::invalid_operation); });
}

}  // namespace

// NOLINTBEGIN(readability-named-parameter): no argument is read
void alBufferSamplesSOFT(ALuint, ALuint, ALenum, ALsizei, ALenum, ALenum, const ALvoid*) {
  refuse_withdrawn();
}
void alBufferSubSamplesSOFT(ALuint, ALsizei, ALsizei, ALenum, ALenum, const ALvoid*) {
  refuse_withdrawn();
}
void alGetBufferSamplesSOFT(ALuint, ALsizei, ALsizei, ALenum, ALenum, ALvoid*) {
  refuse_withdrawn();
}
ALboolean alIsBufferFormatSupportedSOFT(ALenum) {
  refuse_withdrawn();
  return AL_FALSE;
}
void alAuxiliaryEffectSlotPlaySOFT(ALuint) { refuse_withdrawn(); }
void alAuxiliaryEffectSlotPlayvSOFT(ALsizei, const ALuint*) { refuse_withdrawn(); }
void alAuxiliaryEffectSlotStopSOFT(ALuint) { refuse_withdrawn(); }
void alAuxiliaryEffectSlotStopvSOFT(ALsizei, const ALuint*) { refuse_withdrawn(); }
// NOLINTEND(readability-named-parameter)
