/* Plays half a second of 1 kHz from the right, as any ALUT program would. */

#include <AL/alut.h>

int main(int argc, char** argv) {
  if (!alutInit(&argc, argv)) return 1;
  ALuint source = 0;
  alGenSources(1, &source);
  alSourcei(source, AL_BUFFER, (ALint)alutCreateBufferWaveform(ALUT_WAVEFORM_SINE, 1000, 0, 0.5F));
  alSource3f(source, AL_POSITION, 2, 0, 0);
  alSourcePlay(source);
  for (ALint state = AL_PLAYING; state == AL_PLAYING; alutSleep(0.05F))
    alGetSourcei(source, AL_SOURCE_STATE, &state);
  return alutExit() ? 0 : 1;
}
