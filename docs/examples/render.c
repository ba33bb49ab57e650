// Renders a scene that lives in memory with the C API, and prints how loud each second is.
//   cc render.c $(pkg-config --cflags --libs earshot) -lm

#include <earshot/c_api.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { kRate = 48000 };

static const char kScene[] =
    "{\"version\": 2, \"output\": {\"layout\": \"mono\", \"duration\": 3},"
    " \"sources\": [{\"sound\": {\"file\": \"hum\"}, \"looping\": true,"
    "   \"position\": {\"keys\": [[0, [0, 0, -1]], [1, [0, 0, -2]], [2, [0, 0, -4]]],"
    "                  \"interpolation\": \"step\"}}]}";

static void check(EarshotError* error) {
  if (error == NULL) return;
  fprintf(stderr, "%s\n", earshot_error_message(error));
  earshot_error_destroy(error);
  exit(1);
}

int main(void) {
  static float samples[kRate];
  for (int i = 0; i < kRate; ++i) samples[i] = (float)sin(2 * 3.141592653589793 * 100 * i / kRate);

  EarshotOptions* options = NULL;
  check(earshot_options_create(&options));
  check(earshot_options_add_sound(options, "hum", samples, kRate, 1, kRate));

  EarshotScene* scene = NULL;
  check(earshot_scene_load_text(kScene, strlen(kScene), NULL, options, &scene));
  fputs(earshot_findings_text(earshot_scene_findings(scene)), stderr);

  EarshotRenderer* renderer = NULL;
  check(earshot_renderer_create(scene, options, &renderer));
  for (;;) {
    int64_t frames = 0;
    check(earshot_renderer_render(renderer, samples, kRate, &frames));
    if (frames == 0) break;
    double energy = 0;
    for (int64_t i = 0; i < frames; ++i) energy += samples[i] * samples[i];
    printf("%.0f dBFS\n", 10 * log10(energy / (double)frames));
  }

  earshot_renderer_destroy(renderer);
  earshot_scene_destroy(scene);
  earshot_options_destroy(options);
  return 0;
}
