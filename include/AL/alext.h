/* The OpenAL extensions that Earshot has. Each name is defined as 1, and its tokens follow it. */

#ifndef AL_ALEXT_H
#define AL_ALEXT_H

#include <stdint.h>

#include "al.h"
#include "alc.h"
#include "efx.h"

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

/* Filters, effects and slots; see efx.h */
#define ALC_EXT_EFX 1

/* A slot attribute: the slot that it feeds */
#define AL_SOFT_effect_target 1
#define AL_EFFECTSLOT_TARGET_SOFT 0x199C

/* Values of AL_DIRECT_CHANNELS_SOFT, for a channel that has no speaker */
#define AL_SOFT_direct_channels_remix 1
#define AL_DROP_UNMATCHED_SOFT 1
#define AL_REMIX_UNMATCHED_SOFT 2

/* A capability, on at first: sources stop when the device is lost */
#define AL_SOFTX_hold_on_disconnect 1
#define AL_STOP_SOURCES_ON_DISCONNECT_SOFT 0x19AB

/* A source attribute: its size */
#define AL_EXT_SOURCE_RADIUS 1
#define AL_SOURCE_RADIUS 0x1031

/* A source attribute: the azimuths of a stereo sound's two channels, in radians to the left */
#define AL_EXT_STEREO_ANGLES 1
#define AL_STEREO_ANGLES 0x1030

/* Buffers of doubles, of G.711, and of ADPCM blocks */
#define AL_EXT_double 1
#define AL_FORMAT_MONO_DOUBLE_EXT 0x10012
#define AL_FORMAT_STEREO_DOUBLE_EXT 0x10013
#define AL_EXT_MULAW 1
#define AL_FORMAT_MONO_MULAW_EXT 0x10014
#define AL_FORMAT_STEREO_MULAW_EXT 0x10015
#define AL_EXT_ALAW 1
#define AL_FORMAT_MONO_ALAW_EXT 0x10016
#define AL_FORMAT_STEREO_ALAW_EXT 0x10017
#define AL_EXT_IMA4 1
#define AL_FORMAT_MONO_IMA4 0x1300
#define AL_FORMAT_STEREO_IMA4 0x1301
#define AL_SOFT_MSADPCM 1
#define AL_FORMAT_MONO_MSADPCM_SOFT 0x1302
#define AL_FORMAT_STEREO_MSADPCM_SOFT 0x1303

/* More channels of G.711's mu-law, and second names for its first two formats */
#define AL_EXT_MULAW_MCFORMATS 1
#define AL_FORMAT_MONO_MULAW 0x10014
#define AL_FORMAT_STEREO_MULAW 0x10015
#define AL_FORMAT_QUAD_MULAW 0x10021
#define AL_FORMAT_REAR_MULAW 0x10022
#define AL_FORMAT_51CHN_MULAW 0x10023
#define AL_FORMAT_61CHN_MULAW 0x10024
#define AL_FORMAT_71CHN_MULAW 0x10025
#define AL_EXT_MULAW_BFORMAT 1
#define AL_FORMAT_BFORMAT2D_MULAW 0x10031
#define AL_FORMAT_BFORMAT3D_MULAW 0x10032

/* Older tokens for AL_FORMAT_QUAD8 and AL_FORMAT_QUAD16 */
#define AL_LOKI_quadriphonic 1
#define AL_FORMAT_QUAD8_LOKI 0x10004
#define AL_FORMAT_QUAD16_LOKI 0x10005

/* Buffer attributes: the frames in a block, or 0 for the format's default */
#define AL_SOFT_block_alignment 1
#define AL_UNPACK_BLOCK_ALIGNMENT_SOFT 0x200C
#define AL_PACK_BLOCK_ALIGNMENT_SOFT 0x200D

/* Buffers of FuMa's W, X and Y, and in 3D of Z; a source's AL_ORIENTATION turns them */
#define AL_EXT_BFORMAT 1
#define AL_FORMAT_BFORMAT2D_8 0x20021
#define AL_FORMAT_BFORMAT2D_16 0x20022
#define AL_FORMAT_BFORMAT2D_FLOAT32 0x20023
#define AL_FORMAT_BFORMAT3D_8 0x20031
#define AL_FORMAT_BFORMAT3D_16 0x20032
#define AL_FORMAT_BFORMAT3D_FLOAT32 0x20033

