/* Small games for the tests of takes. The first argument names one; see `main`. A game on a
   loopback device writes its samples, which are mono floats by default, to standard output. */
#define AL_ALEXT_PROTOTYPES
#include <AL/alext.h>
#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { kRate = 48000, kBlock = 480 };

static ALCdevice* device;

static void open_loopback(int rate, ALCint channels) {
  const ALCint attributes[] = {
      ALC_FREQUENCY,  rate, ALC_FORMAT_CHANNELS_SOFT, channels, ALC_FORMAT_TYPE_SOFT,
      ALC_FLOAT_SOFT, 0};
  device = alcLoopbackOpenDeviceSOFT(NULL);
  alcMakeContextCurrent(alcCreateContext(device, attributes));
}

static void render(int blocks) {
  float out[2 * kBlock];
  for (; blocks > 0; --blocks) {
    alcRenderSamplesSOFT(device, out, kBlock);
    fwrite(out, sizeof(float), kBlock, stdout);
  }
}

static ALint ask(ALuint source, ALenum name) {
  ALint value = 0;
  alGetSourcei(source, name, &value);
  return value;
}

/* Two blocks of a sine with an amplitude of a quarter, from a frame on. */
static ALuint fill(ALuint buffer, double hertz, int first) {
  short samples[2 * kBlock];
  for (int i = 0; i < 2 * kBlock; ++i)
    samples[i] = (short)lrint(8192 * sin(6.283185307179586 * hertz * (first + i) / kRate));
  if (buffer == 0) alGenBuffers(1, &buffer);
  alBufferData(buffer, AL_FORMAT_MONO16, samples, sizeof samples, kRate);
  return buffer;
}

static ALuint play_tone(double hertz) {
  ALuint source = 0;
  alGenSources(1, &source);
  alSourcei(source, AL_BUFFER, (ALint)fill(0, hertz, 0));
  alSourcei(source, AL_LOOPING, AL_TRUE);
  alSourcePlay(source);
  return source;
}

static double setting(const char* name, double otherwise) {
  return getenv(name) != NULL ? atof(getenv(name)) : otherwise;
}

/* Tones at 5 m, after sources that never play. Its settings are variables of the environment. */
static void tones(void) {
  ALuint unplayed[100];
  open_loopback((int)setting("RATE", kRate),
                setting("STEREO", 0) != 0 ? ALC_STEREO_SOFT : ALC_MONO_SOFT);
  alDopplerFactor(0.25F);
  alGenSources((int)setting("UNPLAYED", 0), unplayed);
  for (int i = 0; i < setting("TONES", 1); ++i) {
    const ALuint source = play_tone(450 + 100 * i);
    alSourcef(source, AL_ROLLOFF_FACTOR, (float)setting("ROLLOFF", 0.5));
    alSource3f(source, AL_POSITION, 0, 0, -5);
  }
  render(10);
  alcCloseDevice(device);
}

static ALsizei give_steps(void* user, void* data, ALsizei bytes) {
  (void)user;
  memset(data, 0x20, (size_t)bytes);
  return bytes;
}

/* A callback buffer that is stopped, and then unqueued as any stream would be. With the delay, the
   stop is still on its way when the callback has been called for the last time. */
static void callback(int delayed) {
  ALuint source = 0;
  ALuint buffer = 0;
  open_loopback(kRate, ALC_MONO_SOFT);
  if (delayed) alEnable(alGetEnumValue("AL_DISTANCE_DELAY_MODEL_AAX"));
  alGenSources(1, &source);
  alGenBuffers(1, &buffer);
  alBufferCallbackSOFT(buffer, AL_FORMAT_MONO16, 22050, give_steps, NULL);
  alSourcei(source, AL_BUFFER, (ALint)buffer);
  alSourcef(source, AL_ROLLOFF_FACTOR, 0);
  for (int metres = 3; metres < 12; ++metres) {
    alSource3f(source, AL_POSITION, 0, 0, -0.37F * (float)(metres + 8));
    alSourcePlay(source);
    render(metres);
    alSourceStop(source);
    render(3);
  }
  if (!delayed) alSourceUnqueueBuffers(source, ask(source, AL_BUFFERS_PROCESSED), &buffer);
  render(1);
  alcCloseDevice(device);
}

