/* A small OpenAL game for Windows. It plays noise from a source that flies past.
 *
 *   game MODE [ARGUMENT...]
 *
 * MODE says how it ends: `close` closes its device, `exit` leaves the device open, and `crash`
 * dies. With `loopback`, it writes its samples to heard.f32, with denormals flushed and rounding
 * upwards. Built with LIBRARY defined, it loads that DLL as it runs. Built with ENGINE, it is a DLL
 * that closes its device only as the process exits. */

#include <AL/al.h>
#include <AL/alc.h>
#include <AL/alext.h>
#include <stdio.h>
#include <string.h>
#include <windows.h>
#include <xmmintrin.h>

#ifdef LIBRARY
#define CALL(name) ((__typeof__(name)*)(void*)GetProcAddress(LoadLibraryA(LIBRARY), #name))
#else
#define CALL(name) name
#endif
#define EXTENSION(type, name) ((type)CALL(alcGetProcAddress)(NULL, #name))

enum { kRate = 48000, kSteps = 50, kStepFrames = 480 };

static ALCdevice* device;
static ALCcontext* context;

static ALuint start_noise(void) {
  static short samples[kRate / 4];
  unsigned state = 1;
  ALuint buffer, source;
  for (int i = 0; i < kRate / 4; ++i) samples[i] = (short)((state = state * 69069 + 1) >> 16) / 4;
  CALL(alGenBuffers)(1, &buffer);
  CALL(alBufferData)(buffer, AL_FORMAT_MONO16, samples, sizeof samples, 44100);
  CALL(alGenSources)(1, &source);
  CALL(alSourcei)(source, AL_BUFFER, (ALint)buffer);
  CALL(alSourcePlay)(source);
  return source;
}

static void close_device(void) {
  CALL(alcMakeContextCurrent)(NULL);
  CALL(alcDestroyContext)(context);
  printf("closed %d\n", CALL(alcCloseDevice)(device));
  fflush(stdout);
}

__declspec(dllexport) int play(const char* mode) {
  const ALCint format[] = {
      ALC_FREQUENCY,  kRate, ALC_FORMAT_CHANNELS_SOFT, ALC_STEREO_SOFT, ALC_FORMAT_TYPE_SOFT,
      ALC_FLOAT_SOFT, 0};
  FILE* heard = strcmp(mode, "loopback") == 0 ? fopen("heard.f32", "wb") : NULL;
  device = heard ? EXTENSION(LPALCLOOPBACKOPENDEVICESOFT, alcLoopbackOpenDeviceSOFT)(NULL)
                 : CALL(alcOpenDevice)(NULL);
  if (device == NULL) return 9;
  context = CALL(alcCreateContext)(device, heard ? format : NULL);
  CALL(alcMakeContextCurrent)(context);
  const ALuint source = start_noise();
  if (heard) _mm_setcsr(_MM_MASK_MASK | _MM_ROUND_UP | 0x8040);
  const unsigned own_arithmetic = _mm_getcsr() & ~_MM_EXCEPT_MASK;
  for (int step = 0; step < kSteps; ++step) {
    static float block[2 * kStepFrames];
    CALL(alSource3f)(source, AL_POSITION, (float)step / 4 - 2, 0, -1);
    if (heard) {
      EXTENSION(LPALCRENDERSAMPLESSOFT, alcRenderSamplesSOFT)(device, block, kStepFrames);
      fwrite(block, sizeof block, 1, heard);
    } else {
      Sleep(20);
    }
  }
  if ((_mm_getcsr() & ~_MM_EXCEPT_MASK) != own_arithmetic) return 8;
  if (strcmp(mode, "crash") == 0) TerminateProcess(GetCurrentProcess(), 7);
  if (strcmp(mode, "close") == 0) close_device();
  return 0;
}

#ifdef ENGINE
BOOL WINAPI DllMain(HINSTANCE module, DWORD reason, void* reserved) {
  (void)module, (void)reserved;
  if (reason == DLL_PROCESS_DETACH) close_device();
  return TRUE;
}
#else
int main(int count, char** words) { return count > 1 ? play(words[1]) : 2; }
#endif
