/* Earshot's declarations of the OpenAL 1.1 core API. Numbers refer to its specification. */

#ifndef AL_AL_H
#define AL_AL_H

#ifndef AL_API
#define AL_API extern
#endif
#define AL_APIENTRY

/* Declares a function, and the type of a pointer to it. */
#define EARSHOT_AL_FUNCTION(result, name, pointer, parameters) \
  typedef result(*pointer) parameters;                         \
  AL_API result name parameters

/* The same for a function that programs look up, often into a variable of its name. It is declared
 * only if AL_ALEXT_PROTOTYPES is defined. */
#ifdef AL_ALEXT_PROTOTYPES
#define EARSHOT_AL_EXTENSION EARSHOT_AL_FUNCTION
#else
#define EARSHOT_AL_EXTENSION(result, name, pointer, parameters) typedef result(*pointer) parameters
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef char ALboolean;
typedef char ALchar;
typedef signed char ALbyte;
typedef unsigned char ALubyte;
typedef short ALshort;
typedef unsigned short ALushort;
typedef int ALint;
typedef unsigned int ALuint;
typedef int ALsizei;
typedef int ALenum;
typedef float ALfloat;
typedef double ALdouble;
typedef void ALvoid;

/* Versions and truth */
#define AL_VERSION_1_0 1
#define AL_VERSION_1_1 1
#define AL_NONE 0
#define AL_FALSE 0
#define AL_TRUE 1

/* Errors (2.7) */
#define AL_NO_ERROR 0
#define AL_INVALID_NAME 0xA001
#define AL_INVALID_ENUM 0xA002
#define AL_INVALID_VALUE 0xA003
#define AL_INVALID_OPERATION 0xA004
#define AL_OUT_OF_MEMORY 0xA005

/* Context state (3.1) */
#define AL_VENDOR 0xB001
#define AL_VERSION 0xB002
#define AL_RENDERER 0xB003
#define AL_EXTENSIONS 0xB004
#define AL_DOPPLER_FACTOR 0xC000
#define AL_DOPPLER_VELOCITY 0xC001
#define AL_SPEED_OF_SOUND 0xC003
#define AL_DISTANCE_MODEL 0xD000

/* Distance models (3.4) */
#define AL_INVERSE_DISTANCE 0xD001
#define AL_INVERSE_DISTANCE_CLAMPED 0xD002
#define AL_LINEAR_DISTANCE 0xD003
#define AL_LINEAR_DISTANCE_CLAMPED 0xD004
#define AL_EXPONENT_DISTANCE 0xD005
#define AL_EXPONENT_DISTANCE_CLAMPED 0xD006

/* Attributes of the listener and of sources (4.1, 4.2) */
#define AL_POSITION 0x1004
#define AL_VELOCITY 0x1006
#define AL_GAIN 0x100A
#define AL_ORIENTATION 0x100F

/* Attributes of sources (4.3.2) */
#define AL_SOURCE_RELATIVE 0x202
#define AL_SOURCE_TYPE 0x1027
#define AL_LOOPING 0x1007
#define AL_BUFFER 0x1009
#define AL_BUFFERS_QUEUED 0x1015
#define AL_BUFFERS_PROCESSED 0x1016
#define AL_MIN_GAIN 0x100D
#define AL_MAX_GAIN 0x100E
#define AL_REFERENCE_DISTANCE 0x1020
#define AL_ROLLOFF_FACTOR 0x1021
#define AL_MAX_DISTANCE 0x1023
#define AL_PITCH 0x1003
#define AL_DIRECTION 0x1005
#define AL_CONE_INNER_ANGLE 0x1001
#define AL_CONE_OUTER_ANGLE 0x1002
#define AL_CONE_OUTER_GAIN 0x1022
#define AL_SEC_OFFSET 0x1024
#define AL_SAMPLE_OFFSET 0x1025
#define AL_BYTE_OFFSET 0x1026
#define AL_SOURCE_STATE 0x1010

