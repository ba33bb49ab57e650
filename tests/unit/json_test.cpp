// nlohmann::json is the peer: our parser must accept what it accepts, and read the same values.

#include "scene/json/json.h"

#include <doctest/doctest.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "math/random.h"
#include "scene/diagnostics.h"

namespace earshot::test {
namespace {

using scene::Json;

bool is_same_json(const Json& ours, const nlohmann::json& peers) {
  if (const auto* number = std::get_if<double>(&ours.value)) {
    return peers.is_number() && *number == peers.get<double>() &&
           std::signbit(*number) == std::signbit(peers.get<double>());
  }
  if (const auto* flag = std::get_if<bool>(&ours.value)) return peers == *flag;
  if (const auto* words = std::get_if<std::string>(&ours.value)) return peers == *words;
  if (const auto* items = std::get_if<Json::Array>(&ours.value))
    return peers.is_array() &&
           std::equal(items->begin(), items->end(), peers.begin(), peers.end(), is_same_json);
  const auto* members = std::get_if<Json::Object>(&ours.value);
  if (members == nullptr) return peers.is_null();
  return peers.is_object() && peers.size() == members->size() &&
         std::ranges::all_of(*members, [&](const Json::Member& member) {
           return peers.contains(member.key) && is_same_json(member.value, peers[member.key]);
         });
}

TEST_CASE("damaged JSON is accepted and read just as by nlohmann::json") {
  const std::string whole =
      R"({"text": ["plain", "", "caf\u00e9 \ud83d\ude00 é \"\\\n"], "flags": [true, false, null],
          "numbers": [0, -0, -0.0, 10.25, 1E+2, 5e-999, 9007199254740993, 123456789012345678901],
          "empty": [{}, []]})";
  const std::vector<std::string> pieces{
      "",  ",", ":", "\"", "\\", "{",  "}",    "[",    "]",    "0",    "-",     ".",
      "e", "+", "t", " ",  "\r", "\n", {'\0'}, "\x1F", "\x7F", "\xC3", "1e999", "\xEF\xBB\xBF"};
  Random random(1);
  int accepted = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    std::string text = whole;
    const int at = trial < 100 ? 0 : random.below(static_cast<int>(text.size()) + 1);
    const int removed = random.below(3);
    text.replace(at, removed, pieces[random.below(static_cast<int>(pieces.size()))]);
    CAPTURE(text);
    std::string standard = text;
    scene::blank_extensions(standard);
    const auto peers = nlohmann::json::parse(standard, nullptr, /*allow_exceptions=*/false);
    if (peers.is_discarded()) {
      CHECK_THROWS_AS(scene::parse_json(text), scene::Fault);
    } else {
      CHECK(is_same_json(scene::parse_json(text), peers));
      ++accepted;
    }
  }
  CHECK(accepted > 300);
}

TEST_CASE("a member of JSON is placed at its key, and an item at its first letter") {
  const Json root = scene::parse_json("\n {\"a\":\n  [1, /* two */ \"b\",\n{}],  \"c\": 2}");
  const auto place_of = [](const Json& json) { return std::pair(json.line, json.column); };
  const auto& items = std::get<Json::Array>(root.find("a")->value);
  CHECK(place_of(root) == std::pair(2, 2));
  CHECK(place_of(*root.find("a")) == std::pair(2, 3));
  CHECK(place_of(items[0]) == std::pair(3, 4));
  CHECK(place_of(items[1]) == std::pair(3, 17));
  CHECK(place_of(items[2]) == std::pair(4, 1));
  CHECK(place_of(*root.find("c")) == std::pair(4, 7));
}

}  // namespace
}  // namespace earshot::test
