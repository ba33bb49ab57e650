/* A game with one pooled source, on a loopback device. Each argument is a sound to play on it, 5 m
   away, after the one before:

     bSEED           a static buffer of noise
     sSEED:N:SIZE    a stream of N frames in buffers of SIZE: silence, and then noise
     +SEED:N:SIZE    the same, joined to the stream before it with no stop

   The variable ROLLOFF is the rolloff factor of the sound whose seed is 1. */
#define AL_ALEXT_PROTOTYPES
#include <AL/alext.h>
#include <stdlib.h>

enum { kRate = 48000, kBlock = 240, kSilence = 1000, kLargest = 4800 };

static ALCdevice* device;
static ALuint source;

static ALint ask(ALenum name) {
  ALint value = 0;
  alGetSourcei(source, name, &value);
  return value;
}

static void render(void) {
  float out[kBlock];
  ALuint played = 0;
  alcRenderSamplesSOFT(device, out, kBlock);
  while (ask(AL_SOURCE_TYPE) == AL_STREAMING && ask(AL_BUFFERS_PROCESSED) > 0)
    alSourceUnqueueBuffers(source, 1, &played);
}

static ALuint noise(unsigned seed, int first, int frames) {
  short samples[kLargest];
  ALuint buffer = 0;
  for (int i = 0; i < frames; ++i) {
    const unsigned x = ((unsigned)(first + i) + 1000003U * seed) * 2654435761U;
    samples[i] =
        (short)(first + i < kSilence ? 0 : (int)((x ^ (x >> 15)) * 2246822519U >> 20) - 2048);
  }
  alGenBuffers(1, &buffer);
  alBufferData(buffer, AL_FORMAT_MONO16, samples, frames * 2, kRate);
  return buffer;
}

static void stream(unsigned seed, int frames, int size) {
  for (int first = 0; first < frames; first += size) {
    const ALuint buffer = noise(seed, first, first + size < frames ? size : frames - first);
    alSourceQueueBuffers(source, 1, &buffer);
    if (ask(AL_BUFFERS_QUEUED) == 3 && ask(AL_SOURCE_STATE) != AL_PLAYING) alSourcePlay(source);
    while (ask(AL_BUFFERS_QUEUED) == 3) render();
  }
}

static void finish(void) {
  while (ask(AL_SOURCE_STATE) == AL_PLAYING) render();
  alSourcei(source, AL_BUFFER, 0);
  alSourceRewind(source);
}

int main(int argc, char** argv) {
  const ALCint format[] = {
      ALC_FREQUENCY,  kRate, ALC_FORMAT_CHANNELS_SOFT, ALC_MONO_SOFT, ALC_FORMAT_TYPE_SOFT,
      ALC_FLOAT_SOFT, 0};
  const char* rolloff = getenv("ROLLOFF");
  device = alcLoopbackOpenDeviceSOFT(NULL);
  alcMakeContextCurrent(alcCreateContext(device, format));
  alGenSources(1, &source);
  alSource3f(source, AL_POSITION, 0, 0, -5);
  for (int i = 1; i < argc; ++i) {
    char* rest = NULL;
    const unsigned seed = (unsigned)strtol(argv[i] + 1, &rest, 10);
    if (argv[i][0] != '+') finish();
    alSourcef(source, AL_ROLLOFF_FACTOR,
              seed == 1 && rolloff != NULL ? (float)atof(rolloff) : 0.5F);
    if (argv[i][0] == 'b') {
      alSourcei(source, AL_BUFFER, (ALint)noise(seed, kSilence, kLargest));
      alSourcePlay(source);
    } else {
      const int frames = (int)strtol(rest + 1, &rest, 10);
      stream(seed, frames, (int)strtol(rest + 1, NULL, 10));
    }
  }
  finish();
  alcCloseDevice(device);
  return 0;
}