/* Brings a queue back to three unplayed buffers. */
static void feed(ALuint source, int* fed) {
  ALuint buffers[3] = {0};
  alSourceUnqueueBuffers(source, ask(source, AL_BUFFERS_PROCESSED), buffers);
  const int count = 3 - ask(source, AL_BUFFERS_QUEUED);
  for (int i = 0; i < count; ++i) {
    buffers[i] = fill(buffers[i], 441, (*fed)++ * 2 * kBlock);
    alSourceQueueBuffers(source, 1, buffers + i);
  }
}

/* Streams a sine of 441 Hz for 2 s from a source that has a tenth of the speed of sound, towards
   the listener. After 1 s, a "pause" lasts 0.1 s; a "hitch" leaves it unfed for that long; and a
   "loop" repeats its queue from there on. */
static void stream(const char* twist) {
  ALuint source = 0;
  int fed = 0;
  open_loopback(kRate, ALC_MONO_SOFT);
  alGenSources(1, &source);
  alSource3f(source, AL_POSITION, 0, 0, -1);
  alSource3f(source, AL_VELOCITY, 0, 0, strcmp(twist, "hitch") == 0 ? 0 : 34.33F);
  for (int block = 0; block < 200; ++block) {
    const int is_twisted = block >= 100 && block < 110;
    if (is_twisted && strcmp(twist, "pause") == 0) alSourcePause(source);
    if (is_twisted && strcmp(twist, "loop") == 0) alSourcei(source, AL_LOOPING, AL_TRUE);
    if (!is_twisted || strcmp(twist, "hitch") != 0) feed(source, &fed);
    if (!is_twisted && ask(source, AL_SOURCE_STATE) != AL_PLAYING) alSourcePlay(source);
    render(1);
  }
  alcCloseDevice(device);
}

/* Streams tiny buffers that all differ, and prints the bytes on the heap once they are saved. */
static void long_stream(int buffers) {
  enum { kFrames = 8 };
  ALuint source = 0;
  ALuint buffer = 0;
  float out[kFrames];
  struct stat saved = {0};
  open_loopback(8000, ALC_MONO_SOFT);
  alGenSources(1, &source);
  for (int fed = 0; fed < buffers; ++fed) {
    const short samples[kFrames] = {(short)(fed % 1000), (short)(fed / 1000)};
    if (ask(source, AL_BUFFERS_PROCESSED) > 0) {
      alSourceUnqueueBuffers(source, 1, &buffer);
    } else {
      alGenBuffers(1, &buffer);
    }
    alBufferData(buffer, AL_FORMAT_MONO16, samples, sizeof samples, 8000);
    alSourceQueueBuffers(source, 1, &buffer);
    if (fed == 3) alSourcePlay(source);
    if (fed >= 3) alcRenderSamplesSOFT(device, out, kFrames);
    /* The log holds what the saver has not taken yet, so the game must not run far ahead. */
    while ((fed + 1) % 1000 == 0 && saved.st_size < (off_t)sizeof samples * fed) {
      usleep(1000);
      stat("take.sounds/stream-1.wav", &saved);
    }
  }
  const struct mallinfo2 heap = mallinfo2();
  printf("%zu\n", heap.uordblks + heap.hblkhd);
  alcCloseDevice(device);
}

