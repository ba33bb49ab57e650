#include "scene/json/json_text.h"

#include <doctest/doctest.h>

#include <string>

namespace earshot::test {
namespace {

std::string without_b(const std::string& text) {
  scene::JsonText json(text);
  json.erase({"b"});
  return json.text();
}

TEST_CASE("erasing a member of JSON text takes one comma, and keeps its neighbour's comment") {
  CHECK(without_b(R"({"a": 1, "b": [2], "c": 3})") == R"({"a": 1, "c": 3})");
  CHECK(without_b(R"({"b": 2, "c": 3})") == R"({ "c": 3})");
  CHECK(without_b("{\"a\": 1, // about a\n\"b\": 2}") == "{\"a\": 1 // about a\n}");
}

}  // namespace
}  // namespace earshot::test