/* Types and states of sources (4.3.2, 4.3.6) */
#define AL_STATIC 0x1028
#define AL_STREAMING 0x1029
#define AL_UNDETERMINED 0x1030
#define AL_INITIAL 0x1011
#define AL_PLAYING 0x1012
#define AL_PAUSED 0x1013
#define AL_STOPPED 0x1014

/* Buffers (5.1, 5.3) */
#define AL_UNUSED 0x2010
#define AL_PENDING 0x2011
#define AL_PROCESSED 0x2012
#define AL_FREQUENCY 0x2001
#define AL_BITS 0x2002
#define AL_CHANNELS 0x2003
#define AL_SIZE 0x2004
#define AL_FORMAT_MONO8 0x1100
#define AL_FORMAT_MONO16 0x1101
#define AL_FORMAT_STEREO8 0x1102
#define AL_FORMAT_STEREO16 0x1103

/* Errors and capabilities (2.7, 2.8) */
EARSHOT_AL_FUNCTION(ALenum, alGetError, LPALGETERROR, (void));
EARSHOT_AL_FUNCTION(void, alEnable, LPALENABLE, (ALenum capability));
EARSHOT_AL_FUNCTION(void, alDisable, LPALDISABLE, (ALenum capability));
EARSHOT_AL_FUNCTION(ALboolean, alIsEnabled, LPALISENABLED, (ALenum capability));

/* Context state (chapter 3) */
EARSHOT_AL_FUNCTION(ALboolean, alGetBoolean, LPALGETBOOLEAN, (ALenum state));
EARSHOT_AL_FUNCTION(void, alGetBooleanv, LPALGETBOOLEANV, (ALenum state, ALboolean* value));
EARSHOT_AL_FUNCTION(ALint, alGetInteger, LPALGETINTEGER, (ALenum state));
EARSHOT_AL_FUNCTION(void, alGetIntegerv, LPALGETINTEGERV, (ALenum state, ALint* value));
EARSHOT_AL_FUNCTION(ALfloat, alGetFloat, LPALGETFLOAT, (ALenum state));
EARSHOT_AL_FUNCTION(void, alGetFloatv, LPALGETFLOATV, (ALenum state, ALfloat* value));
EARSHOT_AL_FUNCTION(ALdouble, alGetDouble, LPALGETDOUBLE, (ALenum state));
EARSHOT_AL_FUNCTION(void, alGetDoublev, LPALGETDOUBLEV, (ALenum state, ALdouble* value));
EARSHOT_AL_FUNCTION(const ALchar*, alGetString, LPALGETSTRING, (ALenum which));
EARSHOT_AL_FUNCTION(void, alDistanceModel, LPALDISTANCEMODEL, (ALenum model));
EARSHOT_AL_FUNCTION(void, alDopplerFactor, LPALDOPPLERFACTOR, (ALfloat factor));
EARSHOT_AL_FUNCTION(void, alDopplerVelocity, LPALDOPPLERVELOCITY, (ALfloat velocity));
EARSHOT_AL_FUNCTION(void, alSpeedOfSound, LPALSPEEDOFSOUND, (ALfloat speed));

/* The listener (4.2) */
EARSHOT_AL_FUNCTION(void, alListenerf, LPALLISTENERF, (ALenum attribute, ALfloat value));
EARSHOT_AL_FUNCTION(void, alListener3f, LPALLISTENER3F,
                    (ALenum attribute, ALfloat x, ALfloat y, ALfloat z));
EARSHOT_AL_FUNCTION(void, alListenerfv, LPALLISTENERFV, (ALenum attribute, const ALfloat* values));
EARSHOT_AL_FUNCTION(void, alListeneri, LPALLISTENERI, (ALenum attribute, ALint value));
EARSHOT_AL_FUNCTION(void, alListener3i, LPALLISTENER3I,
                    (ALenum attribute, ALint x, ALint y, ALint z));
EARSHOT_AL_FUNCTION(void, alListeneriv, LPALLISTENERIV, (ALenum attribute, const ALint* values));
EARSHOT_AL_FUNCTION(void, alGetListenerf, LPALGETLISTENERF, (ALenum attribute, ALfloat* value));
EARSHOT_AL_FUNCTION(void, alGetListener3f, LPALGETLISTENER3F,
                    (ALenum attribute, ALfloat* x, ALfloat* y, ALfloat* z));
