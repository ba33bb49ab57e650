/* A game for saving: a tone that circles, and a stream that is refilled.
   Usage: orbiting_game loopback|playback FRAMES [close|exit|kill|reset|twice|late], with a frame
   1/60 s.
 */
#define AL_ALEXT_PROTOTYPES
#include <AL/alext.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { kRate = 48000, kBlock = 800 };

static void fill(ALuint buffer, double hertz) {
  short samples[4 * kBlock];
  for (int i = 0; i < 4 * kBlock; ++i)
    samples[i] = (short)(8000 * sin(6.283185307 * hertz * i / kRate));
  alBufferData(buffer, AL_FORMAT_MONO16, samples, sizeof samples, kRate);
}

static void render(ALCdevice* device) {
  float out[kBlock];
  alcRenderSamplesSOFT(device, out, kBlock);
  fwrite(out, sizeof out, 1, stdout);
}

/* Waits until the calls of take.json end with the mark of a frame, and is killed. */
static void die_once_saved(int frame) {
  char mark[40];
  char tail[40] = "";
  const int length = snprintf(mark, sizeof mark, "{\"at\":{\"frame\":%d}}\n", frame);
  fflush(stdout);
  alarm(60); /* ends it with another status if the saver never writes that */
  for (; strcmp(tail, mark) != 0; usleep(10000)) {
    FILE* calls = fopen("take.calls.jsonl", "r");
    if (calls == NULL) continue;
    fseek(calls, -length, SEEK_END);
    tail[fread(tail, 1, (size_t)length, calls)] = 0;
    fclose(calls);
  }
  raise(SIGKILL);
}

static void play(int loopback, int frames, const char* end) {
  ALCint attributes[] = {
      ALC_FREQUENCY,  kRate, ALC_FORMAT_CHANNELS_SOFT, ALC_MONO_SOFT, ALC_FORMAT_TYPE_SOFT,
      ALC_FLOAT_SOFT, 0};
  ALCdevice* device = loopback ? alcLoopbackOpenDeviceSOFT(NULL) : alcOpenDevice(NULL);
  ALuint sources[2];
  ALuint buffers[5];
  alcDestroyContext(alcCreateContext(device, attributes)); /* only to look, as some programs do */
  if (loopback && strcmp(end, "late") == 0) render(device);
  alcMakeContextCurrent(alcCreateContext(device, attributes));
  alGenSources(2, sources);
  alGenBuffers(5, buffers);
  for (int i = 0; i < 5; ++i) fill(buffers[i], i < 2 ? 990 : 300 * i);
  alDistanceModel(AL_INVERSE_DISTANCE);
  alSourcei(sources[0], AL_BUFFER, (ALint)buffers[0]);
  alSourcei(sources[0], AL_LOOPING, AL_TRUE);
  alSourcef(sources[0], AL_MAX_DISTANCE, 9);
  alSourcef(sources[1], AL_GAIN, 0.25F);
  alSourceQueueBuffers(sources[1], 4, buffers + 1);
  alSourcePlayv(2, sources);
  for (int frame = 0; frame < frames; ++frame) {
    ALint processed = 0;
    alSource3f(sources[0], AL_POSITION, (float)(2 + sin(frame / 60.0)), 0,
               (float)(3 * cos(frame / 60.0)));
    for (alGetSourcei(sources[1], AL_BUFFERS_PROCESSED, &processed); processed > 0; --processed) {
      ALuint buffer = 0;
      alSourceUnqueueBuffers(sources[1], 1, &buffer);
      fill(buffer, 15 * (20 + frame));
      alSourceQueueBuffers(sources[1], 1, &buffer);
    }
    attributes[1] = kRate / 2;
    if (strcmp(end, "reset") == 0 && frame == frames / 2) alcResetDeviceSOFT(device, attributes);
    if (loopback) {
      render(device);
    } else {
      usleep(1000000 / 60);
    }
  }
  if (strcmp(end, "kill") == 0) die_once_saved(frames * kBlock);
  if (strcmp(end, "exit") != 0) alcCloseDevice(device);
}

int main(int argc, char** argv) {
  const char* end = argc > 3 ? argv[3] : "close";
  for (int i = strcmp(end, "twice") == 0 ? 2 : 1; i > 0; --i)
    play(strcmp(argv[1], "loopback") == 0, atoi(argv[2]), end);
  return 7;
}
