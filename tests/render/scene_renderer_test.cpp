// The pull-style renderer: block sizes, sharing a scene, cancelling, and live input.

#include "output/scene_renderer.h"

#include <algorithm>

#include "files/folders.h"
#include "output/playhead.h"
#include "output/render_files.h"
#include "support/scenes.h"

namespace earshot::test {
namespace {

constexpr const char* kMovingTones = R"({"output": {"duration": 0.105}, "sources": [
    {"sound": {"signal": "sine"}, "position": {"keys": [[0, [-3, 0, -1]], [1, [3, 0, -1]]]}},
    {"sound": {"signal": "noise"}, "start": 0.031, "position": [0, 0, -2]}]})";

TEST_CASE("a renderer gives the same samples and trace in blocks of any size, and ends on time") {
  const Rendering whole = render(kMovingTones);
  const auto prepared = std::make_shared<const preflight::PreparedScene>(load(kMovingTones));
  for (const int frames : {1, 63, 480, 100'000}) {
    CAPTURE(frames);
    output::SceneRenderer renderer(prepared, {});
    CHECK(&renderer.prepared() == prepared.get());
    Signal block(2 * frames + 1);  // the odd sample is no whole frame, so it is left alone
    Signal all;
    std::vector<player::TraceRow> rows;
    while (const Frame count =
               renderer.render(block, [&](const player::TraceRow& row) { rows.push_back(row); })) {
      all.insert(all.end(), block.begin(), block.begin() + 2 * count);
      CHECK(rows.back().frame < renderer.clock());
    }
    CHECK(renderer.clock() == 5040);
    CHECK((all == whole.interleaved));
    // Instants 0 to 10 of the first source, and 4 to 10 of the second.
    CHECK(rows.size() == 11 + 7);
    CHECK(std::ranges::equal(rows, whole.trace, [](const auto& a, const auto& b) {
      return a.frame == b.frame && a.source == b.source && a.values == b.values;
    }));
  }
}

TEST_CASE("a trace that is asked for late has only the instants from then on") {
  const preflight::PreparedScene prepared = load(kMovingTones);
  output::SceneRenderer renderer(prepared, {});
  Signal block(2 * 700);
  renderer.render(block);
  std::vector<Frame> frames;
  renderer.render(block, [&](const player::TraceRow& row) { frames.push_back(row.frame); });
  CHECK(frames == std::vector<Frame>{960});
}

TEST_CASE("a cancelled renderer stops inside one call, with any number of threads") {
  const preflight::PreparedScene prepared =
      load(R"({"output": {"duration": 10}, "sources": [{"sound": {"signal": "sine"}}]})");
  for (const int threads : {1, 3}) {
    Cancellation cancellation;
    output::SceneRenderer renderer(prepared, {{.threads = threads, .cancellation = &cancellation}});
    Signal all(2 * prepared.frames);
    const auto cancel = [&](const player::TraceRow& /*row*/) { cancellation.request(); };
    CHECK_THROWS_AS(renderer.render(all, cancel), Cancelled);
    CHECK(rms(all, 0, 2000) > 0.1);
    CHECK(rms(all, 2 * kRate, std::ssize(all)) == 0);
  }
}

TEST_CASE("a render to files that is cancelled in any pass, or at its very end, leaves none") {
  const preflight::PreparedScene prepared = load(kMovingTones);
  for (const double cancelled_at : {0.1, 0.5, 0.8, 1.0}) {
    CAPTURE(cancelled_at);
    const files::ScratchFolder folder;
    Cancellation cancellation;
    const auto progress = [&](double share) {
      if (share >= cancelled_at) cancellation.request();
    };
    CHECK_THROWS_AS(
        output::render_files(prepared, {folder / "a.wav", folder / "a.csv", folder / "stems"},
                             {.execution = {.cancellation = &cancellation}, .block = 480}, progress,
                             {.peak_db = -1}),
        Cancelled);
    CHECK(std::filesystem::is_empty((folder / "a.wav").parent_path()));
  }
}

TEST_CASE("preparing a scene can be cancelled in its silent run, and in following its paths") {
  Cancellation cancellation;
  cancellation.request();
  for (
      const char* text : {
          R"({"sources": [{"sound": {"signal": "impulse"}}]})",
          R"({"output": {"duration": 1}, "room": {"min": [0, 0, 0], "max": [6, 3, 4], "absorption": 0.3},
               "listener": {"position": [1, 1, 1]},
               "sources": [{"sound": {"signal": "impulse"}, "position": [4, 1, 1]}]})",
      }) {
    CAPTURE(text);
    scene::Diagnostics diagnostics("s.json");
    CHECK_THROWS_AS(preflight::prepare(load(text).scene, diagnostics, cancellation), Cancelled);
  }
}

TEST_CASE("live input neither loops nor seeks, even by an event that it shares with a sound") {
  const auto played = [](const std::string& events) {
    preflight::PreparedScene prepared =
        load(splice(R"({"output": {"layout": "mono", "duration": 0.3},
        "sources": [{"name": "mic", "sound": {"signal": "sine"}},
                    {"name": "mute", "sound": {"signal": "sine", "duration": 1}, "gain": 0}],
        "events": [$]})",
                    events));
    prepared.scene.sources[0].captures = true;
    output::Playhead playhead(std::move(prepared), {});
    Signal all;
    for (int i = 0; i < 30; ++i) {
      Signal block(480, static_cast<float>(i + 1) / 32);
      playhead.feed(block, 1);
      playhead.render(block);
      all.insert(all.end(), block.begin(), block.end());
    }
    return all;
  };
  const Signal plain = played("");
  // The first block comes before the source starts. The other 29 follow 10 blocks of silence.
  CHECK(plain.back() == doctest::Approx(21.0 / 32));
  CHECK((
      plain ==
      played(
          R"({"at": 0.15, "source": ["mic", "mute"], "set": {"offset": 0.01, "looping": true}})")));
}

}  // namespace
}  // namespace earshot::test
