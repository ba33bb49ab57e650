#include "support/sandbox.h"

namespace earshot::test {
namespace {

constexpr const char* kPeer = " --openal libopenal.so.1";

TEST_CASE_FIXTURE(Sandbox,
                  "OpenAL Soft plays a scene with the specification's gains, pitch and timing") {
  write("s.json", R"({"output": {"layout": "mono", "duration": 1.5},
      "defaults": {"sound": {"signal": "sine", "frequency": 1000}, "looping": true}, "sources": [
      {"name": "a", "stop": 1, "position": {"keys": [[0, [0, 0, -2]], [1, [0, 0, -36.33]]]}},
      {"start": {"frame": 50001}, "position": [0, 0, -6], "distance_model": "linear", "max_distance": 11}]})");
  CHECK(run(splice("earshot render s.json -q $", kPeer)).err.empty());
  const Signal out = decode("s.wav").interleaved;
  const double pan =
      rms(out, 60000, 69600) * std::sqrt(2) / 0.5;  // the library's own factor for mono
  CHECK(frequency_of(out, 1000, 47000) == doctest::Approx(1000 / 1.1).epsilon(0.001));
  CHECK(rms(out, 23472, 24528) * std::sqrt(2) / pan == doctest::Approx(1 / 19.165).epsilon(0.001));
  CHECK(max_error(out, 48200, 50001, 0) == 0);
  CHECK(std::abs(out[50013]) > 0);
}

TEST_CASE_FIXTURE(Sandbox, "what the library lacks is named") {
  const Outcome outcome = run(splice(
      "cp -r \"$\"/golden/delayed .; earshot verify delayed/inverse.json $", "$SOURCE", kPeer));
  CHECK(outcome.status == 1);
  CHECK_CONTAINS(outcome.err,
                 "libopenal.so.1 lacks AL_AAX_distance_delay_model, so there is no distance delay");
  CHECK_CONTAINS(outcome.err, "`expect` entries on its columns are not checked");
  CHECK_CONTAINS(outcome.out, "the engine differs");
  CHECK_CONTAINS(run("earshot render delayed/none.json --openal libm.so.6").err,
                 "is not an OpenAL library");
  CHECK_CONTAINS(run("earshot render delayed/none.json --openal none.so").err,
                 "cannot load none.so");
  CHECK(run(splice("earshot verify delayed --update $", kPeer)).status == 2);
}

TEST_CASE_FIXTURE(
    Sandbox, "OpenAL Soft meets a golden within a tolerance where it follows the specification") {
  must(splice("earshot verify \"$\"/golden/models/inverse_clamped.json --tolerance-db -100 $",
              "$SOURCE", kPeer));
}

}  // namespace
}  // namespace earshot::test
