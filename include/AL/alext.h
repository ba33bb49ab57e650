/* The OpenAL extensions that Earshot has. Each name is defined as 1, and its tokens follow it. */

#ifndef AL_ALEXT_H
#define AL_ALEXT_H

#include "al.h"
#include "alc.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Changes reach the listener after their travel time */
#define AL_AAX_distance_delay_model 1
#define AL_DISTANCE_DELAY_MODEL_AAX 0x27D000
#define AL_INVERSE_DISTANCE_DELAY_AAX 0x27D001
#define AL_INVERSE_DISTANCE_DELAY_CLAMPED_AAX 0x27D002
#define AL_LINEAR_DISTANCE_DELAY_AAX 0x27D003
#define AL_LINEAR_DISTANCE_DELAY_CLAMPED_AAX 0x27D004
#define AL_EXPONENT_DISTANCE_DELAY_AAX 0x27D005
#define AL_EXPONENT_DISTANCE_DELAY_CLAMPED_AAX 0x27D006

/* With this capability, each source has its own AL_DISTANCE_MODEL */
#define AL_EXT_source_distance_model 1
#define AL_SOURCE_DISTANCE_MODEL 0x200

/* Buffers of floats */
#define AL_EXT_float32 1
#define AL_FORMAT_MONO_FLOAT32 0x10010
#define AL_FORMAT_STEREO_FLOAT32 0x10011

/* Buffers of more channels; 32 means floats */
#define AL_EXT_MCFORMATS 1
#define AL_FORMAT_QUAD8 0x1204
#define AL_FORMAT_QUAD16 0x1205
#define AL_FORMAT_QUAD32 0x1206
#define AL_FORMAT_REAR8 0x1207
#define AL_FORMAT_REAR16 0x1208
#define AL_FORMAT_REAR32 0x1209
#define AL_FORMAT_51CHN8 0x120A
#define AL_FORMAT_51CHN16 0x120B
#define AL_FORMAT_51CHN32 0x120C
#define AL_FORMAT_61CHN8 0x120D
#define AL_FORMAT_61CHN16 0x120E
#define AL_FORMAT_61CHN32 0x120F
#define AL_FORMAT_71CHN8 0x1210
#define AL_FORMAT_71CHN16 0x1211
#define AL_FORMAT_71CHN32 0x1212

/* A buffer attribute of two frames, where its loop begins and ends */
#define AL_SOFT_loop_points 1
#define AL_LOOP_POINTS_SOFT 0x2015

/* A source attribute: channels go to the speakers of their names, or nowhere */
#define AL_SOFT_direct_channels 1
#define AL_DIRECT_CHANNELS_SOFT 0x1033

/* A source attribute: whether it is placed, whatever its channels */
#define AL_SOFT_source_spatialize 1
#define AL_SOURCE_SPATIALIZE_SOFT 0x1214
#define AL_AUTO_SOFT 2

/* Gain bounds may be above 1 */
#define AL_SOFT_gain_clamp_ex 1
#define AL_GAIN_LIMIT_SOFT 0x200E

/* A source attribute: the index of its resampler */
#define AL_SOFT_source_resampler 1
#define AL_NUM_RESAMPLERS_SOFT 0x1210
#define AL_DEFAULT_RESAMPLER_SOFT 0x1211
#define AL_SOURCE_RESAMPLER_SOFT 0x1212
#define AL_RESAMPLER_NAME_SOFT 0x1213
EARSHOT_AL_FUNCTION(const ALchar*, alGetStringiSOFT, LPALGETSTRINGISOFT,
                    (ALenum which, ALsizei index));

/* Changes are held, then heard together */
#define AL_SOFT_deferred_updates 1
#define AL_DEFERRED_UPDATES_SOFT 0xC002
EARSHOT_AL_FUNCTION(void, alDeferUpdatesSOFT, LPALDEFERUPDATESSOFT, (void));
EARSHOT_AL_FUNCTION(void, alProcessUpdatesSOFT, LPALPROCESSUPDATESSOFT, (void));