/* The length of a buffer, and of a source's queue */
#define AL_SOFT_buffer_length_query 1
#define AL_SOFT_source_length 1
#define AL_BYTE_LENGTH_SOFT 0x2009
#define AL_SAMPLE_LENGTH_SOFT 0x200A
#define AL_SEC_LENGTH_SOFT 0x200B

/* Source calls in 64 bits. Two values: the offset, in frames with 32 fractional bits or in seconds,
 * and the output's latency, in nanoseconds or in seconds */
#define AL_SOFT_source_latency 1
#define AL_SAMPLE_OFFSET_LATENCY_SOFT 0x1200
#define AL_SEC_OFFSET_LATENCY_SOFT 0x1201
typedef int64_t ALint64SOFT;
typedef uint64_t ALuint64SOFT;
EARSHOT_AL_EXTENSION(void, alSourcedSOFT, LPALSOURCEDSOFT,
                     (ALuint source, ALenum attribute, ALdouble value));
EARSHOT_AL_EXTENSION(void, alSource3dSOFT, LPALSOURCE3DSOFT,
                     (ALuint source, ALenum attribute, ALdouble x, ALdouble y, ALdouble z));
EARSHOT_AL_EXTENSION(void, alSourcedvSOFT, LPALSOURCEDVSOFT,
                     (ALuint source, ALenum attribute, const ALdouble* values));
EARSHOT_AL_EXTENSION(void, alGetSourcedSOFT, LPALGETSOURCEDSOFT,
                     (ALuint source, ALenum attribute, ALdouble* value));
EARSHOT_AL_EXTENSION(void, alGetSource3dSOFT, LPALGETSOURCE3DSOFT,
                     (ALuint source, ALenum attribute, ALdouble* x, ALdouble* y, ALdouble* z));
EARSHOT_AL_EXTENSION(void, alGetSourcedvSOFT, LPALGETSOURCEDVSOFT,
                     (ALuint source, ALenum attribute, ALdouble* values));
EARSHOT_AL_EXTENSION(void, alSourcei64SOFT, LPALSOURCEI64SOFT,
                     (ALuint source, ALenum attribute, ALint64SOFT value));
EARSHOT_AL_EXTENSION(void, alSource3i64SOFT, LPALSOURCE3I64SOFT,
                     (ALuint source, ALenum attribute, ALint64SOFT x, ALint64SOFT y,
                      ALint64SOFT z));
EARSHOT_AL_EXTENSION(void, alSourcei64vSOFT, LPALSOURCEI64VSOFT,
                     (ALuint source, ALenum attribute, const ALint64SOFT* values));
EARSHOT_AL_EXTENSION(void, alGetSourcei64SOFT, LPALGETSOURCEI64SOFT,
                     (ALuint source, ALenum attribute, ALint64SOFT* value));
EARSHOT_AL_EXTENSION(void, alGetSource3i64SOFT, LPALGETSOURCE3I64SOFT,
                     (ALuint source, ALenum attribute, ALint64SOFT* x, ALint64SOFT* y,
                      ALint64SOFT* z));
EARSHOT_AL_EXTENSION(void, alGetSourcei64vSOFT, LPALGETSOURCEI64VSOFT,
                     (ALuint source, ALenum attribute, ALint64SOFT* values));

/* A device's clock and latency in nanoseconds, and a source's offset with the clock */
#define ALC_SOFT_device_clock 1
#define ALC_DEVICE_CLOCK_SOFT 0x1600
#define ALC_DEVICE_LATENCY_SOFT 0x1601
#define ALC_DEVICE_CLOCK_LATENCY_SOFT 0x1602
#define AL_SAMPLE_OFFSET_CLOCK_SOFT 0x1202
#define AL_SEC_OFFSET_CLOCK_SOFT 0x1203
typedef int64_t ALCint64SOFT;
typedef uint64_t ALCuint64SOFT;
EARSHOT_AL_EXTENSION(void, alcGetInteger64vSOFT, LPALCGETINTEGER64VSOFT,
                     (ALCdevice * device, ALCenum which, ALCsizei room, ALCint64SOFT* values));

