// libFuzzer target: any text is a scene that plays, or gets a diagnostic.

#include <cstdlib>

#include "output/scene_renderer.h"
#include "scene/read/read_scene.h"
#include "text/encoding.h"

using namespace earshot;

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) try {
  const std::string text = text::decode({data, size});
  // Keys that open files are left to the tests, and an HRTF takes too long to set up.
  for (const char* word : {"file", "csv", "fallback", "binaural", "\\u"}) {
    if (text::lowercase(text).find(word) != std::string::npos) return 0;
  }
  inputs::SoundLibrary library;
  scene::Diagnostics diagnostics("s.json");
  const auto scene = scene::parse_scene(text, "s.json", {}, library, diagnostics);
  if (!scene && diagnostics.text().empty()) std::abort();
  if (!scene) return 0;
  output::render_blocks(
      {*scene, 700}, {}, [](std::span<const float> /*block*/) {},
      [](const player::TraceRow& /*row*/) {});
  return 0;
} catch (const InputError&) {
  return 0;
}