/* Makes changes far faster than they can be saved, and prints by how much the heap grew at most. */
static void flood(void) {
  enum { kRounds = 2000, kChanges = 200 };
  const short samples[1] = {1000};
  ALuint source = 0;
  ALuint buffer = 0;
  float out[1];
  size_t first = 0;
  size_t most = 0;
  open_loopback(8000, ALC_MONO_SOFT);
  alGenSources(1, &source);
  alGenBuffers(1, &buffer);
  alBufferData(buffer, AL_FORMAT_MONO16, samples, sizeof samples, 8000);
  alSourcei(source, AL_BUFFER, (ALint)buffer);
  for (int round = 0; round < kRounds; ++round) {
    for (int change = 0; change < kChanges; ++change) alSourceRewind(source);
    alcRenderSamplesSOFT(device, out, 1);
    const struct mallinfo2 heap = mallinfo2();
    if (heap.uordblks + heap.hblkhd > most) most = heap.uordblks + heap.hblkhd;
    if (round == 0) first = most;
  }
  printf("%zu\n", most - first);
  alcCloseDevice(device);
}

/* Waits until the device has played some more blocks. */
static void play_on(void) {
  ALCint64SOFT start = 0;
  alcGetInteger64vSOFT(device, ALC_DEVICE_CLOCK_SOFT, 1, &start);
  for (ALCint64SOFT now = start; now < start + 50000000; usleep(1000))
    alcGetInteger64vSOFT(device, ALC_DEVICE_CLOCK_SOFT, 1, &now);
}

static void say_goodbye(void) {
  play_tone(900);
  play_on();
}

/* On a playback device. It ends with the device "open", and plays a last tone in an exit handler;
   or it destroys its context a while before it closes the device. */
static void playback(const char* end) {
  if (strcmp(end, "open") == 0) atexit(say_goodbye);
  device = alcOpenDevice(NULL);
  ALCcontext* context = alcCreateContext(device, NULL);
  alcMakeContextCurrent(context);
  play_tone(450);
  play_on();
  if (strcmp(end, "open") == 0) return;
  alcDestroyContext(context);
  play_on();
  alcCloseDevice(device);
}

/* One child closes the device that it inherits. Another opens its own, and leaves it open. */
static int forks(void) {
  int failures = 0;
  open_loopback(kRate, ALC_MONO_SOFT);
  play_tone(450);
  render(10);
  fflush(stdout);
  while (access("take.json", F_OK) != 0) usleep(1000);
  for (int child = 0; child < 2; ++child) {
    int status = 0;
    if (fork() == 0) {
      alarm(60); /* ends a child that hangs */
      if (child == 0) {
        alcCloseDevice(device);
      } else {
        open_loopback(kRate, ALC_MONO_SOFT);
        play_tone(900);
        render(10);
      }
      exit(0);
    }
    wait(&status);
    failures += status != 0;
  }
  render(10);
  alcCloseDevice(device);
  return failures;
}

/* Runs a command, and prints the most bytes that it had in memory. */
static int peak_memory(char** command) {
  struct rusage usage;
  int status = 0;
  /* Huge pages would round the figure by megabytes, on those machines that have them. */
  prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
  if (fork() == 0) _exit(execv(command[0], command));
  wait3(&status, 0, &usage);
  printf("%ld\n", usage.ru_maxrss * 1024);
  return status != 0;
}

int main(int argc, char** argv) {
  const char* game = argv[1];
  const char* word = argc > 2 ? argv[2] : "";
  alarm(120); /* ends a game that waits in vain */
  if (strcmp(game, "tones") == 0) tones();
  if (strcmp(game, "callback") == 0) callback(strcmp(word, "delayed") == 0);
  if (strcmp(game, "stream") == 0) stream(word);
  if (strcmp(game, "long_stream") == 0) long_stream(atoi(word));
  if (strcmp(game, "flood") == 0) flood();
  if (strcmp(game, "playback") == 0) playback(word);
  if (strcmp(game, "forks") == 0) return forks();
  if (strcmp(game, "peak_memory") == 0) return peak_memory(argv + 2);
  return 0;
}