/* Sources that start at a time on that clock */
#define AL_SOFT_source_start_delay 1
EARSHOT_AL_EXTENSION(void, alSourcePlayAtTimeSOFT, LPALSOURCEPLAYATTIMESOFT,
                     (ALuint source, ALint64SOFT time));
EARSHOT_AL_EXTENSION(void, alSourcePlayAtTimevSOFT, LPALSOURCEPLAYATTIMEVSOFT,
                     (ALsizei count, const ALuint* sources, ALint64SOFT time));

/* A function that a thread of the library calls when something has happened */
#define AL_SOFT_events 1
#define AL_EVENT_CALLBACK_FUNCTION_SOFT 0x19A2
#define AL_EVENT_CALLBACK_USER_PARAM_SOFT 0x19A3
#define AL_EVENT_TYPE_BUFFER_COMPLETED_SOFT 0x19A4
#define AL_EVENT_TYPE_SOURCE_STATE_CHANGED_SOFT 0x19A5
#define AL_EVENT_TYPE_DISCONNECTED_SOFT 0x19A6
typedef void (*ALEVENTPROCSOFT)(ALenum type, ALuint object, ALuint value, ALsizei length,
                                const ALchar* message, void* user);
EARSHOT_AL_EXTENSION(void, alEventControlSOFT, LPALEVENTCONTROLSOFT,
                     (ALsizei count, const ALenum* types, ALboolean wanted));
EARSHOT_AL_EXTENSION(void, alEventCallbackSOFT, LPALEVENTCALLBACKSOFT,
                     (ALEVENTPROCSOFT callback, void* user));
EARSHOT_AL_EXTENSION(void*, alGetPointerSOFT, LPALGETPOINTERSOFT, (ALenum which));
EARSHOT_AL_EXTENSION(void, alGetPointervSOFT, LPALGETPOINTERVSOFT, (ALenum which, void** value));

/* A buffer whose samples come from a function, which returns the bytes that it wrote */
#define AL_SOFT_callback_buffer 1
#define AL_BUFFER_CALLBACK_FUNCTION_SOFT 0x19A0
#define AL_BUFFER_CALLBACK_USER_PARAM_SOFT 0x19A1
typedef ALsizei (*ALBUFFERCALLBACKTYPESOFT)(ALvoid* user, ALvoid* data, ALsizei bytes);
EARSHOT_AL_EXTENSION(void, alBufferCallbackSOFT, LPALBUFFERCALLBACKSOFT,
                     (ALuint buffer, ALenum format, ALsizei rate, ALBUFFERCALLBACKTYPESOFT callback,
                      ALvoid* user));
EARSHOT_AL_EXTENSION(void, alGetBufferPtrSOFT, LPALGETBUFFERPTRSOFT,
                     (ALuint buffer, ALenum attribute, ALvoid** value));
EARSHOT_AL_EXTENSION(void, alGetBuffer3PtrSOFT, LPALGETBUFFER3PTRSOFT,
                     (ALuint buffer, ALenum attribute, ALvoid** x, ALvoid** y, ALvoid** z));
EARSHOT_AL_EXTENSION(void, alGetBufferPtrvSOFT, LPALGETBUFFERPTRVSOFT,
                     (ALuint buffer, ALenum attribute, ALvoid** values));

/* A device attribute: whether its output is kept within full scale */
#define ALC_SOFT_output_limiter 1
#define ALC_OUTPUT_LIMITER_SOFT 0x199A

