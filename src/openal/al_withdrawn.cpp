// Functions that OpenAL Soft has withdrawn but still exports. A program that is linked to one could
// not load without it. As in OpenAL Soft, each fails with AL_INVALID_OPERATION.

#include "openal/calls.h"
#include "openal/peer_functions.h"

namespace {

/// The arguments make no difference, so the log leaves them out.
void refuse_withdrawn(const char* function) {
  const earshot::openal::LoggedCall logged_call(function, [] { return "..."; });
  earshot::openal::al_call([](ALCcontext& context) {
    context.state->raise(earshot::al::Error::invalid_operation,
                         "OpenAL Soft has withdrawn this function");
  });
}

}  // namespace

// NOLINTBEGIN(readability-named-parameter): no argument is read
void alBufferSamplesSOFT(ALuint, ALuint, ALenum, ALsizei, ALenum, ALenum, const ALvoid*) {
  refuse_withdrawn(__func__);
}
void alBufferSubSamplesSOFT(ALuint, ALsizei, ALsizei, ALenum, ALenum, const ALvoid*) {
  refuse_withdrawn(__func__);
}
void alGetBufferSamplesSOFT(ALuint, ALsizei, ALsizei, ALenum, ALenum, ALvoid*) {
  refuse_withdrawn(__func__);
}
ALboolean alIsBufferFormatSupportedSOFT(ALenum) {
  refuse_withdrawn(__func__);
  return AL_FALSE;
}
void alAuxiliaryEffectSlotPlaySOFT(ALuint) { refuse_withdrawn(__func__); }
void alAuxiliaryEffectSlotPlayvSOFT(ALsizei, const ALuint*) { refuse_withdrawn(__func__); }
void alAuxiliaryEffectSlotStopSOFT(ALuint) { refuse_withdrawn(__func__); }
void alAuxiliaryEffectSlotStopvSOFT(ALsizei, const ALuint*) { refuse_withdrawn(__func__); }
// NOLINTEND(readability-named-parameter)