EARSHOT_AL_FUNCTION(void, alGetListenerfv, LPALGETLISTENERFV, (ALenum attribute, ALfloat* values));
EARSHOT_AL_FUNCTION(void, alGetListeneri, LPALGETLISTENERI, (ALenum attribute, ALint* value));
EARSHOT_AL_FUNCTION(void, alGetListener3i, LPALGETLISTENER3I,
                    (ALenum attribute, ALint* x, ALint* y, ALint* z));
EARSHOT_AL_FUNCTION(void, alGetListeneriv, LPALGETLISTENERIV, (ALenum attribute, ALint* values));

/* Sources (4.3) */
EARSHOT_AL_FUNCTION(void, alGenSources, LPALGENSOURCES, (ALsizei count, ALuint* sources));
EARSHOT_AL_FUNCTION(void, alDeleteSources, LPALDELETESOURCES,
                    (ALsizei count, const ALuint* sources));
EARSHOT_AL_FUNCTION(ALboolean, alIsSource, LPALISSOURCE, (ALuint source));
EARSHOT_AL_FUNCTION(void, alSourcef, LPALSOURCEF, (ALuint source, ALenum attribute, ALfloat value));
EARSHOT_AL_FUNCTION(void, alSource3f, LPALSOURCE3F,
                    (ALuint source, ALenum attribute, ALfloat x, ALfloat y, ALfloat z));
EARSHOT_AL_FUNCTION(void, alSourcefv, LPALSOURCEFV,
                    (ALuint source, ALenum attribute, const ALfloat* values));
EARSHOT_AL_FUNCTION(void, alSourcei, LPALSOURCEI, (ALuint source, ALenum attribute, ALint value));
EARSHOT_AL_FUNCTION(void, alSource3i, LPALSOURCE3I,
                    (ALuint source, ALenum attribute, ALint x, ALint y, ALint z));
EARSHOT_AL_FUNCTION(void, alSourceiv, LPALSOURCEIV,
                    (ALuint source, ALenum attribute, const ALint* values));
EARSHOT_AL_FUNCTION(void, alGetSourcef, LPALGETSOURCEF,
                    (ALuint source, ALenum attribute, ALfloat* value));
EARSHOT_AL_FUNCTION(void, alGetSource3f, LPALGETSOURCE3F,
                    (ALuint source, ALenum attribute, ALfloat* x, ALfloat* y, ALfloat* z));
EARSHOT_AL_FUNCTION(void, alGetSourcefv, LPALGETSOURCEFV,
                    (ALuint source, ALenum attribute, ALfloat* values));
EARSHOT_AL_FUNCTION(void, alGetSourcei, LPALGETSOURCEI,
                    (ALuint source, ALenum attribute, ALint* value));
EARSHOT_AL_FUNCTION(void, alGetSource3i, LPALGETSOURCE3I,
                    (ALuint source, ALenum attribute, ALint* x, ALint* y, ALint* z));
EARSHOT_AL_FUNCTION(void, alGetSourceiv, LPALGETSOURCEIV,
                    (ALuint source, ALenum attribute, ALint* values));
EARSHOT_AL_FUNCTION(void, alSourceQueueBuffers, LPALSOURCEQUEUEBUFFERS,
                    (ALuint source, ALsizei count, const ALuint* buffers));
EARSHOT_AL_FUNCTION(void, alSourceUnqueueBuffers, LPALSOURCEUNQUEUEBUFFERS,
                    (ALuint source, ALsizei count, ALuint* buffers));
