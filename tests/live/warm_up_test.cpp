// `play` designs the slow filters before its stream starts.

#include "allocations/counter.h"
#include "output/live_warm_up.h"
#include "output/playhead.h"
#include "spatial/hrtf/exact_hrtf.h"
#include "support/scenes.h"

namespace earshot::test {
namespace {

struct Growth {
  int responses;
  std::int64_t bytes;
};

/// What is designed while a source flies past with a rising pitch.
Growth growth_while_playing(const std::string& output, bool warms_up) {
  const preflight::PreparedScene prepared = load(splice(R"({
      "output": {"layout": "binaural", "duration": 0.5, $},
      "sources": [{"sound": {"signal": "noise", "duration": 2}, "pitch": {"keys": [[0, 1], [0.5, 3]]},
                   "position": {"keys": [[0, [-4, -1, -1]], [0.5, [4, 2, -1]]]}}]})",
                                                        output));
  const auto* exact =
      dynamic_cast<const spatial::ExactHrtf*>(prepared.scene.output.device.hrtf.get());
  const auto responses = [exact] { return exact != nullptr ? exact->feed_count() : 0; };
  const mixer::Execution execution{.sinc_filters = std::make_shared<dsp::SincBank>()};
  if (warms_up) output::warm_up_for_live(prepared, execution);
  const Growth before{responses(), bytes_in_use()};
  {
    output::Playhead playhead(prepared, execution);
    std::vector<float> block(512);
    while (playhead.clock() + 256 <= prepared.frames) playhead.render(block);
  }
  // The playhead is gone, so only what the HRTF and the filter bank keep is left.
  return {responses() - before.responses, bytes_in_use() - before.bytes};
}

TEST_CASE("after the warm-up, playing designs no response of `exact`") {
  CHECK(growth_while_playing(R"("binaural": "exact", "rate": 22050)", false).responses > 20);
  CHECK(growth_while_playing(R"("binaural": "exact", "rate": 24000)", true).responses == 0);
}

TEST_CASE("after the warm-up, playing designs no filter of `ambisonic` or `sinc_best`") {
  // The decoder has 32 responses of 12 ms, and one filter of `sinc_best` is larger than that.
  constexpr std::int64_t kDecoderBytes = 32 * 500 * sizeof(float);
  const std::string output = R"("binaural": "ambisonic", "resampler": "sinc_best", "rate": )";
  CHECK(growth_while_playing(output + "44100", false).bytes > 20 * kDecoderBytes);
  CHECK(growth_while_playing(output + "48000", true).bytes < kDecoderBytes);
}

}  // namespace
}  // namespace earshot::test
