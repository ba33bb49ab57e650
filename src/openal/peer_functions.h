#pragma once

#include <AL/alext.h>

// Functions that OpenAL Soft exports and that belong to no extension which it announces. A program
// that is linked to one cannot load without it. They are not in our public headers, so that no new
// program comes to use them.
extern "C" {

AL_API const ALchar* alsoft_get_version();

EARSHOT_AL_FUNCTION(ALint64SOFT, alGetInteger64SOFT, LPALGETINTEGER64SOFT, (ALenum state));
EARSHOT_AL_FUNCTION(void, alGetInteger64vSOFT, LPALGETINTEGER64VSOFT,
                    (ALenum state, ALint64SOFT* value));

/// Queues buffers that sound together.
EARSHOT_AL_FUNCTION(void, alSourceQueueBufferLayersSOFT, LPALSOURCEQUEUEBUFFERLAYERSSOFT,
                    (ALuint source, ALsizei count, const ALuint* buffers));

// OpenAL Soft has withdrawn the rest, and each fails with AL_INVALID_OPERATION.

EARSHOT_AL_FUNCTION(void, alBufferSamplesSOFT, LPALBUFFERSAMPLESSOFT,
                    (ALuint, ALuint, ALenum, ALsizei, ALenum, ALenum, const ALvoid*));
EARSHOT_AL_FUNCTION(void, alBufferSubSamplesSOFT, LPALBUFFERSUBSAMPLESSOFT,
                    (ALuint, ALsizei, ALsizei, ALenum, ALenum, const ALvoid*));
EARSHOT_AL_FUNCTION(void, alGetBufferSamplesSOFT, LPALGETBUFFERSAMPLESSOFT,
                    (ALuint, ALsizei, ALsizei, ALenum, ALenum, ALvoid*));
EARSHOT_AL_FUNCTION(ALboolean, alIsBufferFormatSupportedSOFT, LPALISBUFFERFORMATSUPPORTEDSOFT,
                    (ALenum));
EARSHOT_AL_FUNCTION(void, alAuxiliaryEffectSlotPlaySOFT, LPALAUXILIARYEFFECTSLOTPLAYSOFT, (ALuint));
EARSHOT_AL_FUNCTION(void, alAuxiliaryEffectSlotPlayvSOFT, LPALAUXILIARYEFFECTSLOTPLAYVSOFT,
                    (ALsizei, const ALuint*));
EARSHOT_AL_FUNCTION(void, alAuxiliaryEffectSlotStopSOFT, LPALAUXILIARYEFFECTSLOTSTOPSOFT, (ALuint));
EARSHOT_AL_FUNCTION(void, alAuxiliaryEffectSlotStopvSOFT, LPALAUXILIARYEFFECTSLOTSTOPVSOFT,
                    (ALsizei, const ALuint*));
}
