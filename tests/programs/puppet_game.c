/* A game that does what each line of its input says, and answers with one line. */
#define AL_ALEXT_PROTOTYPES
#include <AL/al.h>
#include <AL/alc.h>
#include <AL/alext.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static ALCdevice* device;
static ALCdevice* microphone;
static ALuint source;

static ALCint device_integer(ALCdevice* of, ALCenum which) {
  ALCint value = -1;
  alcGetIntegerv(of, which, 1, &value);
  return value;
}

/* Plays a file of bare stereo floats at 48 kHz. */
static int play(const char* path, ALint looping) {
  static float samples[2 * 48000];
  FILE* file = fopen(path, "rb");
  const size_t bytes = fread(samples, 1, sizeof samples, file);
  fclose(file);
  ALuint buffer = 0;
  alGenBuffers(1, &buffer);
  alBufferData(buffer, AL_FORMAT_STEREO_FLOAT32, samples, (ALsizei)bytes, 48000);
  alGenSources(1, &source);
  alSourcei(source, AL_BUFFER, (ALint)buffer);
  alSourcei(source, AL_LOOPING, looping);
  alSourcePlay(source);
  return alGetError() == AL_NO_ERROR;
}

static long long query(const char* what) {
  ALint state = 0;
  ALint64SOFT pair[2] = {0, 0};
  if (!strcmp(what, "connected")) return device_integer(device, ALC_CONNECTED);
  if (!strcmp(what, "mode")) return device_integer(device, ALC_OUTPUT_MODE_SOFT);
  if (!strcmp(what, "captured")) return device_integer(microphone, ALC_CAPTURE_SAMPLES);
  if (!strcmp(what, "playing")) {
    alGetSourcei(source, AL_SOURCE_STATE, &state);
    return state == AL_PLAYING;
  }
  if (!strcmp(what, "source-latency")) {
    alGetSourcei64vSOFT(source, AL_SAMPLE_OFFSET_LATENCY_SOFT, pair);
    return pair[1];
  }
  const ALCenum which = !strcmp(what, "clock") ? ALC_DEVICE_CLOCK_SOFT : ALC_DEVICE_LATENCY_SOFT;
  alcGetInteger64vSOFT(device, which, 1, pair);
  return pair[0];
}

static int open_device(const char* name) {
  device = alcOpenDevice(name);
  return device != NULL && alcMakeContextCurrent(alcCreateContext(device, NULL));
}

static long long obey(const char* verb, const char* word) {
  if (!strcmp(verb, "get")) return query(word);
  if (!strcmp(verb, "open")) return open_device(word);
  if (!strcmp(verb, "open-listed"))
    return open_device(alcGetString(NULL, ALC_DEFAULT_ALL_DEVICES_SPECIFIER));
  if (!strcmp(verb, "probe")) return alcCloseDevice(alcOpenDevice(NULL));
  if (!strcmp(verb, "reset"))
    return alcResetDeviceSOFT(device, (ALCint[]){ALC_FREQUENCY, atoi(word), 0});
  if (!strcmp(verb, "reopen")) return alcReopenDeviceSOFT(device, word, NULL);
  if (!strcmp(verb, "close")) return alcMakeContextCurrent(NULL) && alcCloseDevice(device);
  if (!strcmp(verb, "play")) return play(word, AL_FALSE);
  if (!strcmp(verb, "loop")) return play(word, AL_TRUE);
  if (!strcmp(verb, "cd")) return chdir(word) == 0;
  if (!strcmp(verb, "open-microphone")) {
    microphone = alcCaptureOpenDevice(word, 48000, AL_FORMAT_MONO16, 48000 * 120);
    return microphone != NULL;
  }
  if (!strcmp(verb, "pause")) return alcDevicePauseSOFT(device), 1;
  if (!strcmp(verb, "resume")) return alcDeviceResumeSOFT(device), 1;
  if (!strcmp(verb, "start-microphone")) return alcCaptureStart(microphone), 1;
  if (!strcmp(verb, "stop-microphone")) return alcCaptureStop(microphone), 1;
  return 0;
}

int main(void) {
  for (char line[256]; fgets(line, sizeof line, stdin) != NULL; fflush(stdout)) {
    const char* verb = strtok(line, " \n");
    printf("%lld\n", obey(verb, strtok(NULL, "\n")));
  }
  alcCloseDevice(device);
  return 0;
}
