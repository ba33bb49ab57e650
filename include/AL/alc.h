/* Earshot's declarations of the OpenAL 1.1 context API. Numbers refer to its specification. */

#ifndef AL_ALC_H
#define AL_ALC_H

#ifndef ALC_API
#define ALC_API extern
#endif
#define ALC_APIENTRY

/* Declares a function, and the type of a pointer to it. */
#define EARSHOT_ALC_FUNCTION(result, name, pointer, parameters) \
  typedef result(*pointer) parameters;                          \
  ALC_API result name parameters

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ALCdevice ALCdevice;
typedef struct ALCcontext ALCcontext;

typedef char ALCboolean;
typedef char ALCchar;
typedef signed char ALCbyte;
typedef unsigned char ALCubyte;
typedef short ALCshort;
typedef unsigned short ALCushort;
typedef int ALCint;
typedef unsigned int ALCuint;
typedef int ALCsizei;
typedef int ALCenum;
typedef float ALCfloat;
typedef double ALCdouble;
typedef void ALCvoid;

/* Versions and truth */
#define ALC_VERSION_0_1 1
#define ALC_FALSE 0
#define ALC_TRUE 1

/* Context attributes (6.2.1) */
#define ALC_FREQUENCY 0x1007
#define ALC_REFRESH 0x1008
#define ALC_SYNC 0x1009
#define ALC_MONO_SOURCES 0x1010
#define ALC_STEREO_SOURCES 0x1011

/* Errors (6.3.6) */
#define ALC_NO_ERROR 0
#define ALC_INVALID_DEVICE 0xA001
#define ALC_INVALID_CONTEXT 0xA002
#define ALC_INVALID_ENUM 0xA003
#define ALC_INVALID_VALUE 0xA004
#define ALC_OUT_OF_MEMORY 0xA005

/* Queries (6.3.7, 6.3.8) */
#define ALC_DEFAULT_DEVICE_SPECIFIER 0x1004
#define ALC_DEVICE_SPECIFIER 0x1005
#define ALC_EXTENSIONS 0x1006
#define ALC_MAJOR_VERSION 0x1000
#define ALC_MINOR_VERSION 0x1001
#define ALC_ATTRIBUTES_SIZE 0x1002
#define ALC_ALL_ATTRIBUTES 0x1003

/* Capture (6.4.2) */
#define ALC_EXT_CAPTURE 1
#define ALC_CAPTURE_DEVICE_SPECIFIER 0x310
#define ALC_CAPTURE_DEFAULT_DEVICE_SPECIFIER 0x311
#define ALC_CAPTURE_SAMPLES 0x312

/* An extension, but programs look for it in this header */
#define ALC_ENUMERATE_ALL_EXT 1
#define ALC_DEFAULT_ALL_DEVICES_SPECIFIER 0x1012
#define ALC_ALL_DEVICES_SPECIFIER 0x1013

/* Devices and contexts (6.1, 6.2) */
EARSHOT_ALC_FUNCTION(ALCdevice*, alcOpenDevice, LPALCOPENDEVICE, (const ALCchar* name));
EARSHOT_ALC_FUNCTION(ALCboolean, alcCloseDevice, LPALCCLOSEDEVICE, (ALCdevice * device));
EARSHOT_ALC_FUNCTION(ALCcontext*, alcCreateContext, LPALCCREATECONTEXT,
                     (ALCdevice * device, const ALCint* attributes));
EARSHOT_ALC_FUNCTION(ALCboolean, alcMakeContextCurrent, LPALCMAKECONTEXTCURRENT,
                     (ALCcontext * context));
EARSHOT_ALC_FUNCTION(void, alcProcessContext, LPALCPROCESSCONTEXT, (ALCcontext * context));
EARSHOT_ALC_FUNCTION(void, alcSuspendContext, LPALCSUSPENDCONTEXT, (ALCcontext * context));
EARSHOT_ALC_FUNCTION(void, alcDestroyContext, LPALCDESTROYCONTEXT, (ALCcontext * context));

/* Queries (6.3) */
EARSHOT_ALC_FUNCTION(ALCcontext*, alcGetCurrentContext, LPALCGETCURRENTCONTEXT, (void));
EARSHOT_ALC_FUNCTION(ALCdevice*, alcGetContextsDevice, LPALCGETCONTEXTSDEVICE,
                     (ALCcontext * context));
EARSHOT_ALC_FUNCTION(ALCboolean, alcIsExtensionPresent, LPALCISEXTENSIONPRESENT,
                     (ALCdevice * device, const ALCchar* name));
EARSHOT_ALC_FUNCTION(void*, alcGetProcAddress, LPALCGETPROCADDRESS,
                     (ALCdevice * device, const ALCchar* name));
EARSHOT_ALC_FUNCTION(ALCenum, alcGetEnumValue, LPALCGETENUMVALUE,
                     (ALCdevice * device, const ALCchar* name));
EARSHOT_ALC_FUNCTION(ALCenum, alcGetError, LPALCGETERROR, (ALCdevice * device));
EARSHOT_ALC_FUNCTION(const ALCchar*, alcGetString, LPALCGETSTRING,
                     (ALCdevice * device, ALCenum which));
EARSHOT_ALC_FUNCTION(void, alcGetIntegerv, LPALCGETINTEGERV,
                     (ALCdevice * device, ALCenum which, ALCsizei room, ALCint* values));

/* Capture (6.4.2) */
EARSHOT_ALC_FUNCTION(ALCdevice*, alcCaptureOpenDevice, LPALCCAPTUREOPENDEVICE,
                     (const ALCchar* name, ALCuint rate, ALCenum format, ALCsizei frames));
EARSHOT_ALC_FUNCTION(ALCboolean, alcCaptureCloseDevice, LPALCCAPTURECLOSEDEVICE,
                     (ALCdevice * device));
EARSHOT_ALC_FUNCTION(void, alcCaptureStart, LPALCCAPTURESTART, (ALCdevice * device));
EARSHOT_ALC_FUNCTION(void, alcCaptureStop, LPALCCAPTURESTOP, (ALCdevice * device));
EARSHOT_ALC_FUNCTION(void, alcCaptureSamples, LPALCCAPTURESAMPLES,
                     (ALCdevice * device, ALCvoid* data, ALCsizei frames));

#ifdef __cplusplus
}
#endif

#endif
