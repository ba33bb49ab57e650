// Opens the device that its argument names, or the default, and uses extensions without asking
// whether they are there. Prints the device's name, then each call that failed or was not kept.

#include <AL/al.h>
#include <AL/alc.h>
#include <AL/alext.h>
#include <AL/efx.h>
#include <stdio.h>

// No header of Debian's has these in every version.
enum { kRemixUnmatched = 2, kStopSourcesOnDisconnect = 0x19AB };

static void expect(int holds, const char* what) {
  if (alGetError() != AL_NO_ERROR || !holds) puts(what);
}

static void set_float(ALuint source, ALenum which, ALfloat value, const char* name) {
  ALfloat kept = -1;
  alSourcef(source, which, value);
  alGetSourcef(source, which, &kept);
  expect(kept == value, name);
}

static void set_integer(ALuint source, ALenum which, ALint value, const char* name) {
  ALint kept = -1;
  alSourcei(source, which, value);
  alGetSourcei(source, which, &kept);
  expect(kept == value, name);
}

#define SET(setter, which, value) setter(source, which, value, #which)
#define CALL(call) expect(((call), 1), #call)

static void prepare_source(void) {
  static const ALfloat facing_right[] = {1, 0, 0, 0, 1, 0};
  static const ALfloat wide[] = {1, -1};
  ALuint source = 0;
  CALL(alGenSources(1, &source));
  SET(set_float, AL_AIR_ABSORPTION_FACTOR, 2);
  SET(set_float, AL_ROOM_ROLLOFF_FACTOR, 0.5F);
  SET(set_float, AL_CONE_OUTER_GAINHF, 0.25F);
  SET(set_float, AL_SOURCE_RADIUS, 3);
  SET(set_integer, AL_DIRECT_FILTER_GAINHF_AUTO, AL_FALSE);
  SET(set_integer, AL_AUXILIARY_SEND_FILTER_GAIN_AUTO, AL_FALSE);
  SET(set_integer, AL_AUXILIARY_SEND_FILTER_GAINHF_AUTO, AL_FALSE);
  SET(set_integer, AL_DIRECT_CHANNELS_SOFT, kRemixUnmatched);
  CALL(alSourcei(source, AL_DIRECT_FILTER, AL_FILTER_NULL));
  CALL(alSource3i(source, AL_AUXILIARY_SEND_FILTER, AL_EFFECTSLOT_NULL, 1, AL_FILTER_NULL));
  CALL(alSourcefv(source, AL_ORIENTATION, facing_right));
  CALL(alSourcefv(source, AL_STEREO_ANGLES, wide));
}

int main(int count, char** arguments) {
  ALCdevice* device = alcOpenDevice(count > 1 ? arguments[1] : NULL);
  if (device == NULL) {
    puts("no such device");
    return 0;
  }
  ALCcontext* context = alcCreateContext(device, NULL);
  if (context == NULL || !alcMakeContextCurrent(context)) return 1;
  printf("%s on %s\n", alGetString(AL_RENDERER), alcGetString(device, ALC_ALL_DEVICES_SPECIFIER));

  CALL(alListenerf(AL_METERS_PER_UNIT, 0.3F));
  CALL(alDisable(kStopSourcesOnDisconnect));
  prepare_source();

  alcMakeContextCurrent(NULL);
  alcDestroyContext(context);
  return alcCloseDevice(device) ? 0 : 1;
}
