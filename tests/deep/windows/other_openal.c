/* Stands for the OpenAL that a game brings with it. It has no devices, so a game that reaches it
 * fails. */

#define FUNCTION(name) \
  __declspec(dllexport) void* name(void) { return 0; }

FUNCTION(alcOpenDevice)
FUNCTION(alcCloseDevice)
FUNCTION(alcCreateContext)
FUNCTION(alcDestroyContext)
FUNCTION(alcMakeContextCurrent)
FUNCTION(alcGetProcAddress)
FUNCTION(alGenBuffers)
FUNCTION(alBufferData)
FUNCTION(alGenSources)
FUNCTION(alSourcei)
FUNCTION(alSource3f)
FUNCTION(alSourcePlay)
FUNCTION(alOnlyInTheOther)
