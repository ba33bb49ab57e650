#include "files/folders.h"
#include "files/output_file.h"
#include "inputs/hrtf_file.h"
#include "inputs/kemar.h"
#include "math/portable.h"
#include "spatial/hrtf/exact_hrtf.h"
#include "spatial/hrtf/sofa.h"
#include "support/audio.h"

namespace earshot::test {
namespace {

TEST_CASE("the unpacked KEMAR set is what libmysofa reads from the file") {
  const inputs::Input file = inputs::default_sofa();
  const std::string bytes = file.read_bytes(inputs::kMaxSofaBytes);
  std::vector<std::string> warnings;
  const spatial::HrirSet read = spatial::read_sofa({file.shown(), bytes, file.name()}, &warnings);
  const spatial::HrirSet unpacked = inputs::unpacked_kemar(file).value_or(spatial::HrirSet{});
  CHECK(warnings.empty());
  CHECK(unpacked.rate == read.rate);
  REQUIRE(unpacked.directions == read.directions);
  for (std::size_t i = 0; i < read.responses.size(); ++i) {
    for (const int ear : {0, 1}) {
      CHECK(unpacked.responses[i][ear].samples == read.responses[i][ear].samples);
      CHECK(unpacked.responses[i][ear].delay == read.responses[i][ear].delay);
    }
  }
}

TEST_CASE("a file that differs from KEMAR in one byte is not taken for it") {
  std::string bytes = inputs::default_sofa().read_bytes(inputs::kMaxSofaBytes);
  const files::ScratchFolder folder;
  files::write_file(folder / "copy.sofa", bytes);
  CHECK(inputs::unpacked_kemar(inputs::Input(folder / "copy.sofa")).has_value());
  ++bytes[bytes.size() / 2];
  files::write_file(folder / "changed.sofa", bytes);
  CHECK(!inputs::unpacked_kemar(inputs::Input(folder / "changed.sofa")).has_value());
}

TEST_CASE("`exact` designs a response that it has dropped again, to the same bits") {
  const auto set = std::make_shared<spatial::HrirSet>(read_hrir_set(inputs::default_sofa()));
  const spatial::ExactHrtf keeping(set, 48000);
  const spatial::ExactHrtf dropping(set, 48000, /*cache_bytes=*/0);
  const auto responses_along_arc = [](const spatial::ExactHrtf& hrtf) {
    std::vector<spatial::EarSamples> all;
    spatial::ExactHrtf::Shares shares;
    for (int step = 0, hint = 0; step < 300; ++step) {
      hrtf.share_out({portable::direction_of(0.3 * step, 0.1 * step)}, hint, shares);
      for (const auto& share : shares.all()) hrtf.read(*share.responses, all.emplace_back());
    }
    return all;
  };
  const auto expected = responses_along_arc(keeping);
  REQUIRE(keeping.feed_count() > 200);  // several times what the smallest cache holds
  CHECK(responses_along_arc(dropping) == expected);
  CHECK(responses_along_arc(dropping) == expected);
}

}  // namespace
}  // namespace earshot::test
