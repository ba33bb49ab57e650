// Plays one sound through miniaudio's engine, with no device.
//
//   play_miniaudio SOUND PATH RATE [SETTING VALUE]... >FRAMES
//
// SOUND holds mono floats, which loop. PATH holds the floats x, y, z for each block of 256 frames.
// FRAMES gets stereo floats. A setting that is not given keeps miniaudio's default.

#define MA_NO_DEVICE_IO
#define MA_NO_RESOURCE_MANAGER
#define MA_NO_DECODING
#define MA_NO_ENCODING
#define MINIAUDIO_IMPLEMENTATION
#include <miniaudio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { kBlock = 256, kMostFrames = 1 << 24 };

static void need(int holds, const char* what) {
  if (holds) return;
  fprintf(stderr, "play_miniaudio: %s\n", what);
  exit(1);
}

static void set(ma_sound* sound, const char* name, const char* value) {
  static const struct {
    const char* name;
    void (*set)(ma_sound*, float);
  } kNumbers[] = {{"minDistance", ma_sound_set_min_distance},
                  {"maxDistance", ma_sound_set_max_distance},
                  {"rolloff", ma_sound_set_rolloff},
                  {"minGain", ma_sound_set_min_gain},
                  {"maxGain", ma_sound_set_max_gain}};
  static const struct {
    const char* name;
    ma_attenuation_model model;
  } kModels[] = {{"ma_attenuation_model_none", ma_attenuation_model_none},
                 {"ma_attenuation_model_inverse", ma_attenuation_model_inverse},
                 {"ma_attenuation_model_linear", ma_attenuation_model_linear},
                 {"ma_attenuation_model_exponential", ma_attenuation_model_exponential}};
  int found = 0;
  for (size_t i = 0; i < sizeof kNumbers / sizeof *kNumbers; ++i) {
    if (strcmp(name, kNumbers[i].name) != 0) continue;
    kNumbers[i].set(sound, strtof(value, NULL));
    found = 1;
  }
  for (size_t i = 0; i < sizeof kModels / sizeof *kModels; ++i) {
    if (strcmp(value, kModels[i].name) != 0) continue;
    ma_sound_set_attenuation_model(sound, kModels[i].model);
    found = 1;
  }
  need(found, "unknown setting");
}

int main(int argc, char** argv) {
  need(argc >= 4 && argc % 2 == 0, "wrong arguments");
  FILE* sound_file = fopen(argv[1], "rb");
  FILE* path = fopen(argv[2], "rb");
  need(sound_file && path, "cannot open the inputs");
  static float samples[kMostFrames];
  const size_t frames = fread(samples, sizeof(float), kMostFrames, sound_file);

  ma_engine_config config = ma_engine_config_init();
  config.noDevice = MA_TRUE;
  config.channels = 2;
  config.sampleRate = (ma_uint32)strtol(argv[3], NULL, 10);
  ma_engine engine;
  ma_audio_buffer_ref buffer;
  ma_sound sound;
  need(ma_engine_init(&config, &engine) == MA_SUCCESS, "no engine");
  need(ma_audio_buffer_ref_init(ma_format_f32, 1, samples, frames, &buffer) == MA_SUCCESS,
       "no buffer");
  buffer.sampleRate = config.sampleRate;
  need(ma_sound_init_from_data_source(&engine, &buffer, 0, NULL, &sound) == MA_SUCCESS, "no sound");
  ma_sound_set_looping(&sound, MA_TRUE);
  ma_sound_set_directional_attenuation_factor(&sound, 0);  // its panning changes the total power
  // For a position in the world, miniaudio normalises the listener's axes with an approximate
  // square root. That shortens distances by 0.012%, which is many dB where a curve reaches silence.
  ma_sound_set_positioning(&sound, ma_positioning_relative);
  for (int i = 4; i < argc; i += 2) set(&sound, argv[i], argv[i + 1]);
  ma_sound_start(&sound);

  float position[3];
  while (fread(position, sizeof position, 1, path) == 1) {
    float block[2 * kBlock];
    ma_sound_set_position(&sound, position[0], position[1], position[2]);
    need(ma_engine_read_pcm_frames(&engine, block, kBlock, NULL) == MA_SUCCESS, "cannot mix");
    fwrite(block, sizeof block, 1, stdout);
  }
  return 0;
}