/* A device attribute: its speakers, by these and by the channels of ALC_SOFT_loopback */
#define ALC_SOFT_output_mode 1
#define ALC_OUTPUT_MODE_SOFT 0x19AC
#define ALC_ANY_SOFT 0x19AD
#define ALC_STEREO_BASIC_SOFT 0x19AE
#define ALC_STEREO_UHJ_SOFT 0x19AF
#define ALC_STEREO_HRTF_SOFT 0x19B2
#define ALC_SURROUND_5_1_SOFT 0x1504
#define ALC_SURROUND_6_1_SOFT 0x1505
#define ALC_SURROUND_7_1_SOFT 0x1506

/* Moves a device to another output, with all its objects */
#define ALC_SOFT_reopen_device 1
EARSHOT_AL_EXTENSION(ALCboolean, alcReopenDeviceSOFT, LPALCREOPENDEVICESOFT,
                     (ALCdevice * device, const ALCchar* name, const ALCint* attributes));

/* Buffers whose bytes a program reads and writes in place. What it writes is heard once it flushes
 * or unmaps them. */
#define AL_SOFTX_map_buffer 1
#define AL_MAP_READ_BIT_SOFT 0x1
#define AL_MAP_WRITE_BIT_SOFT 0x2
#define AL_MAP_PERSISTENT_BIT_SOFT 0x4
#define AL_PRESERVE_DATA_BIT_SOFT 0x8
typedef unsigned int ALbitfieldSOFT;
EARSHOT_AL_EXTENSION(void, alBufferStorageSOFT, LPALBUFFERSTORAGESOFT,
                     (ALuint buffer, ALenum format, const ALvoid* data, ALsizei bytes, ALsizei rate,
                      ALbitfieldSOFT flags));
EARSHOT_AL_EXTENSION(void*, alMapBufferSOFT, LPALMAPBUFFERSOFT,
                     (ALuint buffer, ALsizei offset, ALsizei bytes, ALbitfieldSOFT access));
EARSHOT_AL_EXTENSION(void, alUnmapBufferSOFT, LPALUNMAPBUFFERSOFT, (ALuint buffer));
EARSHOT_AL_EXTENSION(void, alFlushMappedBufferSOFT, LPALFLUSHMAPPEDBUFFERSOFT,
                     (ALuint buffer, ALsizei offset, ALsizei bytes));

/* Replaces some of a buffer's bytes, even while it plays. No extension announces it. */
EARSHOT_AL_EXTENSION(void, alBufferSubDataSOFT, PFNALBUFFERSUBDATASOFTPROC,
                     (ALuint buffer, ALenum format, const ALvoid* data, ALsizei offset,
                      ALsizei bytes));

/* Earshot's own: a source's gain over distance, in place of its distance model's. `points` has
   `count` pairs of a distance and a gain, by ascending distance. A count of 0 removes the curve. */
#define AL_EARSHOT_distance_curve 1
#define AL_CURVE_LINEAR_EARSHOT 0xEA5000
#define AL_CURVE_STEP_EARSHOT 0xEA5001
#define AL_CURVE_SPLINE_EARSHOT 0xEA5002
EARSHOT_AL_EXTENSION(void, alSourceDistanceCurveEARSHOT, LPALSOURCEDISTANCECURVEEARSHOT,
                     (ALuint source, ALenum interpolation, ALsizei count, const ALfloat* points));

/* Earshot's own: two attributes of a device, which alcGetIntegerv also reads back. The first
   chooses the binaural method, and turns HRTF on. The second chooses the resampler of new sources.
 */
#define ALC_EARSHOT_quality 1
#define ALC_BINAURAL_EARSHOT 0xEA5100
#define ALC_BINAURAL_FITTED_EARSHOT 0xEA5101
#define ALC_BINAURAL_EXACT_EARSHOT 0xEA5102
#define ALC_BINAURAL_AMBISONIC_EARSHOT 0xEA5103
#define ALC_RESAMPLER_EARSHOT 0xEA5110
#define ALC_RESAMPLER_LINEAR_EARSHOT 0xEA5111
#define ALC_RESAMPLER_CUBIC_EARSHOT 0xEA5112
#define ALC_RESAMPLER_SINC_EARSHOT 0xEA5113
#define ALC_RESAMPLER_SINC_BEST_EARSHOT 0xEA5114

#ifdef __cplusplus
}
#endif

#endif
