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
  // No sound ends, as OpenAL Soft 1.24 fades out from a sound's last sample.
  for (const double rolloff : {0.0, 0.5, 1.0, 2.0}) {
    for (const double distance : {1.5, 4.0, 16.0}) {
      write(splice("$-$.json", rolloff, distance),
            splice(R"({"output": {"rate": 16000, "layout": "mono", "duration": 0.02}, "sources": [
          {"sound": {"signal": "constant"}, "reference_distance": 2, "max_distance": 10,
           "gain": 0.25, "rolloff_factor": $, "position": [0, 0, $]}]})",
                   rolloff, distance));
    }
  }
  must("earshot verify --update .");
  CHECK_CONTAINS(must(splice("earshot verify . --tolerance-db -100 $", kPeer)), "12 passed");
}

}  // namespace
}  // namespace earshot::test