/* A device query: whether it is still there */
#define ALC_EXT_disconnect 1
#define ALC_CONNECTED 0x313

/* A current context for one thread alone */
#define ALC_EXT_thread_local_context 1
EARSHOT_ALC_FUNCTION(ALCboolean, alcSetThreadContext, PFNALCSETTHREADCONTEXTPROC,
                     (ALCcontext * context));
EARSHOT_ALC_FUNCTION(ALCcontext*, alcGetThreadContext, PFNALCGETTHREADCONTEXTPROC, (void));

/* A device whose clock stands still */
#define ALC_SOFT_pause_device 1
EARSHOT_ALC_FUNCTION(void, alcDevicePauseSOFT, LPALCDEVICEPAUSESOFT, (ALCdevice * device));
EARSHOT_ALC_FUNCTION(void, alcDeviceResumeSOFT, LPALCDEVICERESUMESOFT, (ALCdevice * device));

/* A device that renders into the caller's memory */
#define ALC_SOFT_loopback 1
#define ALC_FORMAT_CHANNELS_SOFT 0x1990
#define ALC_FORMAT_TYPE_SOFT 0x1991
#define ALC_BYTE_SOFT 0x1400
#define ALC_UNSIGNED_BYTE_SOFT 0x1401
#define ALC_SHORT_SOFT 0x1402
#define ALC_UNSIGNED_SHORT_SOFT 0x1403
#define ALC_INT_SOFT 0x1404
#define ALC_UNSIGNED_INT_SOFT 0x1405
#define ALC_FLOAT_SOFT 0x1406
#define ALC_MONO_SOFT 0x1500
#define ALC_STEREO_SOFT 0x1501
#define ALC_QUAD_SOFT 0x1503
#define ALC_5POINT1_SOFT 0x1504
#define ALC_6POINT1_SOFT 0x1505
#define ALC_7POINT1_SOFT 0x1506
EARSHOT_ALC_FUNCTION(ALCdevice*, alcLoopbackOpenDeviceSOFT, LPALCLOOPBACKOPENDEVICESOFT,
                     (const ALCchar* name));
EARSHOT_ALC_FUNCTION(ALCboolean, alcIsRenderFormatSupportedSOFT, LPALCISRENDERFORMATSUPPORTEDSOFT,
                     (ALCdevice * device, ALCsizei rate, ALCenum channels, ALCenum type));
EARSHOT_ALC_FUNCTION(void, alcRenderSamplesSOFT, LPALCRENDERSAMPLESSOFT,
                     (ALCdevice * device, ALCvoid* data, ALCsizei frames));

/* Binaural output on a stereo device */
#define ALC_SOFT_HRTF 1
#define ALC_HRTF_SOFT 0x1992
#define ALC_HRTF_STATUS_SOFT 0x1993
#define ALC_NUM_HRTF_SPECIFIERS_SOFT 0x1994
#define ALC_HRTF_SPECIFIER_SOFT 0x1995
#define ALC_HRTF_ID_SOFT 0x1996
#define ALC_DONT_CARE_SOFT 2
#define ALC_HRTF_DISABLED_SOFT 0
#define ALC_HRTF_ENABLED_SOFT 1
#define ALC_HRTF_DENIED_SOFT 2
#define ALC_HRTF_REQUIRED_SOFT 3
#define ALC_HRTF_HEADPHONES_DETECTED_SOFT 4
#define ALC_HRTF_UNSUPPORTED_FORMAT_SOFT 5
EARSHOT_ALC_FUNCTION(const ALCchar*, alcGetStringiSOFT, LPALCGETSTRINGISOFT,
                     (ALCdevice * device, ALCenum which, ALCsizei index));
EARSHOT_ALC_FUNCTION(ALCboolean, alcResetDeviceSOFT, LPALCRESETDEVICESOFT,
                     (ALCdevice * device, const ALCint* attributes));

#ifdef __cplusplus
}
#endif

#endif
