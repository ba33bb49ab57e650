// Convolved still sources in live play. tests/measured/still_sources_test.py compares them with
// their paths.

#include <doctest/doctest.h>

#include "output/audition.h"
#include "support/scenes.h"
#include "support/stems.h"

namespace earshot::test {
namespace {

/// A looping fan on a bus, and a talker who starts later. The talker rests for so long that a
/// render frees the response, which live play keeps.
std::string still_room(std::string_view tail, std::string_view method = "convolved") {
  return splice(R"({"output": {"rate": 8000, "duration": 5, "still_sources": "$"},
      "room": {"min": [0, 0, 0], "max": [6, 3, 4], "absorption": 0.5, "tail": $},
      "listener": {"position": [4, 1.5, 2]}, "buses": {"fans": {"gain": 0.3}}, "sources": [
      {"name": "fan", "sound": {"signal": "noise"}, "looping": true, "position": [1, 2, 1], "bus": "fans"},
      {"name": "talker", "sound": {"signal": "noise", "seed": 1}, "start": [0.3, 3.5], "position": [2, 1, 3]}]})",
                method, tail);
}

TEST_CASE("convolved sources play live with the render's bits, from any frame") {
  for (const char* tail : {"false", R"("traced")"}) {
    const Signal expected = mix_of(load(still_room(tail)));
    REQUIRE(bool{expected != mix_of(load(still_room(tail, "paths")))});
    for (const Frame from : {0, 2401, 9000, 30000}) {
      output::Audition audition(
          std::make_shared<const preflight::PreparedScene>(load(still_room(tail))), {},
          /*is_adjustable=*/true, {});
      // A convolved source needs no lead-in, as it can go back for the sound that still rings.
      audition.skip_to(from, /*longest_lead_in=*/0);
      Signal played(2 * 1000);
      audition.render(played);
      CHECK(std::equal(played.begin(), played.end(), expected.begin() + 2 * from));
    }
  }
}

TEST_CASE("a mute silences a convolved source at once, with its reverberation") {
  output::Audition audition(
      std::make_shared<const preflight::PreparedScene>(load(still_room(R"("traced")"))), {},
      /*is_adjustable=*/true, {});
  Signal played(2 * 4000);
  audition.render(played);
  CHECK(rms(played, 7000, 8000) > 0.01);
  audition.select({.mute = {{"*"}, {}}}, /*fade_frames=*/80);
  audition.render(played);
  CHECK(rms(played, 2 * 200, 8000) == 0);
}

}  // namespace
}  // namespace earshot::test