EARSHOT_AL_FUNCTION(void, alSourcePlay, LPALSOURCEPLAY, (ALuint source));
EARSHOT_AL_FUNCTION(void, alSourcePlayv, LPALSOURCEPLAYV, (ALsizei count, const ALuint* sources));
EARSHOT_AL_FUNCTION(void, alSourcePause, LPALSOURCEPAUSE, (ALuint source));
EARSHOT_AL_FUNCTION(void, alSourcePausev, LPALSOURCEPAUSEV, (ALsizei count, const ALuint* sources));
EARSHOT_AL_FUNCTION(void, alSourceStop, LPALSOURCESTOP, (ALuint source));
EARSHOT_AL_FUNCTION(void, alSourceStopv, LPALSOURCESTOPV, (ALsizei count, const ALuint* sources));
EARSHOT_AL_FUNCTION(void, alSourceRewind, LPALSOURCEREWIND, (ALuint source));
EARSHOT_AL_FUNCTION(void, alSourceRewindv, LPALSOURCEREWINDV,
                    (ALsizei count, const ALuint* sources));

/* Buffers (chapter 5) */
EARSHOT_AL_FUNCTION(void, alGenBuffers, LPALGENBUFFERS, (ALsizei count, ALuint* buffers));
EARSHOT_AL_FUNCTION(void, alDeleteBuffers, LPALDELETEBUFFERS,
                    (ALsizei count, const ALuint* buffers));
EARSHOT_AL_FUNCTION(ALboolean, alIsBuffer, LPALISBUFFER, (ALuint buffer));
EARSHOT_AL_FUNCTION(void, alBufferData, LPALBUFFERDATA,
                    (ALuint buffer, ALenum format, const ALvoid* data, ALsizei bytes,
                     ALsizei rate));
EARSHOT_AL_FUNCTION(void, alBufferf, LPALBUFFERF, (ALuint buffer, ALenum attribute, ALfloat value));
EARSHOT_AL_FUNCTION(void, alBuffer3f, LPALBUFFER3F,
                    (ALuint buffer, ALenum attribute, ALfloat x, ALfloat y, ALfloat z));
EARSHOT_AL_FUNCTION(void, alBufferfv, LPALBUFFERFV,
                    (ALuint buffer, ALenum attribute, const ALfloat* values));
EARSHOT_AL_FUNCTION(void, alBufferi, LPALBUFFERI, (ALuint buffer, ALenum attribute, ALint value));
EARSHOT_AL_FUNCTION(void, alBuffer3i, LPALBUFFER3I,
                    (ALuint buffer, ALenum attribute, ALint x, ALint y, ALint z));
EARSHOT_AL_FUNCTION(void, alBufferiv, LPALBUFFERIV,
                    (ALuint buffer, ALenum attribute, const ALint* values));
EARSHOT_AL_FUNCTION(void, alGetBufferf, LPALGETBUFFERF,
                    (ALuint buffer, ALenum attribute, ALfloat* value));
EARSHOT_AL_FUNCTION(void, alGetBuffer3f, LPALGETBUFFER3F,
                    (ALuint buffer, ALenum attribute, ALfloat* x, ALfloat* y, ALfloat* z));
EARSHOT_AL_FUNCTION(void, alGetBufferfv, LPALGETBUFFERFV,
                    (ALuint buffer, ALenum attribute, ALfloat* values));
EARSHOT_AL_FUNCTION(void, alGetBufferi, LPALGETBUFFERI,
                    (ALuint buffer, ALenum attribute, ALint* value));
EARSHOT_AL_FUNCTION(void, alGetBuffer3i, LPALGETBUFFER3I,
                    (ALuint buffer, ALenum attribute, ALint* x, ALint* y, ALint* z));
EARSHOT_AL_FUNCTION(void, alGetBufferiv, LPALGETBUFFERIV,
                    (ALuint buffer, ALenum attribute, ALint* values));

/* Extensions (chapter 7) */
EARSHOT_AL_FUNCTION(ALboolean, alIsExtensionPresent, LPALISEXTENSIONPRESENT, (const ALchar* name));
EARSHOT_AL_FUNCTION(void*, alGetProcAddress, LPALGETPROCADDRESS, (const ALchar* name));
EARSHOT_AL_FUNCTION(ALenum, alGetEnumValue, LPALGETENUMVALUE, (const ALchar* name));

#ifdef __cplusplus
}
#endif

#endif
