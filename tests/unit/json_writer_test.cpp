#include "text/json_writer.h"

#include <doctest/doctest.h>

#include <array>
#include <bit>
#include <cmath>
#include <cstdio>
#include <limits>
#include <nlohmann/json.hpp>
#include <random>

namespace {

using earshot::text::JsonWriter;

JsonWriter compact_writer() { return JsonWriter(JsonWriter::Style::compact); }

std::string nested_document(JsonWriter::Style style) {
  JsonWriter json(style);
  json.begin_object().member("a", 1).key("b").begin_array();
  json.begin_object().end().begin_array().end().value(true).null().value("x").end();
  json.key("c").array(std::array{0.5, -2.0}).member("d", std::optional<int>());
  return json.key("e").raw("[7]").end().text();
}

std::string printed_by_c(const char* format, double number) {
  std::array<char, 400> text{};
  std::snprintf(text.data(), text.size(), format, number);
  return text.data();
}

}  // namespace

TEST_CASE("The JSON writer places commas, spaces and brackets") {
  const std::string compact = nested_document(JsonWriter::Style::compact);
  const std::string spaced = nested_document(JsonWriter::Style::spaced);
  CHECK(compact == R"({"a":1,"b":[{},[],true,null,"x"],"c":[0.5,-2],"d":null,"e":[7]})");
  CHECK(spaced ==
        R"({"a": 1, "b": [{}, [], true, null, "x"], "c": [0.5, -2], "d": null, "e": [7]})");
  CHECK(nlohmann::json::parse(compact) == nlohmann::json::parse(spaced));
}

TEST_CASE("The JSON writer breaks lines, and goes on after its text is taken") {
  JsonWriter json = compact_writer();
  json.begin_array().value(1).break_line().value(2).end().end_line().begin_array().value(3);
  CHECK(json.text() == "[1,\n2]\n[3");
  json.clear();
  CHECK(json.value(4).end().text() == ",4]");
}

TEST_CASE("A parser reads back every key and string of the JSON writer") {
  for (int code = 0; code < 128; ++code) {
    const std::string words = std::string("a") + static_cast<char>(code) + "b";
    for (const std::string& sample : {words, words + "日本"}) {
      const std::string text =
          compact_writer().begin_object().member("", 0).member(sample, sample).end().text();
      CHECK(nlohmann::json::parse(text).at(sample).get<std::string>() == sample);
      CHECK(text.find('<') == std::string::npos);
    }
  }
  CHECK(nlohmann::json::parse(compact_writer().value("caf\xE9").text()).get<std::string>() ==
        "café");
}

TEST_CASE("The JSON writer's numbers read back exactly, or round as printf does") {
  std::mt19937_64 random(1);
  for (int i = 0; i < 2000; ++i) {
    const double number = i % 2 == 0 ? std::bit_cast<double>(random())
                                     : static_cast<double>(random() % 40000000) / 16 - 1e6;
    if (!std::isfinite(number)) continue;
    const auto parsed = nlohmann::json::parse(
        compact_writer().begin_array().value(number).exact(number).end().text());
    CHECK(parsed[0].get<double>() == number);
    CHECK(parsed[1].get<double>() == number);
    CHECK(compact_writer().fixed(number, 2).text() == printed_by_c("%.2f", number));
    CHECK(compact_writer().significant(number, 6).text() == printed_by_c("%.6g", number));
  }
  JsonWriter json = compact_writer();
  json.begin_array().value(1e5).exact(1e5).value(0.1F).exact(0.1F).exact(-0.0);
  json.value(std::numeric_limits<std::int64_t>::min());
  json.value(std::numeric_limits<std::uint64_t>::max()).end();
  CHECK(json.text() == "[100000,1e+05,0.1,0.1,-0.0,-9223372036854775808,18446744073709551615]");
  CHECK(std::signbit(nlohmann::json::parse(json.text())[4].get<double>()));
}

TEST_CASE("The JSON writer writes null for NaN and infinity") {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  for (const double number : {kInfinity, -kInfinity, std::numeric_limits<double>::quiet_NaN()}) {
    const auto single = static_cast<float>(number);
    JsonWriter json = compact_writer();
    json.begin_array().value(number).value(single).exact(number).exact(single);
    CHECK(json.fixed(number, 2).significant(number, 6).end().text() ==
          "[null,null,null,null,null,null]");
  }
}
